#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "weibull/laws/fit_law.hpp"
#include "weibull/prepared_sample.hpp"

namespace weibullkit {
namespace {

/// Turnbull's estimate, by self-consistency: each row's specimens are shared among the places where it may
/// have failed, in proportion to what those places hold so far. The places are the failures' upper ends and
/// infinity.
void set_turnbull_probabilities(std::vector<SpecimenFit>& table) {
  std::vector<double> places;
  double specimens = 0;
  for (const SpecimenFit& row : table) {
    specimens += static_cast<double>(row.count);
    if (row.failed && (places.empty() || places.back() < row.value)) places.push_back(row.value);
  }
  const auto above = [&](double value) {
    return static_cast<std::size_t>(std::ranges::upper_bound(places, value) - places.begin());
  };
  const std::size_t size = places.size() + 1;
  std::vector<std::pair<std::size_t, std::size_t>> ranges;
  ranges.reserve(table.size());
  for (const SpecimenFit& row : table) {
    const std::size_t end = above(row.value);
    if (row.failed) {
      ranges.emplace_back(std::min(above(row.lower), end - 1), end);
    } else {
      ranges.emplace_back(end, size);
    }
  }
  std::vector<double> below(size + 1);  // The probability of the places before each.
  for (std::size_t i = 0; i <= size; ++i) below[i] = static_cast<double>(i) / static_cast<double>(size);
  const std::size_t rounds = std::clamp<std::size_t>(20'000'000 / table.size(), 50, 2000);
  double change = 1;
  for (std::size_t round = 0; round < rounds && change > 1e-7; ++round) {
    std::vector<double> growth(size + 1);
    for (std::size_t i = 0; i < table.size(); ++i) {
      const auto [first, end] = ranges[i];
      const double rate = static_cast<double>(table[i].count) / specimens / (below[end] - below[first]);
      growth[first] += rate;
      growth[end] -= rate;
    }
    std::partial_sum(growth.begin(), growth.end(), growth.begin());
    double before = 0;
    change = 0;
    for (std::size_t i = 1; i <= size; ++i) {
      const double mass = below[i] - before;
      before = below[i];
      below[i] = below[i - 1] + mass * growth[i - 1];
      change = std::max(change, std::abs(below[i] - before));
    }
  }
  for (std::size_t i = 0; i < table.size(); ++i)
    table[i].empirical_probability =
        table[i].failed ? std::min(below[ranges[i].second] / below[size], 1.0) : NAN;
}

}  // namespace

void set_empirical_probabilities(std::vector<SpecimenFit>& table) {
  if (std::ranges::any_of(table, [](const SpecimenFit& row) { return row.lower < row.value; }))
    return set_turnbull_probabilities(table);
  set_plotting_positions(table, core::Position::median);
}

}  // namespace weibullkit
