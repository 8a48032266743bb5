// Finding the rows that are no specimens. Their labels and places decide which rows are suspected. Figures
// can only confirm a suspicion, and what stays unsure is asked about.
#include <algorithm>
#include <cmath>
#include <span>

#include "formats/summaries.hpp"
#include "formats/table/cells.hpp"
#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {
namespace {

// Chances that a specimen would match a statistic as well as a row does.
constexpr double certain = 2e-5;
constexpr double strong = 2e-4;
constexpr double fair = 0.03;
constexpr std::size_t longest_footer = 12;

/// The cells of a column that differ only in their digits, such as A1 and A2; or its gaps, if it has few.
struct Label {
  std::size_t column = 0;
  bool worded = false;  ///< as a statistic
  bool numbered = false;
  bool blank = false;
  int rows = 0, repeats = 0;  ///< the repeats stand right under another of its rows
  bool of_specimens = false, of_statistics = false;
  bool is_mixed_in = false;  ///< among the labels of groups, like one of them
  int suspects = 0, misses = 0;
  double chance = 1;  ///< of all its suspects together
};

struct Suspect {
  std::size_t row = 0;
  Label* label = nullptr;  ///< one that no specimen has
  bool worded = false;     ///< as a statistic, or with a formula for one
  bool complete = true;    ///< has a cell wherever the specimens have a label
  Comparison figures;

  double chance() const { return figures.chance.value_or(1); }
  bool recurs() const { return label != nullptr && label->suspects > 1; }
  bool always_matches() const { return recurs() && label->misses == 0; }
  bool matches_elsewhere() const { return label != nullptr && label->chance < strong; }
  bool is_mixed_in() const { return label != nullptr && label->is_mixed_in && complete; }
};

class RowJudge {
 public:
  RowJudge(const Survey& survey, const std::vector<LabelChoice>& choices)
      : survey_(survey), table_(survey.table), end_(table_.size()) {
    for (std::size_t j = 0; j < std::min<std::size_t>(survey.width(), 64); ++j) {
      const Profile& p = survey[j];
      const bool is_usual = 2 * p.filled > p.cells.size() && !p.cells[0].empty() &&
                            !p.cells[p.cells.size() > 1 ? 1 : 0].empty();
      const bool is_number_tag = p.whole && (p.hint == Hint::identifier || p.hint == Hint::date) &&
                                 p.names_each_row && j < 2 && !has_digit(p.label);
      const bool is_figure = p.measured && !p.running && !p.flags && !is_number_tag;
      if (is_figure) figures_.push_back(j);
      if (is_usual && (!is_figure || (p.hint == Hint::group && p.whole && p.has_few_kinds())))
        naming_.push_back(j);
      if (is_usual && p.has_few_kinds() && !p.running && (!is_figure || p.whole) && groupings_.size() < 3)
        groupings_.push_back(j);
      is_remark_.push_back(!is_figure && j > 0 && !survey.name(j).empty() &&
                           (!is_usual || p.flags || p.hint == Hint::remark));
    }
    while (end_ > 1 && is_note(end_ - 1)) found_.notes.insert(found_.notes.begin(), --end_);
    read_labels();
    for (auto& [key, label] : labels_) place(label);
    for (const LabelChoice& choice : choices) {
      for (const auto& [row, label] : labelled_cells_)
        label->of_specimens |= !choice.negated && label->column == choice.column && choice.takes(table_, row);
    }
  }

  OtherRows judge() {
    std::vector<Suspect> suspects = find_suspects();
    std::erase_if(suspects, [](const Suspect& each) {
      return each.label != nullptr && each.label->of_specimens && each.chance() >= strong;
    });
    for (auto first = suspects.begin(), end = first; first != suspects.end(); first = end) {
      for (++end; end != suspects.end() && end->row == (end - 1)->row + 1;) ++end;
      judge_run({first, end});
    }
    std::ranges::sort(found_.unlikely);
    // A label cannot stand for a statistic in one row and, without a question, for a specimen in another.
    for (const auto& [row, label] : labelled_cells_) {
      const auto has = [at = row](const RowList& rows) { return std::ranges::binary_search(rows, at); };
      if (label->of_statistics && !has(found_.statistics) && !has(found_.doubtful) && !has(found_.unlikely))
        found_.doubtful.insert(std::ranges::lower_bound(found_.doubtful, row), row);
    }
    if (found_.statistics.empty() && found_.doubtful.empty()) judge_last_rows();
    return found_;
  }

 private:
  bool is_near_the_end(std::size_t row) const { return row + longest_footer >= end_; }
  bool ends_as_told() const { return table_.line(end_ - 1) == survey_.options.table.last_line; }
  bool has_gap(std::size_t row) const {
    return std::ranges::any_of(naming_, [&](auto j) { return tables::is_missing(table_.text(row, j)); });
  }
  bool is_among_numbers(const Label* label) const {
    return label != nullptr && !label->numbered && survey_[label->column].numbered &&
           (survey_[label->column].names_each_row || survey_[label->column].measured);
  }

