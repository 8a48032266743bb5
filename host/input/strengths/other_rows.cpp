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

bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }

/// The cells of a column that differ only in their digits, such as A1 and A2.
struct Label {
  std::size_t column = 0;
  bool worded = false;  ///< as a statistic
  bool numbered = false;
  int rows = 0, repeats = 0;  ///< the repeats stand right under another of its rows
  bool of_specimens = false;
  bool is_mixed_in = false;  ///< among the labels of groups, like one of them
  int suspects = 0, misses = 0;
  double chance = 1;  ///< of all its suspects together
};

struct Suspect {
  std::size_t row = 0;
  Label* label = nullptr;  ///< one that no specimen has
  bool worded = false;     ///< as a statistic, or with a formula for one
  bool complete = true;    ///< has a cell wherever all specimens have a label
  Comparison figures;

  double chance() const { return figures.chance.value_or(1); }
  bool recurs() const { return label != nullptr && label->suspects > 1; }
  bool always_matches() const { return recurs() && label->misses == 0; }
};

class RowJudge {
 public:
  RowJudge(const Survey& survey, const std::vector<LabelChoice>& choices)
      : survey_(survey), table_(survey.table) {
    constexpr std::size_t looked_at = 64;
    for (std::size_t j = 0; j < std::min(survey.width(), looked_at); ++j) {
      const Profile& p = survey[j];
      const bool is_usual = 2 * p.filled > p.cells.size() && !p.cells[0].empty() &&
                            !p.cells[p.cells.size() > 1 ? 1 : 0].empty();
      const bool is_figure =
          p.measured && !p.running && !p.flags &&
          !(p.whole && (p.hint == Hint::identifier || p.hint == Hint::date) && !has_digit(p.label));

      if (is_figure) figures_.push_back(j);
      if (is_usual && (!is_figure || p.hint == Hint::group)) naming_.push_back(j);
      if (is_usual && p.has_few_kinds() && !p.running && (!is_figure || p.whole) && groupings_.size() < 3)
        groupings_.push_back(j);
      is_remark_.push_back(!is_figure && j > 0 && !survey.name(j).empty() &&
                           (!is_usual || p.flags || p.hint == Hint::remark));
    }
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
      return each.label != nullptr && each.label->of_specimens && each.complete;
    });
    const bool has_subtotals =
        std::ranges::any_of(suspects, [](const Suspect& each) { return each.worded && each.recurs(); });
    for (auto first = suspects.begin(), end = first; first != suspects.end(); first = end) {
      for (++end; end != suspects.end() && end->row == (end - 1)->row + 1;) ++end;
      judge_run({first, end}, has_subtotals);
    }
    if (found_.statistics.empty() && found_.doubtful.empty() && found_.notes.empty()) judge_last_rows();
    return found_;
  }

 private:
  bool is_near_the_end(std::size_t row) const { return row + longest_footer >= table_.size(); }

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
    for (std::size_t row = 0, block_row = 0; row < table_.size(); ++row) {
      bool names_a_block = false;
      for (std::size_t j = 0; j < is_remark_.size(); ++j) {
        const std::string_view written = table_.text(row, j);
        const std::string_view cell = without_block_name(written, block_row);
        const auto [label_above, text_above] = std::exchange(above[j], {nullptr, written});
        if (tables::is_missing(cell) || is_measurement(cell)) continue;
        std::string letters(cell);
        std::erase_if(letters, is_digit);
        const auto [entry, is_new] = labels_.try_emplace({j, letters});
        Label& label = entry->second;
        if (is_new) label = {j, names_statistic(cell), has_digit(cell)};
        ++label.rows;
        label.repeats +=
            label_above == &label && (!label.worded || label.numbered || written == text_above) ? 1 : 0;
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
    const bool may_name_group = !p.measured && (!p.names_each_row || label.numbered);

    const bool goes_on = 3 * label.repeats > label.rows;
    label.of_specimens =
        label.worded ? may_name_group && goes_on && label.repeats > 1 : goes_on || is_remark_[label.column];
    label.is_mixed_in = may_name_group && label.rows > 1 &&
                        (p.shuffled || goes_on || (label.numbered && has_digit(p.cells[0])));
  }

  using Cells = std::span<const std::pair<std::size_t, Label*>>;

  Suspect describe(std::size_t row, Cells cells, bool in_footer) const {
    Suspect suspect{row};
    suspect.complete =
        std::ranges::none_of(naming_, [&](std::size_t j) { return tables::is_missing(table_.text(row, j)); });
    for (const auto& [same_row, label] : cells) {
      const std::size_t j = label->column;
      // A word says little in a remark, in a row that is numbered like a specimen, or where every row has its
      // own.
      const auto numbers_row = [&](std::size_t k) {
        return k != j && survey_[k].names_each_row && has_digit(table_.text(row, k));
      };
      const bool is_weak = suspect.complete && (is_remark_[j] || std::ranges::any_of(naming_, numbers_row));
      const bool is_one_more_name =
          survey_[j].names_each_row && label->numbered == has_digit(survey_[j].cells[0]) &&
          (label->numbered || (label->rows == 1 && !in_footer &&
                               table_.text(row, j).size() < 2 * survey_[j].cells[0].size() + 4));
      if (label->of_specimens ||
          (!label->worded && suspect.complete && (is_one_more_name || (is_weak && !in_footer))))
        continue;
      if (suspect.label == nullptr || (label->worded && !suspect.worded))
        suspect = {row, label, label->worded && !is_weak, suspect.complete};
    }
    suspect.worded |= std::ranges::any_of(
        figures_, [&](std::size_t j) { return table_.text(row, j).starts_with(tables::total_mark); });
    return suspect;
  }

  bool stays_suspect(const Suspect& suspect, bool in_footer) const {
    const Comparison& figures = suspect.figures;
    const Label* label = suspect.label;
    const bool is_mixed_in = label != nullptr && label->is_mixed_in && suspect.complete;
    if (suspect.chance() < strong || (suspect.worded && (figures.chance || !is_mixed_in))) return true;
    if (label == nullptr && suspect.complete)
      return in_footer && figures.chance && suspect.row + 2 >= table_.size();
    if (label == nullptr)
      return is_near_the_end(suspect.row) && (figures.chance || figures.is_far || in_footer);
    if (is_mixed_in) return in_footer && figures.chance;
    const bool is_placed_apart =
        label->rows > 1 || !suspect.complete ||
        (is_remark_[label->column] ? suspect.row + 1 == table_.size() : is_near_the_end(suspect.row));
    return is_placed_apart && (figures.chance || figures.is_far || figures.is_empty || in_footer);
  }

  std::vector<Suspect> find_suspects() {
    std::vector<Suspect> suspects;
    Summaries above(table_, figures_, groupings_);
    bool in_footer = false;  // under a row that is plainly a statistic
    auto end = labelled_cells_.begin();
    for (std::size_t row = 0; row < table_.size(); ++row) {
      const auto first = std::exchange(
          end, std::find_if(end, labelled_cells_.end(), [&](const auto& cell) { return cell.first != row; }));
      Suspect suspect = describe(row, {first, end}, in_footer);
      if (suspect.label != nullptr || suspect.worded || !suspect.complete || in_footer)
        suspect.figures = above.compare(row);
      // A complete row ends a footer of incomplete ones.
      const bool ends_footer = in_footer && suspect.complete && !suspects.back().complete && !suspect.worded;
      if (!ends_footer && stays_suspect(suspect, in_footer)) {
        in_footer |= (suspect.worded && suspect.figures.chance) || suspect.chance() < strong;
        suspects.push_back(suspect);
        if (Label* label = suspect.label; label != nullptr) {
          ++label->suspects;
          label->misses += suspect.figures.chance || suspect.figures.is_empty ? 0 : 1;
          label->chance *= suspect.chance();
        }
        continue;
      }
      for (const auto& [same_row, label] : Cells(first, end)) label->of_specimens |= suspect.complete;
      above.add(row, !suspects.empty() && suspects.back().row + 1 == row);
      in_footer = false;
    }
    return suspects;
  }

  /// A word needs any match, under the table or after each block. Without one, the figures must be beyond
  /// doubt.
  bool confirms(const Suspect& suspect, bool at_end, double chance_of_run) const {
    const Label* label = suspect.label;
    if (!suspect.figures.chance || (label == nullptr && suspect.complete && !suspect.worded)) return false;
    if (label != nullptr && label->is_mixed_in && suspect.complete)
      return suspect.worded && label->repeats == 0 && label->chance < std::pow(fair, label->rows);
    if (suspect.worded)
      return (at_end && naming_.size() < 2) || suspect.recurs() || !suspect.complete ||
             chance_of_run < strong;
    const bool is_doubly_apart = label != nullptr && !suspect.complete;
    return (at_end && chance_of_run < (is_doubly_apart ? fair : certain) && suspect.chance() < 1) ||
           (suspect.always_matches() && label->chance < certain);
  }

  void judge_run(std::span<const Suspect> run, bool has_subtotals) {
    const bool at_end = run.back().row + 1 == table_.size();
    double chance = 1;
    for (const Suspect& each : run) chance *= each.chance();
    const bool has_word =
        std::ranges::any_of(run, [](const Suspect& each) { return each.worded && each.figures.chance; });
    const auto first_sure = std::ranges::find_if(
        run, [&](const Suspect& each) { return each.worded == has_word && confirms(each, at_end, chance); });
    const bool confirmed = first_sure != run.end();
    for (auto each = run.begin(); each != run.end(); ++each) {
      const Comparison& figures = each->figures;
      // Under the only footer nothing more is expected, but after a subtotal a group of one specimen may
      // follow.
      const bool in_last_footer = at_end && (!has_subtotals || !each->complete);
      const bool trails =
          confirmed && each > first_sure && in_last_footer && (each->label != nullptr || !each->complete);
      const bool is_set_apart = each->worded || (each->label != nullptr && !each->complete);
      const bool is_explained =
          figures.chance
              ? each == first_sure || each->always_matches() || trails ||
                    (each->label != nullptr &&
                     (!each->complete || figures.is_far || each->chance() < strong)) ||
                    (each->worded && (each->recurs() || in_last_footer))
              : (is_set_apart && (each->recurs() || trails || !each->complete)) || (trails && figures.is_far);
      const bool is_unsure_at_end =
          in_last_footer && (figures.chance ? chance < 1 : figures.is_far && each + 1 == run.end());
      if (figures.is_empty) {
        if (confirmed ? each > first_sure && (each->worded || each->recurs() || at_end)
                      : at_end && is_note(each->row))
          found_.notes.push_back(each->row);
      } else if (at_end && table_.line(run.back().row) == survey_.options.table.last_line) {
        if (confirmed && each >= first_sure) found_.unlikely.push_back(each->row);
      } else if (confirmed && is_explained && (!each->complete || run.back().complete)) {
        found_.statistics.push_back(each->row);
      } else if (each->worded || trails || is_unsure_at_end || each->chance() < strong ||
                 each->always_matches() ||
                 (confirmed && (each->recurs() || figures.chance || (figures.is_far && !has_subtotals)))) {
        found_.doubtful.push_back(each->row);
      }
    }
  }

  /// Words alone, which stand where no value belongs and say nothing of survivors.
  bool is_note(std::size_t row) const {
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      const std::string_view cell = table_.text(row, j);
      if (!cell.empty() &&
          (std::ranges::count(figures_, j) > 0 || is_measurement(cell) || mentions_survival(cell)))
        return false;
    }
    return !figures_.empty();
  }

  /// Last rows that nothing sets apart are never left out, but their figures may raise a question or a
  /// warning.
  void judge_last_rows() {
    const std::size_t size = table_.size();
    if (size < 4 || table_.line(size - 1) == survey_.options.table.last_line) return;
    Summaries above(table_, figures_, {});
    double chance = 1;
    for (std::size_t first = 0; first < size; above.add(first++, false)) {
      if (first < 3 || !is_near_the_end(first)) continue;
      const Comparison figures = above.compare(first);
      chance = figures.chance.value_or(HUGE_VAL) * (figures.breaks_order && groupings_.empty() ? 0.01 : 1);
      // A modulus may follow the statistics that can be checked.
      for (std::size_t row = first + 1; row < size && chance >= certain; ++row) {
        const double own = above.compare(row).chance.value_or(HUGE_VAL);
        chance *= own < fair || own > 1 ? own : 1;  // Coarse values often match one thing or another.
      }
      const bool after_gap = table_.line(first) - table_.line(first - 1) > table_.line(1) - table_.line(0);
      if (chance >= (after_gap ? 0.1 : first + 1 == size ? strong : certain)) continue;
      while (first < size) found_.doubtful.push_back(first++);
      return;
    }
    const auto name = [&](std::size_t row) { return table_.text(row, naming_.front()); };
    const bool is_odd = !naming_.empty() && survey_[naming_.front()].names_each_row &&
                        (naming_.size() == 1 && has_digit(name(size - 2)) ? !has_digit(name(size - 1))
                                                                          : name(size - 1).empty());
    if (is_odd || (naming_.empty() && chance < fair)) found_.unlikely.push_back(size - 1);
  }

  const Survey& survey_;
  const WholeTable& table_;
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
