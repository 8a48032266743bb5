#include "weibull/laws/schedules.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

namespace weibullkit {
namespace {

using Inspections = std::vector<Inspection>;

/// One stop for each specimen, rising; infinite for a test that would have run to failure.
std::vector<double> likely_stops(std::span<const LawEntry> entries) {
  double specimens = 0;
  for (const LawEntry& entry : entries) specimens += entry.count;
  std::vector<double> stops;
  double at_risk = specimens;
  double running = 1;
  for (const LawEntry& entry : entries) {
    if (!entry.failed()) running *= 1 - entry.count / at_risk;
    at_risk -= entry.count;
    stops.resize(static_cast<std::size_t>(std::round(specimens * (1 - running))), entry.upper);
  }
  stops.resize(static_cast<std::size_t>(specimens), HUGE_VAL);
  return stops;
}

/// Steps of `width` from the last inspection up to, but without, the value `end`.
void continue_steps(Inspections& inspections, double width, double end) {
  constexpr int most = 24;
  const double from = std::exp(inspections.back().log_x);
  for (int k = 1; k <= most && from + (k + 0.5) * width <= end; ++k)
    inspections.push_back({std::log(from + k * width)});
}

/// The intervals, which must not overlap. Around them, failures are seen exactly, or else in steps as wide as
/// the nearest interval. Steps so fine that they run out count as exact too.
Inspections steps_through(const std::vector<LawEntry>& intervals, bool watched_elsewhere) {
  const auto width = [](const LawEntry& entry) { return std::exp(entry.upper) - std::exp(entry.lower); };
  Inspections inspections;
  const LawEntry& first = intervals.front();
  if (!std::isinf(first.lower)) {
    constexpr int most = 24;
    const double start = std::exp(first.lower);
    const double steps =
        watched_elsewhere ? 0 : std::clamp<double>(std::floor(start / width(first) - 0.5), 0, most);
    for (int k = static_cast<int>(steps); k > 0; --k)
      inspections.push_back({std::log(start - k * width(first))});
    inspections.push_back({first.lower});
    inspections.front().watched = watched_elsewhere || steps == most;
  }
  for (std::size_t i = 0; i < intervals.size(); ++i) {
    inspections.push_back({intervals[i].upper});
    const double next = i + 1 < intervals.size() ? intervals[i + 1].lower : HUGE_VAL;
    if (next == intervals[i].upper) continue;
    if (!watched_elsewhere) continue_steps(inspections, width(intervals[i]), std::exp(next));
    inspections.push_back({next, watched_elsewhere || std::isinf(next)});
  }
  return inspections;
}

/// The inspections that all specimens share; empty if their intervals overlap, or hold exact failures.
Inspections shared_inspections(const std::vector<LawEntry>& failures) {
  std::vector<LawEntry> intervals;
  bool exact = false;
  double reached = -HUGE_VAL;
  for (const LawEntry& entry : failures) {
    if (entry.lower == entry.upper) {
      exact = true;
    } else if (entry.lower < reached) {
      return {};
    } else {
      intervals.push_back(entry);
    }
    reached = entry.upper;
  }
  constexpr std::size_t most_intervals = 500;
  if (intervals.size() > most_intervals) return {};
  return intervals.empty() ? Inspections{{HUGE_VAL, true}} : steps_through(intervals, exact);
}

Inspections stopped_at(Inspections inspections, double stop) {
  constexpr double rounding = 1e-12;
  const auto last = std::ranges::lower_bound(inspections, stop - rounding, {}, &Inspection::log_x);
  last->log_x = stop;
  inspections.erase(last + 1, inspections.end());
  return inspections;
}

}  // namespace

std::vector<InspectionSchedule> schedules_of(std::span<const LawEntry> entries) {
  std::vector<LawEntry> failures;
  for (const LawEntry& entry : entries) {
    if (!entry.failed()) continue;
    if (!failures.empty() && failures.back().upper == entry.upper && failures.back().lower == entry.lower) {
      failures.back().count += entry.count;
    } else {
      failures.push_back(entry);
    }
  }
  std::vector<InspectionSchedule> schedules;
  if (!failures.empty() &&
      std::ranges::all_of(failures, [](const LawEntry& entry) { return std::isinf(entry.lower); })) {
    // Proof tests: each specimen was looked at once.
    for (const LawEntry& entry : entries)
      schedules.push_back({{{entry.upper}}, static_cast<int>(entry.count)});
    return schedules;
  }
  // Without shared inspections, a specimen takes the steps of one of the failures. The golden ratio picks it,
  // so that the steps have nothing to do with the stops.
  const Inspections shared = shared_inspections(failures);
  std::vector<std::size_t> failure_of_specimen;
  for (std::size_t i = 0; i < failures.size(); ++i)
    failure_of_specimen.insert(failure_of_specimen.end(), static_cast<std::size_t>(failures[i].count), i);
  std::map<std::pair<std::size_t, double>, int> counts;
  double turn = 0;
  for (const double stop : likely_stops(entries)) {
    turn = std::fmod(turn + std::numbers::phi, 1.0);
    const auto pick = static_cast<std::size_t>(turn * static_cast<double>(failure_of_specimen.size()));
    ++counts[{shared.empty() ? failure_of_specimen[pick] : 0, stop}];
  }
  for (const auto& [key, count] : counts)
    schedules.push_back(
        {stopped_at(shared.empty() ? shared_inspections({failures[key.first]}) : shared, key.second), count});
  return schedules;
}

}  // namespace weibullkit