  /// Words alone in one or two cells, which stand where no value belongs and say nothing of survivors.
  bool is_note(std::size_t row) const {
    int filled = 0;
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      const std::string_view cell = table_.text(row, j);
      if (tables::is_missing(cell)) continue;
      const bool is_figure = std::ranges::count(figures_, j) > 0 &&
                             (j > 0 || figures_.size() == 1 || has_digit(cell.substr(0, 1)));
      const bool names_specimen = std::ranges::count(survey_[j].cells, cell) > 1 ||
                                  (j == 0 && cell.size() < survey_[0].cells[0].size() + 3 && has_digit(cell));
      if (++filled > 2 || is_figure || names_specimen || tables::is_measurement(cell) ||
          mentions_survival(cell))
        return false;
    }
    return !figures_.empty();
  }

  /// "G1 mean" under the block G1 is "mean".
  std::string_view without_block_name(std::string_view cell, std::size_t block_row) const {
    for (std::size_t j = 0; j < is_remark_.size() && cell.find(' ') != std::string_view::npos; ++j) {
      const std::string_view name = table_.text(block_row, j);
      if (name.empty() || is_remark_[j] || cell.size() <= name.size() + 1) continue;
      if (cell.starts_with(name) && cell[name.size()] == ' ') return cell.substr(name.size() + 1);
      if (cell.ends_with(name) && cell[cell.size() - name.size() - 1] == ' ')
        return cell.substr(0, cell.size() - name.size() - 1);
    }
    return cell;
  }

  void read_labels() {
    std::vector<std::pair<Label*, std::string_view>> above(is_remark_.size());
    for (std::size_t row = 0, block_row = 0; row < end_; ++row) {
      bool names_a_block = false;
      for (std::size_t j = 0; j < is_remark_.size(); ++j) {
        const std::string_view written = table_.text(row, j);
        const std::string_view cell = without_block_name(written, block_row);
        const auto [label_above, text_above] = std::exchange(above[j], {nullptr, written});
        const bool blank = tables::is_missing(cell);
        // Where only the first row of each block is named, a name with a gap under it is a group's.
        if (blank && label_above != nullptr && j == 0 && tables::is_missing(table_.text(1, 0)))
          label_above->of_specimens = true;
        if (blank ? std::ranges::count(naming_, j) == 0 : tables::is_measurement(cell)) continue;
        std::string letters(blank ? "" : cell);
        // Among specimens A to Z, the N of a row with gaps is another label than the specimen N.
        if (cell.size() == 1 && !has_digit(cell) && !survey_[j].has_few_kinds() && has_gap(row))
          letters += '\n';
        std::erase_if(letters, is_digit);
        const auto [entry, is_new] = labels_.try_emplace({j, letters});
        Label& label = entry->second;
        if (is_new) label = {j, names_statistic(cell), has_digit(cell), blank};
        ++label.rows;
        label.repeats +=
            label_above == &label && !blank && (!label.worded || label.numbered || written == text_above) ? 1
                                                                                                          : 0;
        above[j].first = &label;
        names_a_block |= cell != written && written != text_above;
        labelled_cells_.emplace_back(row, &label);
      }
      if (!names_a_block) block_row = row;
    }
  }

  /// A label that goes on for some rows is a group's. One that comes back among shuffled groups may be.
  void place(Label& label) const {
    const Profile& p = survey_[label.column];
    const bool may_name_group = !p.measured && !label.blank && (!p.names_each_row || label.numbered);
    const bool goes_on = 3 * label.repeats > label.rows;
    label.of_specimens |= label.worded ? may_name_group && goes_on && label.repeats > 1
                                       : goes_on || (is_remark_[label.column] && !label.blank);
    label.is_mixed_in =
        may_name_group && label.rows > 1 && (p.shuffled || goes_on || (label.numbered && p.numbered));
  }

  using Cells = std::span<const std::pair<std::size_t, Label*>>;

