#include "identify/curve_shape.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "identify/objective.hpp"

namespace weibullkit {
namespace {

struct Stretch {
  double strain = 0;
  double stress = 0;
  double gap = 0;  ///< Above the fitted law.
  double points = 0;
};

/// Means over equal stretches of strain. Points of unloading and reloading are left out.
std::vector<Stretch> envelope_of(const StressStrain& curve, std::size_t points, double last_strain) {
  constexpr std::size_t count = 25;
  std::vector<Stretch> stretches(count);
  double reached = 0;
  for (std::size_t i = 0; i < points; ++i) {
    if (curve.strain[i] <= reached) continue;
    reached = curve.strain[i];
    Stretch& stretch =
        stretches[std::min(static_cast<std::size_t>(reached / last_strain * count), count - 1)];
    ++stretch.points;
    stretch.strain += (reached - stretch.strain) / stretch.points;
    stretch.stress += (curve.stress[i] - stretch.stress) / stretch.points;
    stretch.gap += (curve.stress[i] - curve.fitted[i] - stretch.gap) / stretch.points;
  }
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.points == 0; });
  return stretches;
}

/// The scatter of the stretches about a smooth line, if it is more than white noise would leave in them.
double wander_of(const std::vector<Stretch>& envelope, double noise) {
  Vector bends;
  Vector points;
  for (std::size_t k = 2; k < envelope.size(); ++k) {
    bends.push_back(std::abs(envelope[k].gap - 2 * envelope[k - 1].gap + envelope[k - 2].gap));
    points.push_back(envelope[k - 1].points);
  }
  if (bends.size() < 10) return 0;
  std::ranges::sort(bends);
  std::ranges::sort(points);
  const double scatter = bends[bends.size() / 2] / 1.65;
  return scatter > 1.5 * noise / std::sqrt(points[points.size() / 2]) ? scatter : 0;
}

/// The loading to one side: it ends once the stress is clearly on the other.
struct HalfCycle {
  double sign = 0;
  std::size_t first = 0;
  std::size_t turn = 0;  ///< The point of the farthest strain.
};

std::vector<HalfCycle> half_cycles_of(const StressStrain& curve) {
  const double clear = 0.15 * largest_magnitude(curve.stress);
  std::vector<HalfCycle> halves;
  for (std::size_t i = 0; i < curve.stress.size(); ++i) {
    const double sign = std::copysign(1.0, curve.stress[i]);
    if (std::abs(curve.stress[i]) > clear && (halves.empty() || halves.back().sign != sign))
      halves.push_back({sign, i, i});
    if (halves.empty()) continue;
    HalfCycle& half = halves.back();
    if (half.sign * (curve.strain[i] - curve.strain[half.turn]) > 0) half.turn = i;
  }
  return halves;
}

/// Under isotropic hardening, `next` would stay on the line of unloading up to the stress of `before`.
bool yields_early(const StressStrain& curve, const HalfCycle& before, const HalfCycle& next) {
  const double borne = std::abs(curve.stress[before.turn]);
  const double well_below = 0.95 * borne - 4 * curve.noise;
  const double clear_flow = 0.06 * borne + 12 * curve.noise;  // as the stress of an equal elastic strain
  // The turn itself may have been logged just before the reversal, off that line.
  const std::size_t top = before.turn + 1;
  if (top >= next.first) return false;
  const double drop = curve.stress[top] - curve.stress[next.first];
  const double compliance = (curve.strain[top] - curve.strain[next.first]) / drop;
  if (!(before.sign * drop > 0.3 * borne && compliance > 0)) return false;
  double reached = 0;
  for (std::size_t i = next.first; i <= next.turn; ++i) {
    const double travel = next.sign * (curve.strain[i] - curve.strain[next.first]);
    if (travel <= reached) continue;
    reached = travel;
    const double flow = travel - compliance * next.sign * (curve.stress[i] - curve.stress[next.first]);
    if (next.sign * curve.stress[i] > well_below) return false;
    if (flow > clear_flow * compliance) return true;
  }
  return false;
}

}  // namespace

std::size_t points_before_fracture(const StressStrain& curve) {
  const double peak = largest_magnitude(curve.stress);
  std::size_t points = curve.stress.size();
  double highest = curve.stress.back();
  double shortest = curve.strain.back();
  for (std::size_t i = points - 1; i-- > 0;) {
    if (curve.strain[i] > 0 && curve.strain[i] <= shortest &&
        curve.stress[i] - highest > 0.15 * peak + 6 * curve.noise)
      points = i + 1;
    // Several rows that keep much of the load may follow an upper yield point.
    if (curve.stress.back() > peak / 2) break;
    highest = std::max(highest, curve.stress[i]);
    shortest = std::min(shortest, curve.strain[i]);
  }
  return points;
}

std::optional<Fall> fall_after_peak(const StressStrain& curve) {
  constexpr double least_strain = 0.02;
  constexpr double least_fall = 0.007;  // of the peak
  const std::size_t points = points_before_fracture(curve);
  const double last_strain = std::ranges::max(std::span(curve.strain).first(points));
  if (last_strain < least_strain) return std::nullopt;
  const std::vector<Stretch> envelope = envelope_of(curve, points, last_strain);
  const auto peak = std::ranges::max_element(envelope, {}, &Stretch::stress);
  // From halfway, since after an upper yield point the stress falls too, but only once.
  const Stretch& halfway = *(peak + (envelope.end() - peak - 1) / 2);
  const Stretch& last = envelope.back();
  const double chance = 4 * curve.noise * std::sqrt(1 / halfway.points + 1 / last.points);
  if (peak->stress <= 0 || halfway.stress - last.stress < least_fall * peak->stress + chance)
    return std::nullopt;
  // Neighbouring stretches wander together, so distant ones differ by many times their scatter.
  const double drift = std::max(chance, 10 * wander_of(envelope, curve.noise));
  const double missed = std::min(halfway.stress - last.stress, halfway.gap - last.gap);
  return Fall{peak->strain, missed > least_fall * peak->stress + drift};
}

std::optional<std::size_t> points_before_kinematic_loops(const StressStrain& curve) {
  const std::vector<HalfCycle> halves = half_cycles_of(curve);
  std::size_t early = 0;
  for (std::size_t k = 1; k < halves.size(); ++k)
    early += yields_early(curve, halves[k - 1], halves[k]) ? 1 : 0;
  if (early == 0 || 3 * early < halves.size() - 1) return std::nullopt;
  return halves.front().turn + 1;
}

}  // namespace weibullkit
