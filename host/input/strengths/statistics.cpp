#include "input/strengths/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::size_t longest_footer = 12;
// Rows are left out if specimens would match by less than these chances.
constexpr double sure_among_the_others = 2e-4;
constexpr double sure_if_set_apart = 0.02;
constexpr double sure_if_set_apart_at_the_end = 0.1;

/// What the last digit of `value` is worth. Only in large numbers are final zeros taken for rounding.
double resolution_of(double value) {
  value = std::abs(value);
  double step = value < 1e4 ? 1 : std::pow(10, std::floor(std::log10(value)) - 2);
  while (step > 1e-10 * value && std::abs(std::remainder(value, step)) > 1e-12 * value) step /= 10;
  return step;
}

enum class Shape { empty, number, code, word };

Shape shape_of(std::string_view cell) {
  if (tables::is_missing(cell)) return Shape::empty;
  if (is_number(cell)) return Shape::number;
  return std::ranges::any_of(cell, is_digit) ? Shape::code : Shape::word;
}

class StatisticsFinder {
 public:
  explicit StatisticsFinder(const Survey& survey) : survey_(survey), rows_(survey.rows), odd_(rows_.size()) {
    bool has_labels = false;
    for (std::size_t j = 0; j < survey.width(); ++j) {
      const Profile& profile = survey[j];
      if (profile.measured && !profile.running &&
          !(j == 0 && profile.hint == Hint::identifier && profile.whole)) {
        figures_.push_back(j);
        for (std::size_t i = 0; i < rows_.size(); ++i) {
          const std::string_view cell = profile.cells[i];
          if (shape_of(cell) == Shape::word || cell.starts_with(tables::total_mark)) odd_[i] = true;
        }
      } else if (profile.filled > 0 && !profile.heads_blocks &&
                 (figures_.empty() || survey.name(j).empty() ||
                  (!has_labels && 2 * profile.filled > rows_.size()))) {
        mark_odd_labels(j);
        mark_labels_between_blocks(profile.cells);
        has_labels = true;
        rows_are_named_ |= !profile.flags && !profile.has_few_kinds() && 2 * profile.distinct > rows_.size();
      }
    }
  }

  std::set<std::size_t> find() {
    // A subtotal is that of the rows since the last one.
    std::vector<Statistics> block(figures_.size());
    std::vector<Statistics> all(figures_.size());
    for (std::size_t i = 0; i < rows_.size();) {
      const std::size_t end = end_of_statistics(i, block, all);
      if (end > i) block.assign(figures_.size(), {});
      for (std::size_t k = 0; k < figures_.size() && end == i; ++k) {
        const double value = survey_[figures_[k]].numbers[i];
        if (std::isnan(value)) continue;
        if (all[k].is_far(value)) ask_if_in_footer(i);
        block[k].add(value);
        all[k].add(value);
      }
      if (end == i) ++i;
      for (; i < end; ++i) lines_.insert(rows_[i].line);
    }
    warn();
    return lines_;
  }