  /// Takes the most telling of the row's labels that no specimen has.
  Suspect describe(std::size_t row, Cells cells, bool in_footer) const {
    Suspect suspect{.row = row, .complete = !has_gap(row)};
    for (const auto& [same_row, label] : cells) {
      const Profile& p = survey_[label->column];
      // A word says little in a remark, in a row that is numbered like a specimen, or where every row has its
      // own.
      const auto numbers_row = [&](std::size_t k) {
        return &survey_[k] != &p && survey_[k].names_each_row && has_digit(table_.text(row, k));
      };
      const bool is_weak = is_remark_[label->column] || std::ranges::any_of(naming_, numbers_row);
      const bool is_short = table_.text(row, label->column).size() < 2 * p.cells[0].size() + 4;
      const bool is_one_more_name =
          p.names_each_row && label->numbered == p.numbered &&
          (label->numbered || (label->rows == 1 && is_short && !(in_footer && is_near_the_end(row))));
      if (label->of_specimens ||
          (!label->worded && suspect.complete && (is_one_more_name || (is_weak && !in_footer))))
        continue;
      if (suspect.label == nullptr || suspect.label->blank || (label->worded && !suspect.worded))
        suspect = {row, label, label->worded && !(is_weak && suspect.complete), suspect.complete};
    }
    suspect.worded |= std::ranges::any_of(
        figures_, [&](std::size_t j) { return table_.text(row, j).starts_with(tables::total_mark); });
    return suspect;
  }

  /// `above` is the row before it, if that is part of a footer.
  bool stays_suspect(const Suspect& suspect, const Suspect* above) const {
    const bool matches = suspect.figures.chance.has_value();
    const Label* label = suspect.label;
    if (suspect.worded && (matches || !suspect.is_mixed_in())) return true;
    if (above != nullptr && suspect.complete && !above->complete) return false;
    if (suspect.chance() < strong || suspect.matches_elsewhere()) return true;
    if (label == nullptr || suspect.is_mixed_in())
      return above != nullptr && matches && (label != nullptr || suspect.row + 2 >= end_);
    // After a subtotal a group of one specimen may follow.
    if (above != nullptr)
      return matches || (label->rows > 1 && label->repeats == 0) || !suspect.complete ||
             is_among_numbers(label) || above->label == nullptr ||
             (above->label->rows == 1 && label->repeats == 0);
    const bool is_placed_apart =
        label->rows > 1 ||
        (is_remark_[label->column] ? suspect.row + 1 == end_ : is_near_the_end(suspect.row));
    return is_placed_apart && (matches || suspect.figures.is_far);
  }

  std::vector<Suspect> find_suspects() {
    std::vector<Suspect> suspects;
    Summaries specimens(table_, figures_, groupings_);
    bool in_footer = false;
    auto end = labelled_cells_.begin();
    for (std::size_t row = 0; row < end_; ++row) {
      const auto first = std::exchange(
          end, std::find_if(end, labelled_cells_.end(), [&](const auto& cell) { return cell.first != row; }));
      Suspect suspect = describe(row, {first, end}, in_footer);
      Label* label = suspect.label;
      if (label != nullptr || suspect.worded || in_footer) suspect.figures = specimens.compare(row);
      if (stays_suspect(suspect, in_footer ? &suspects.back() : nullptr)) {
        in_footer |= suspect.chance() < strong ||
                     (suspect.worded && (suspect.figures.chance || is_among_numbers(label))) ||
                     (suspect.figures.chance && is_among_numbers(label));
        suspects.push_back(suspect);
        if (label == nullptr) continue;
        ++label->suspects;
        label->misses += suspect.figures.chance || suspect.figures.is_empty ? 0 : 1;
        label->chance *= suspect.chance();
        continue;
      }
      if (!suspect.figures.is_empty) note_odd_name(suspect);
      for (const auto& [same_row, each] : Cells(first, end))
        each->of_specimens |= suspect.complete || each->blank;
      specimens.add(row, !suspects.empty() && suspects.back().row + 1 == row);
      in_footer = false;
    }
    return suspects;
  }

  /// A word or a gap among specimen numbers may mark a target or a limit, unless other labels vouch for the
  /// row.
  void note_odd_name(const Suspect& kept) {
    const Label* label = kept.label;
    const bool is_odd = is_among_numbers(label) ||
                        (label != nullptr && label->blank && survey_[label->column].names_each_row);
    if (is_odd && std::ranges::count(naming_, label->column) > 0 && !is_remark_[label->column] &&
        (naming_.size() == 1 || (!kept.complete && !label->blank) || kept.figures.is_far) &&
        !(ends_as_told() && kept.row + 1 == end_))
      found_.unlikely.push_back(kept.row);
  }

  /// A word needs any match, unless it may be a group's name. Without one, the figures must be beyond doubt.
  bool confirms(const Suspect& suspect, bool at_end, double chance_of_run) const {
    const Label* label = suspect.label;
    if (!suspect.figures.chance || label == nullptr) return suspect.figures.chance && suspect.worded;
    if (suspect.is_mixed_in())
      return suspect.worded && label->repeats == 0 && label->chance < std::pow(fair, label->rows);
    if (suspect.worded)
      return (at_end && naming_.size() < 2) || is_among_numbers(label) || suspect.recurs() ||
             !suspect.complete || chance_of_run < strong;
    const bool is_doubly_apart = !label->blank && !suspect.complete;
    return (at_end && chance_of_run < (is_doubly_apart ? fair : certain) && suspect.chance() < 1) ||
           (suspect.always_matches() && label->chance < certain);
  }

