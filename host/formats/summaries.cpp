#include "formats/summaries.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/table/cells.hpp"
#include "formats/text.hpp"

namespace weibullkit {
namespace {

// As words_of() gives them: in lower case, and without accents.
constexpr std::string_view statistic_words =
    "mean means xbar overall average averages avg median total totals subtotal sum stdev stddev std "
    "deviation variance min max minimum maximum count weibull characteristic mittel mittelwert durchschnitt "
    "summe zwischensumme gesamt gesamtergebnis anzahl standardabweichung stabw charakteristische moyenne moy "
    "mini maxi somme mediane ecart media promedio mediana minimo maximo suma soma somma totale desviacion "
    "desvio deviazione gemiddelde totaal medel medelvarde summa snitt gjennomsnitt gennemsnit keskiarvo "
    "srednia razem liczba nombre число odchylenie prumer priemer celkem atlag osszesen medie ortalama toplam "
    "μεσοσ ср среднее средняя мин макс maks итого всего сумма медиана отклонение середнє";
/// These are looked for within a label: their languages put no spaces between words, or folding would change
/// them.
constexpr std::array<std::string_view, 19> statistic_parts = {
    "最小",   "最大",   "平均", "均值", "偏差", "标准差",  "合計",    "合计", "小計", "小计",
    "中央値", "中位数", "평균", "편차", "합계", "x\u0304", "X\u0304", "σ0",   "σ₀"};

/// What the last digit of `value` is worth. Only in large numbers are final zeros taken for rounding.
double resolution_of(double value) {
  value = std::abs(value);
  double step = value < 1e4 ? 1 : std::pow(10, std::floor(std::log10(value)) - 2);
  while (step > 1e-10 * value && std::abs(std::remainder(value, step)) > 1e-12 * value) step /= 10;
  return step;
}

}  // namespace

bool names_statistic(std::string_view cell) {
  constexpr std::size_t longest_label = 6;
  const std::vector<std::string> words = words_of(cell);
  const auto is_statistic = [](const std::string& word) {
    return is_among(tables::letters_of(word), statistic_words);
  };
  const auto is_part = [&](std::string_view part) { return cell.find(part) != std::string_view::npos; };
  return is_among(cell.substr(0, cell.find(':')), "Ø ø ⌀ ∅ μ µ Σ ∑ MW Śr. śr.") ||
         (words.size() <= longest_label &&
          (std::ranges::any_of(words, is_statistic) || std::ranges::any_of(statistic_parts, is_part)));
}

void Statistics::add(double value) {
  constexpr double kept = 1000;
  const bool first = count_ == 0;
  if (count_ < kept) {
    resolution_ = first ? resolution_of(value) : std::min(resolution_, resolution_of(value));
    sorted_.insert(std::ranges::upper_bound(sorted_, value), value);
  }
  rising_ &= first || value >= last_;
  falling_ &= first || value <= last_;
  least_ = first ? value : std::min(least_, value);
  most_ = first ? value : std::max(most_, value);
  last_ = value;
  const double offset = value - mean_;
  mean_ += offset / ++count_;
  squares_ += offset * (value - mean_);
}

double Statistics::distance(double value) const {
  if (count_ < 3 || least_ == most_) return 0;  // Two values say too little of the scatter.
  return std::max({least_ - value, value - most_, 0.0}) / std::sqrt(squares_ / (count_ - 1));
}

std::optional<double> Statistics::match(double value) const {
  if (count_ == 0) return std::nullopt;
  if (least_ == most_)
    return value == most_ || value == 0 || value == count_ || value == most_ * count_ ? std::optional(1.0)
                                                                                      : std::nullopt;
  const double deviation = std::sqrt(squares_ / (count_ - 1));
  const double step = resolution_of(value);
  // The density of specimens here, which is far lower beyond the others, or with more digits.
  double density = 0.4 / deviation;
  if (const double beyond = distance(value); beyond > 3) density /= std::max(100.0, beyond * beyond);

  if (count_ >= 5 && step < resolution_ / 2) density /= 20;
  // The statistic may be that of the values before they were rounded.
  const double slack = 0.6 * resolution_ / std::sqrt(count_);
  const double median = (sorted_[(sorted_.size() - 1) / 2] + sorted_[sorted_.size() / 2]) / 2;
  std::optional<double> chance;
  if (value == least_ || value == most_) chance = 1;
  for (const auto& [figure, play] : {std::pair(mean_, slack),
                                     {median, 0},
                                     {mean_ * count_, slack * count_},
                                     {count_, 0},
                                     {deviation, slack},
                                     {std::sqrt(squares_ / count_), slack},
                                     {100 * deviation / mean_, 0},
                                     {deviation / mean_, 0}}) {
    const double miss = std::abs(value - figure);
    const double rounding = 0.501 * step + 1e-12 * std::abs(value);
    // Specimens tie with each other far more often than their digits suggest.
    const double least_chance = std::ranges::binary_search(sorted_, value) ? 0.05 : 0;
    if (miss <= rounding + play)
      chance = std::min(chance.value_or(1),
                        std::max(least_chance, (std::min(step, resolution_) + 2 * play) * density));
  }
  return chance;
}

void Summaries::add(std::size_t row, bool starts_block) {
  constexpr std::size_t most_groups = 200;
  if (starts_block) block_.assign(figures_.size(), {});
  last_row_ = row;
  for (std::size_t k = 0; k < figures_.size(); ++k) {
    const auto value = table_.likely_number(row, figures_[k]);
    if (!value) continue;
    // A spreadsheet passes over 700+ as text, but a person may count it.
    const bool is_bound = tables::parse_bound(table_.text(row, figures_[k])).has_value();
    if (is_bound && unbounded_.empty()) unbounded_ = all_;
    if (!is_bound && !unbounded_.empty()) unbounded_[k].add(*value);
    all_[k].add(*value);
    if (!block_.empty()) block_[k].add(*value);
    for (const std::size_t j : groupings_) {
      const std::pair group(j, table_.text(row, j));
      if (!group.second.empty() && (groups_.size() < most_groups || groups_.contains(group)))
        groups_.try_emplace(group, figures_.size()).first->second[k].add(*value);
    }
  }
}

Comparison Summaries::compare(std::size_t row) const {
  constexpr double far = 4;  // standard deviations
  Comparison best;
  for (std::size_t k = 0; k < figures_.size(); ++k) {
    const auto value = table_.likely_number(row, figures_[k]);

    best.is_empty &= !value && !table_.text(row, figures_[k]).starts_with(tables::total_mark);
    best.is_far |= value && all_[k].distance(*value) > far;
    best.breaks_order |= value && all_[k].breaks_order(*value);
  }
  compare(row, all_, best);
  compare(row, block_, best);
  compare(row, unbounded_, best);
  for (const auto& [group, scope] : groups_) {
    const auto [column, name] = group;
    const bool is_named = table_.text(row, column).find(name) != std::string_view::npos ||
                          table_.text(row, 0).find(name) != std::string_view::npos;
    if (is_named || table_.text(last_row_, column) == name) compare(row, scope, best);
  }
  return best;
}

/// A column that matches nothing outweighs a weak match in another, such as that of a width read to few
/// digits.
void Summaries::compare(std::size_t row, const Scope& scope, Comparison& best) const {
  constexpr double fair = 0.01;
  double least = 1;
  int matches = 0;
  int misses = 0;
  for (std::size_t k = 0; k < scope.size(); ++k) {
    const auto value = table_.likely_number(row, figures_[k]);
    if (!value && !table_.text(row, figures_[k]).starts_with(tables::total_mark)) continue;
    const auto chance = value ? scope[k].match(*value) : 0.0;
    ++(chance ? matches : misses);
    least = std::min(least, chance.value_or(1));
  }
  if (matches > 0 && (misses == 0 || (matches > misses && least < fair) || least == 0))
    best.chance = std::min(least, best.chance.value_or(1));
}

}  // namespace weibullkit