 private:
  /// A label is odd if it has another shape than most, or stands alone among labels that recur.
  void mark_odd_labels(std::size_t column) {
    const std::vector<std::string_view>& cells = survey_[column].cells;
    std::map<Shape, std::size_t> shapes;
    std::map<std::string, std::size_t> stems;
    for (const std::string_view cell : cells) {
      ++shapes[shape_of(cell)];
      ++stems[tables::letters_of(cell)];
    }
    // A long footer may outnumber a few specimens, which then show by being first.
    const Shape first = shape_of(cells.front());
    const Shape usual = shapes[first] >= 3 ? first : std::ranges::max_element(shapes, {}, [](const auto& s) {
                                                       return s.second;
                                                     })->first;
    const auto recurring = static_cast<std::size_t>(
        std::ranges::count_if(cells, [&](auto cell) { return stems[tables::letters_of(cell)] > 1; }));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Shape shape = shape_of(cells[i]);
      if (shape == Shape::number) continue;
      if (shape != usual || (2 * recurring > cells.size() && stems[tables::letters_of(cells[i])] == 1))
        odd_[i] = true;
      const bool numbered = usual == Shape::number || usual == Shape::code;
      if (column == 0 && shape != usual && 3 * shapes[usual] >= 2 * cells.size() &&
          (shape == Shape::empty ? numbered || !survey_[0].has_few_kinds()
                                 : numbered && shape == Shape::word))
        misnamed_.push_back(i);
    }
  }

  /// One label that keeps coming back, alone, after blocks that each have their own, is that of their
  /// subtotals.
  void mark_labels_between_blocks(const std::vector<std::string_view>& cells) {
    std::map<std::string_view, std::size_t> runs;
    for (std::size_t i = 0; i < cells.size(); ++i)
      runs[cells[i]] += i == 0 || cells[i] != cells[i - 1] ? 1 : 0;
    if (runs.size() < 3 || std::erase_if(runs, [](const auto& label) { return label.second == 1; }) < 2 ||
        runs.size() > 3)
      return;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto label = runs.find(cells[i]);
      if (label != runs.end() && std::cmp_equal(std::ranges::count(cells, cells[i]), label->second))
        odd_[i] = true;
    }
  }

  /// The chance that a specimen's row would match `above` as well as row `i` does; nothing if it does not.
  std::optional<double> chance_of(std::size_t i, const std::vector<Statistics>& above) const {
    double chance = 1;
    double best = 1;
    int ahead = 0;  // matches less misses
    bool any_match = false;
    bool any_miss = false;
    for (std::size_t k = 0; k < figures_.size(); ++k) {
      const Profile& profile = survey_[figures_[k]];
      const bool total = profile.cells[i].starts_with(tables::total_mark);
      if (!total && (std::isnan(profile.numbers[i]) || !above[k].can_match())) continue;
      const auto match = total ? Statistics::Match{"total", 0} : above[k].match(profile.numbers[i]);
      (match ? any_match : any_miss) = true;
      ahead += !match ? -1 : match->chance < 1 ? 1 : 0;
      if (!match || (i > 0 && profile.cells[i] == profile.cells[i - 1])) continue;
      chance *= match->chance;
      best = std::min(best, match->chance);
    }
    chance = std::max(chance, best / 10);  // a load and its stress match together
    return any_match && (!any_miss || ahead >= (odd_[i] ? 0 : 1)) ? std::optional(chance) : std::nullopt;
  }

  /// The end of the run of statistics that starts at row `first`; `first` itself if there is none.
  std::size_t end_of_statistics(std::size_t first, const std::vector<Statistics>& block,
                                const std::vector<Statistics>& all) const {
    const std::size_t size = rows_.size();
    const bool near_end = first + longest_footer >= size && survey_.table.preview_is_whole();
    if (first < 3 || !(odd_[first] || (near_end && !rows_are_named_))) return first;
    double chance = 1;
    std::size_t end = first;
    for (; end < std::min(size, first + longest_footer); ++end) {
      const auto of_block = chance_of(end, block);
      const auto of_all = chance_of(end, all);
      // Among bare numbers, a modulus or a median follows the statistics that can be checked.
      const bool trails = near_end && !odd_[first] && chance < sure_among_the_others / 100;
      if (!odd_[end] && (odd_[first] || !(of_block || of_all || trails))) break;
      const double own = std::min(of_block.value_or(1), of_all.value_or(1));
      if (end == first && !odd_[first] && own == 1) break;
      chance *= own;
    }
    // Among many rows one may match by luck, and few specimens have few statistics.
    const auto tried = static_cast<double>(end - first);
    if (odd_[first]) chance *= end - first > first ? 100 * tried : tried;
    if (end < size || !near_end) return odd_[first] && chance < sure_if_set_apart ? end : first;
    if (survey_.options.last_line > 0) return first;
    const bool after_gap = rows_[first].line - rows_[first - 1].line > rows_[1].line - rows_[0].line;
    return chance < (odd_[first] ? sure_if_set_apart_at_the_end
                     : after_gap ? sure_if_set_apart
                                 : sure_among_the_others)
               ? end
               : first;
  }

  /// Last rows that have neither the names nor the values of specimens, but whose arithmetic does not work
  /// out.
  void ask_if_in_footer(std::size_t row) const {
    if (survey_.options.last_line > 0 || !survey_.table.preview_is_whole()) return;
    std::size_t first = rows_.size();
    for (auto last = misnamed_.rbegin(); last != misnamed_.rend() && *last + 1 == first; ++last) --first;
    if (row < first || first < 4) return;
    survey_.ask(
        "from line {}, the rows are unlike the specimens in name and value; {} if they are statistics or "
        "notes{}",
        rows_[first].line, survey_.end_at(rows_[first - 1].line),
        survey_.for_fit ? ", or else " + survey_.end_at(rows_.back().line) : "");
  }

  void warn() const {
    LineList left_out;
    for (const std::size_t line : lines_) left_out.add(line);
    if (!lines_.empty()) {
      const bool at_end = survey_.for_fit && lines_.contains(rows_.back().line);
      survey_.warn("rows that hold the mean, sum, count or scatter of those above them were left out ({}){}",
                   left_out.text(),
                   at_end ? "; if they are specimens, " + survey_.end_at(rows_.back().line) : "");
    }
    LineList misnamed;
    for (const std::size_t i : misnamed_) {
      const auto has_figure = [&](std::size_t j) { return !std::isnan(survey_[j].numbers[i]); };
      if (!lines_.contains(rows_[i].line) && std::ranges::any_of(figures_, has_figure))
        misnamed.add(rows_[i].line);
    }
    if (misnamed.count() > 0) {
      survey_.warn(
          "rows with no name under {}, or one unlike the others, were read as specimens ({}); remove them if "
          "they are not",
          survey_.label(0), misnamed.text());
    }
  }

  const Survey& survey_;
  const std::vector<TitleLine>& rows_;
  Columns figures_;
  std::vector<bool> odd_;  ///< rows that do not look like the specimens'
  std::vector<std::size_t> misnamed_;
  std::set<std::size_t> lines_;
  bool rows_are_named_ = false;  ///< so that a row named like the others is a specimen
};

}  // namespace

