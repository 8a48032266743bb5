#include "tensile/landmarks.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "tensile/line_fit.hpp"

namespace weibullkit::tensile {
namespace {

/// The strain at the top of a parabola through the points from `first` to `last`, if it lies among them.
std::optional<double> vertex_of(const Curve& curve, std::size_t first, std::size_t last) {
  const std::size_t size = last + 1 - first;
  if (size < 10) return std::nullopt;
  const Parabola top = fit_parabola(std::span(curve.strain).subspan(first, size),
                                    std::span(curve.stress).subspan(first, size));
  const double vertex = top.centre - top.slope / (2 * top.curvature);
  if (top.curvature < 0 && vertex > curve.strain[first] && vertex < curve.strain[last]) return vertex;
  return std::nullopt;
}

}  // namespace

std::optional<YieldDrop> find_yield_drop(const Curve& curve, double modulus) {
  const auto plastic = [&](std::size_t i) { return curve.strain[i] - curve.stress[i] / modulus; };
  const double noise = noise_of(curve.stress);
  std::size_t top = 0;
  double reached = 0;
  for (std::size_t i = 1; i < curve.stress.size() && plastic(top) < 0.01 && plastic(i) < 0.03; ++i) {
    if (curve.stress[i] > curve.stress[top]) top = i;
    // Unloading and relaxation lower the stress too, but the strain does not advance.
    const bool advancing = curve.strain[i] > reached && curve.strain[i] > curve.strain[top] + 2e-4;
    reached = std::max(reached, curve.strain[i]);
    const double clear_fall = std::max(0.005 * curve.stress[top], 8 * noise);
    if (!advancing || plastic(i) < 5e-4 || curve.stress[i] > curve.stress[top] - clear_fall) continue;
    // A slight rise may be a serration of the plateau, so it counts only if no greater one follows.
    for (const double rise : {4 * clear_fall, std::max(0.002 * curve.stress[top], 8 * noise)}) {
      double lowest = curve.stress[i];
      for (std::size_t k = i; k < curve.stress.size() && curve.stress[k] > 0.6 * curve.stress[top]; ++k) {
        lowest = std::min(lowest, curve.stress[k]);
        if (curve.stress[k] > lowest + rise && curve.strain[k] > reached) return YieldDrop{top, i, k};
      }
    }
    break;
  }
  return std::nullopt;
}

double find_lower_yield(const Curve& curve, const YieldDrop& drop) {
  // The machine overshoots just after the drop, so that stretch counts only if nothing follows it.
  const double settled = curve.strain[drop.below] + 1e-3;
  const double from = curve.strain[drop.hardening] > settled + 2e-3 ? settled : 0;
  double lowest = INFINITY;
  double reached = curve.strain[drop.top];
  for (std::size_t i = drop.below; i <= drop.hardening; ++i) {
    if (curve.strain[i] >= std::max(reached, from)) lowest = std::min(lowest, curve.stress[i]);
    reached = std::max(reached, curve.strain[i]);
  }
  return std::min(lowest, curve.stress[drop.hardening]);
}

double find_necking_strain(const Curve& curve, std::size_t from) {
  const auto stress = std::span(curve.stress).subspan(from);
  const std::size_t peak = from + static_cast<std::size_t>(std::ranges::max_element(stress) - stress.begin());
  const double floor = curve.stress[peak] - std::max(5e-4 * curve.stress[peak], 10 * noise_of(stress));
  std::size_t first = peak;
  std::size_t last = peak;
  while (first > from && curve.stress[first - 1] >= floor) --first;
  while (last + 1 < curve.stress.size() && curve.stress[last + 1] >= floor) ++last;
  return vertex_of(curve, first, last).value_or(curve.strain[peak]);
}

}  // namespace weibullkit::tensile
