#include "identify/curve_shape.hpp"

#include <algorithm>
#include <cmath>

#include "identify/objective.hpp"

namespace weibullkit {
namespace {

struct Stretch {
  double strain = 0;
  double stress = 0;
  double points = 0;
};

/// Means over equal stretches of strain. Points of unloading and reloading are left out.
std::vector<Stretch> envelope_of(const StressStrain& curve, double last_strain) {
  constexpr std::size_t count = 25;
  std::vector<Stretch> stretches(count);
  double reached = 0;
  for (std::size_t i = 0; i < curve.strain.size(); ++i) {
    if (curve.strain[i] <= reached) continue;
    reached = curve.strain[i];
    Stretch& stretch =
        stretches[std::min(static_cast<std::size_t>(reached / last_strain * count), count - 1)];
    ++stretch.points;
    stretch.strain += (reached - stretch.strain) / stretch.points;
    stretch.stress += (curve.stress[i] - stretch.stress) / stretch.points;
  }
  std::erase_if(stretches, [](const Stretch& stretch) { return stretch.points == 0; });
  return stretches;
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

std::optional<double> strain_at_necking(const StressStrain& curve) {
  constexpr double least_strain = 0.02;
  constexpr double least_fall = 0.007;  // of the peak
  const double last_strain = std::ranges::max(curve.strain);
  if (last_strain < least_strain) return std::nullopt;
  const std::vector<Stretch> envelope = envelope_of(curve, last_strain);
  const auto peak = std::ranges::max_element(envelope, {}, &Stretch::stress);
  // From halfway, since after an upper yield point the stress falls too, but only once.
  const Stretch& halfway = *(peak + (envelope.end() - peak - 1) / 2);
  const Stretch& last = envelope.back();
  const double chance = 4 * curve.noise * std::sqrt(1 / halfway.points + 1 / last.points);
  if (peak->stress <= 0 || halfway.stress - last.stress < least_fall * peak->stress + chance)
    return std::nullopt;
  return peak->strain;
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
