#include "input/tensile/behaviour.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tensile/elastic.hpp"
#include "tensile/record.hpp"
#include "tensile/strain_signal.hpp"

namespace weibullkit::tensile {

std::optional<double> softness_of(const StrainBehaviour& a, const StrainBehaviour& b) {
  const auto is_known = [&](std::size_t row) { return !std::isnan(a.plastic[row] + b.plastic[row]); };
  std::size_t last = a.plastic.size() - 1;
  while (last > 0 && !is_known(last)) --last;
  if (!(std::min(a.plastic[last], b.plastic[last]) > proof_offset)) return std::nullopt;
  // The later half, when the grips have settled.
  std::size_t first = last;
  while (first > 0 && !(is_known(first) && std::min(a.plastic[first] / a.plastic[last],
                                                    b.plastic[first] / b.plastic[last]) < 0.5))
    --first;
  const double flowing = (a.plastic[last] - a.plastic[first]) / (b.plastic[last] - b.plastic[first]);
  return flowing > 0 ? std::optional(b.modulus / a.modulus / flowing) : std::nullopt;
}

std::optional<StrainBehaviour> behaviour_of(const Record& record) try {
  Specimen unused;
  const Record rising = engineering_record(record, {}, unused);
  MeasuredPart part = find_measured_part(rising);
  const Curve& curve = part.curve;
  const ElasticLine line = find_elastic_part(curve).line;
  StrainBehaviour behaviour{line.modulus, find_proof_stress(curve, line).value_or(0) / line.modulus};
  behaviour.ends_early = part.ends_early;
  if (part.ends_early) remove_jolt(line, part);
  behaviour.plastic.assign(record.stress.size(), NAN);
  const double furthest = std::lerp(line.offset, std::ranges::max(curve.strain), 0.98);
  const auto peak = std::ranges::max_element(rising.stress);
  for (std::size_t i = line.first; i < part.rows.size(); ++i) {
    const double plastic = line.plastic_strain(curve.strain[i], curve.stress[i]);
    // The greatest force may be that of the onset of yield.
    const bool past_peak = std::cmp_greater(part.rows[i], peak - rising.stress.begin());
    if (past_peak && (plastic > 0.02 || curve.stress[i] < 0.8 * *peak)) break;
    behaviour.plastic[part.rows[i]] = plastic;
    if (curve.strain[i] > furthest) break;
  }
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
