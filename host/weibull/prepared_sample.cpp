#include "weibull/prepared_sample.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "engine/estimators.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

constexpr std::uint64_t max_specimens = 1'000'000'000'000;

std::uint64_t count_at(const Sample& sample, std::size_t i) {
  return sample.counts.empty() ? 1 : sample.counts[i];
}
std::size_t group_at(const Sample& sample, std::size_t i) {
  return sample.groups.empty() ? 0 : sample.groups[i];
}

SpecimenFit row_at(const Sample& sample, std::size_t i) {
  const bool failed = sample.failed.empty() || sample.failed[i] != 0;
  return {.value = sample.values[i],
          .count = count_at(sample, i),
          .failed = failed,
          .lower = sample.lower.empty() ? sample.values[i] : sample.lower[i],
          .origin = sample.origins.empty() || !failed ? -1 : sample.origins[i]};
}

void validate_interval_and_origin(const SpecimenFit& row, std::size_t number, std::size_t origins) {
  if (!(row.lower >= 0 && row.lower <= row.value))
    fail("value {} of the sample is {}, so its lower end must be from 0 to that; got {}", number, row.value,
         row.lower);
  if (!row.failed && row.lower != row.value)
    fail("value {} of the sample is a survivor, so its lower end must equal its value, {}", number,
         row.value);
  if (row.origin < -1 || std::cmp_greater_equal(row.origin, origins))
    fail("value {} of the sample has origin {}, which has no name", number, row.origin);
}

}  // namespace

void validate(const Sample& sample) {
  const std::size_t size = sample.values.size();
  if (size == 0) fail("the sample has no values");
  for (const auto& [name, length] :
       {std::pair{"failure flags", sample.failed.size()}, std::pair{"counts", sample.counts.size()},
        std::pair{"groups", sample.groups.size()}, std::pair{"lower ends", sample.lower.size()},
        std::pair{"origins", sample.origins.size()}}) {
    if (length != 0 && length != size) fail("the sample has {} values but {} {}", size, length, name);
  }
  if (sample.group_names.size() > max_groups) {
    fail("the sample has {} groups, and at most {} are allowed; is the right column grouped by?",
         sample.group_names.size(), max_groups);
  }
  std::uint64_t specimens = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const double value = sample.values[i];
    if (!(value > 0 && std::isfinite(value)))
      fail("value {} of the sample is {}; it must be positive and finite", i + 1, value);
    if (!sample.groups.empty() && sample.groups[i] >= sample.group_names.size()) {
      fail("value {} of the sample is in group {}, which has no name", i + 1, sample.groups[i]);
    }
    validate_interval_and_origin(row_at(sample, i), i + 1, sample.origin_names.size());
    specimens += std::min(count_at(sample, i), max_specimens + 1);
    if (specimens > max_specimens) fail("the counts add up to more than 1e12 specimens");
  }
}

void set_plotting_positions(std::vector<SpecimenFit>& table, core::Position position) {
  LogGroup group;
  group.observations.reserve(table.size());
  for (const SpecimenFit& row : table)
    group.observations.push_back({0, static_cast<double>(row.count), row.failed});
  const std::vector<Ranks> ranks = adjusted_ranks(group);
  const double specimens = specimens_in(group);
  for (std::size_t i = 0; i < table.size(); ++i) {
    const double middle = ranks[i].first + ranks[i].step * (group.observations[i].count - 1) / 2;
    table[i].empirical_probability = table[i].failed ? plotting_position(position, middle, specimens) : NAN;
  }
}

double log_ratio(double value, double reference) {
  const double ratio = value / reference;
  if (ratio > 0.99 && ratio < 1.01) return std::log1p((value - reference) / reference);
  return std::isnormal(ratio) ? std::log(ratio) : std::log(value) - std::log(reference);
}

PreparedSample prepare_sample(const Sample& sample, bool sorted, bool absolute) {
  const std::size_t groups = sample.groups.empty() ? 1 : sample.group_names.size();
  PreparedSample prepared{
      std::vector<LogGroup>(groups), std::vector<double>(groups), {groups, std::vector<SpecimenFit>()}};
  std::vector<std::size_t> rows(groups);
  const auto for_each_row = [&](const auto& use) {
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      if (count_at(sample, i) > 0) use(group_at(sample, i), row_at(sample, i));
    }
  };
  const auto observe = [&](std::size_t g, const SpecimenFit& row) {
    prepared.groups[g].observations.push_back(
        {log_ratio(row.value, prepared.references[g]), static_cast<double>(row.count), row.failed});
  };
  for_each_row([&](std::size_t g, const SpecimenFit& row) {
    ++rows[g];
    prepared.references[g] = absolute ? 1 : std::max(prepared.references[g], row.value);
  });
  for (std::size_t g = 0; g < groups; ++g) {
    if (!sample.groups.empty()) prepared.groups[g].name = sample.group_names[g];
    prepared.groups[g].observations.reserve(rows[g]);
    if (sorted) prepared.tables[g].reserve(rows[g]);
  }
  if (!sorted) {
    for_each_row(observe);
    return prepared;
  }
  for_each_row([&](std::size_t g, const SpecimenFit& row) { prepared.tables[g].push_back(row); });
  for (std::size_t g = 0; g < groups; ++g) {
    std::ranges::sort(prepared.tables[g], [](const SpecimenFit& a, const SpecimenFit& b) {
      if (a.value != b.value) return a.value < b.value;
      return std::tuple(!a.failed, a.lower, a.origin) < std::tuple(!b.failed, b.lower, b.origin);
    });
    for (const SpecimenFit& row : prepared.tables[g]) observe(g, row);
  }
  return prepared;
}

Censoring censoring_of(std::span<const LogGroup> sorted) {
  Censoring worst = Censoring::at_last_failure;
  for (const LogGroup& group : sorted) {
    const auto& all = group.observations;
    const auto survivor = std::ranges::find(all, false, &Observation::failed);
    if (survivor == all.begin() || std::ranges::any_of(survivor, all.end(), &Observation::failed))
      return Censoring::anywhere;
    if ((survivor - 1)->x != all.back().x) worst = Censoring::above_failures;
  }
  return worst;
}

std::vector<GroupDesign> group_designs(std::span<const LogGroup> groups) {
  std::vector<GroupDesign> designs;
  for (const LogGroup& group : groups) {
    designs.push_back(
        {static_cast<std::uint64_t>(specimens_in(group)), static_cast<std::uint64_t>(failures_in(group))});
  }
  return designs;
}

}  // namespace weibullkit