void Statistics::add(double value) {
  constexpr double enough_to_tell_the_resolution = 1000;
  const bool first = count_ == 0;
  if (count_ < enough_to_tell_the_resolution)
    resolution_ = first ? resolution_of(value) : std::min(resolution_, resolution_of(value));
  rising_ &= first || value >= last_;
  falling_ &= first || value <= last_;
  least_ = first ? value : std::min(least_, value);
  most_ = first ? value : std::max(most_, value);
  last_ = value;
  const double offset = value - mean_;
  mean_ += offset / ++count_;
  squares_ += offset * (value - mean_);
}

bool Statistics::is_far(double value) const {
  return can_match() && std::max(least_ - value, value - most_) > 4 * std::sqrt(squares_ / (count_ - 1));
}

std::optional<Statistics::Match> Statistics::match(double value) const {
  if (!can_match()) return std::nullopt;
  const double deviation = std::sqrt(squares_ / (count_ - 1));
  const double step = resolution_of(value);
  // The density of specimens here, which is far lower beyond the others, out of their order, or with more
  // digits.
  double density = 0.4 / deviation;
  const double beyond = std::max(least_ - value, value - most_) / deviation;
  if (beyond > 3) density /= std::max(100.0, beyond * beyond);
  if (count_ >= 7 && ((rising_ && value < last_) || (falling_ && value > last_))) density /= 100;
  if (count_ >= 5 && step < resolution_ / 2) density /= 20;
  // The statistic may be that of the values before they were rounded.
  const double slack = 0.6 * resolution_ / std::sqrt(count_);
  struct Figure {
    std::string_view name;
    double value, slack;
  };
  const std::array<Figure, 6> figures = {{{"mean", mean_, slack},
                                          {"sum", mean_ * count_, slack * count_},
                                          {"count", count_, 0},
                                          {"standard deviation", deviation, slack},
                                          {"standard deviation", std::sqrt(squares_ / count_), slack},
                                          {"coefficient of variation", 100 * deviation / mean_, 0}}};
  std::optional<Match> best;
  if (value == least_ || value == most_) best = Match{"extreme", 1};
  for (const Figure& figure : figures) {
    const double miss = std::abs(value - figure.value);
    const double rounding = 0.501 * step + 1e-12 * std::abs(value);
    if (!(miss <= rounding + figure.slack)) continue;
    const double chance = std::min(1.0, 2 * std::max(miss, rounding) * density);
    if (!best || chance < best->chance) best = Match{figure.name, chance};
  }
  return best;
}

std::set<std::size_t> find_statistics(const Survey& survey) { return StatisticsFinder(survey).find(); }

}  // namespace weibullkit::strengths