  /// Whether a row of a confirmed run could be nothing but a part of it.
  bool belongs(const Suspect& each, const Suspect& sure, bool is_under_last_statistic) const {
    if (each.label == nullptr) return each.worded;
    if (each.label != sure.label && each.complete &&
        (!sure.complete || (each.is_mixed_in() && each.label->repeats > 0)))
      return false;
    const bool matches = each.figures.chance.has_value();
    const bool stands_out = each.worded || fold(table_.text(each.row, each.label->column)) == "n" ||
                            each.figures.is_far || each.chance() < strong;
    if (!each.complete && !each.label->blank) return true;
    if (each.recurs() ? matches || each.worded || (stands_out && !each.label->numbered)
                      : matches && stands_out)
      return !each.is_mixed_in() || matches;
    return is_under_last_statistic && (matches || stands_out || is_among_numbers(each.label));
  }

  /// Consecutive suspects are left out together, asked about together, or all kept.
  void judge_run(std::span<const Suspect> run) {
    const bool at_end = run.back().row + 1 == end_;
    double chance = 1;
    for (const Suspect& each : run) chance *= each.chance();
    const bool has_word =
        std::ranges::any_of(run, [](const Suspect& each) { return each.worded && each.figures.chance; });
    const auto sure = std::ranges::find_if(
        run, [&](const Suspect& each) { return each.worded == has_word && confirms(each, at_end, chance); });
    const bool is_in_doubt = chance < strong || (at_end && (chance < 1 || run.back().figures.is_far)) ||
                             std::ranges::any_of(run, [](const Suspect& each) {
                               return (each.worded && !each.figures.is_empty) || each.always_matches() ||
                                      (each.recurs() && each.matches_elsewhere());
                             });
    for (auto each = run.begin(); each != run.end(); ++each) {
      if (at_end && ends_as_told()) {
        if (each >= sure) found_.unlikely.push_back(each->row);
      } else if (sure != run.end()) {
        const bool ends_block = each->complete && !each->recurs() && each != sure &&
                                (sure->recurs() || !run.back().complete) && each->chance() >= strong &&
                                !(each->worded && each->figures.chance && at_end);
        const bool is_part = each == sure || (!ends_block && belongs(*each, *sure, at_end && each > sure));
        (is_part ? found_.statistics : found_.doubtful).push_back(each->row);
        if (is_part && each->label != nullptr && !each->label->blank) each->label->of_statistics = true;
      } else if (is_in_doubt) {
        found_.doubtful.push_back(each->row);
      } else {
        note_odd_name(*each);
      }
    }
  }

  /// Last rows that nothing sets apart are never left out, but their figures may raise a question or a
  /// warning.
  void judge_last_rows() {
    if (end_ < 4 || ends_as_told()) return;
    Summaries above(table_, figures_, {});
    double chance = 1;
    for (std::size_t first = 0; first < end_; above.add(first++, false)) {
      if (first < 3 || !is_near_the_end(first)) continue;
      const Comparison figures = above.compare(first);
      chance = figures.chance.value_or(HUGE_VAL) * (figures.breaks_order && groupings_.empty() ? 0.01 : 1);
      // A modulus may follow the statistics that can be checked.
      for (std::size_t row = first + 1; row < end_ && chance >= certain; ++row) {
        const double own = above.compare(row).chance.value_or(HUGE_VAL);
        chance *= own < fair || own > 1 ? own : 1;  // Coarse values often match one thing or another.
      }
      const bool after_gap = table_.line(first) - table_.line(first - 1) > table_.line(1) - table_.line(0);
      if (chance >= (after_gap ? 0.1 : first + 1 == end_ ? strong : certain)) continue;
      while (first < end_) found_.doubtful.push_back(first++);
      return;
    }
    const auto is_telling = [&](std::size_t j) { return !survey_[j].names_each_row || survey_[j].numbered; };
    if (chance < fair && std::ranges::none_of(naming_, is_telling)) found_.unlikely.push_back(end_ - 1);
  }

  const Survey& survey_;
  const WholeTable& table_;
  std::size_t end_;  ///< of the rows above the last notes
  Columns figures_, groupings_;
  Columns naming_;  ///< in which every specimen has a label
  std::vector<bool> is_remark_;
  std::map<std::pair<std::size_t, std::string>, Label> labels_;  ///< by column and letters
  std::vector<std::pair<std::size_t, Label*>> labelled_cells_;   ///< by row
  OtherRows found_;
};

}  // namespace

OtherRows find_other_rows(const Survey& survey, const std::vector<LabelChoice>& choices) {
  return RowJudge(survey, choices).judge();
}

}  // namespace weibullkit::strengths
