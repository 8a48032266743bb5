#include "input/tensile/behaviour.hpp"

#include <algorithm>
#include <cmath>

#include "tensile/elastic.hpp"
#include "tensile/line_fit.hpp"
#include "tensile/record.hpp"
#include "tensile/strain_signal.hpp"

namespace weibullkit::tensile {
namespace {

/// The change of `signal` from row `first` to `last`, along its line against the load. NaN if it follows
/// none.
double change_with_load(const std::vector<double>& signal, const std::vector<double>& load, std::size_t first,
                        std::size_t last) {
  Curve part;
  for (std::size_t row = first; row <= last; ++row) {
    if (std::isnan(signal[row])) continue;
    part.strain.push_back(signal[row]);
    part.stress.push_back(load[row]);
  }
  if (part.strain.size() < 3) return NAN;
  const Line line = LineFitter(part.stress, part.strain).fit(0, part.strain.size() - 1);
  const double roughness = line.slope_error * std::sqrt(static_cast<double>(part.strain.size()));
  return std::abs(line.slope) > 1.5 * roughness ? line.slope * (load[last] - load[first]) : NAN;
}

/// The row up to `peak` at which the signal has gone furthest: an extensometer may be taken off before.
std::size_t furthest_row(const std::vector<double>& signal, double direction, std::size_t first,
                         std::size_t peak) {
  std::size_t furthest = first;
  for (std::size_t row = first; row <= peak; ++row) {
    if (!std::isnan(signal[row]) && !(direction * signal[row] <= direction * signal[furthest]))
      furthest = row;
  }
  return furthest;
}

}  // namespace

std::optional<SensorComparison> compare_sensors(const std::vector<double>& a, const std::vector<double>& b,
                                                const std::vector<double>& load) {
  const double greatest = std::ranges::max(load);
  if (greatest <= 0) return std::nullopt;
  const auto row_at = [&](double share) {
    return static_cast<std::size_t>(
        std::ranges::find_if(load, [&](double f) { return f >= share * greatest; }) - load.begin());
  };
  const std::size_t middle = row_at(0.5);
  const double early_a = change_with_load(a, load, row_at(0.2), middle);
  const double early_b = change_with_load(b, load, row_at(0.2), middle);
  if (!std::isnormal(early_a) || !std::isnormal(early_b)) return std::nullopt;
  const std::size_t alive =
      std::min(furthest_row(a, early_a, middle, row_at(1)), furthest_row(b, early_b, middle, row_at(1)));
  const std::size_t end = alive - (alive - middle) / 20;  // clear of the jolt of a removal
  const double late_a = (a[end] - a[middle]) / early_a;
  const double late_b = (b[end] - b[middle]) / early_b;
  if (!(late_a > 0 && late_b > 0)) return std::nullopt;
  return SensorComparison{std::abs(early_a / early_b), late_b / late_a, late_a > 3};
}

std::optional<StrainBehaviour> behaviour_of(const Record& record) try {
  Specimen unused;
  const Record rising = engineering_record(record, {}, unused);
  const MeasuredPart part = find_measured_part(rising);
  const Curve& curve = part.curve;
  const ElasticLine line = find_elastic_part(curve).line;
  StrainBehaviour behaviour{line.modulus, find_proof_stress(curve, line).value_or(0) / line.modulus};
  const auto first_past = [&](double plastic) {
    std::size_t i = line.last;
    while (i + 1 < curve.strain.size() && line.plastic_strain(curve.strain[i], curve.stress[i]) < plastic)
      ++i;
    return i;
  };
  const auto rate = [&](std::size_t from, std::size_t to) {
    return (curve.strain[to] - curve.strain[from]) /
           (rising.time[part.rows[to]] - rising.time[part.rows[from]]);
  };
  if (!rising.time.empty() && behaviour.yield_strain > 0) {
    const std::size_t yielded = first_past(proof_offset / 2);
    const std::size_t later =
        std::min(std::max(first_past(2 * proof_offset), yielded + 2), curve.strain.size() - 1);
    const double ratio = rate(yielded, later) / rate(line.first, line.last);
    if (std::isfinite(ratio)) behaviour.speeding_up = ratio;
  }
  return behaviour;
} catch (const Error&) {
  return std::nullopt;  // The analysis proper will say why.
}

}  // namespace weibullkit::tensile
