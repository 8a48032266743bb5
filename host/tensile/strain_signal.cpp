#include "tensile/strain_signal.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "support/fail.hpp"
#include "tensile/line_fit.hpp"

namespace weibullkit::tensile {
namespace {

constexpr std::size_t fewest_points = 5;

void truncate(MeasuredPart& part, std::size_t size) {
  part.curve.strain.resize(size);
  part.curve.stress.resize(size);
  part.rows.resize(size);
}

void refuse_several_tests(const Curve& curve, double strength) {
  double reached = 0;
  bool started_afresh = false;
  for (std::size_t i = 0; i < curve.stress.size(); ++i) {
    const double strain = curve.strain[i] - curve.strain[0];
    if (curve.stress[i] > 0.5 * strength) {
      if (started_afresh)
        fail("the load and the strain return to zero and rise again; give each test in a file of its own");
      reached = std::max(reached, strain);
    }
    started_afresh |= reached > 0.02 && curve.stress[i] < 0.1 * strength && strain < 0.1 * reached;
  }
}

/// Where the strain falls back under load, further than unloading could take it.
std::size_t end_before_fall(const Curve& curve, double noise) {
  double reached = 0;
  std::size_t there = 0;
  for (std::size_t i = 0; i < curve.strain.size(); ++i) {
    const double strain = curve.strain[i] - curve.strain[0];
    if (strain >= reached) {
      reached = strain;
      there = i;
    }
    if (reached - strain > std::max({0.002, 0.1 * reached, 10 * noise}) &&
        curve.stress[i] > 0.9 * curve.stress[there])
      return std::max(there + 1, std::min(i, fewest_points));
  }
  return curve.strain.size();
}

/// Where the strain stops for good while the force goes on rising, or the crosshead goes on to its top. The
/// first reading of a standstill may be one that the sensor's range has cut, so it does not count.
std::size_t end_before_standstill(const Record& record, const MeasuredPart& part, double noise) {
  const Curve& curve = part.curve;
  const double reached = std::ranges::max(curve.strain);
  const auto first_within = [&](double depth) {
    return std::ranges::find_if(curve.strain, [&](double e) { return e >= reached - depth; }) -
           curve.strain.begin();
  };
  // The corners of a sparse record look like noise, so the noise of the standstill itself counts.
  const double band = std::max(8 * noise_of(std::span(curve.strain).subspan(first_within(8 * noise))), 2e-5);
  const auto stop = first_within(band);
  const auto peak = std::max_element(curve.stress.begin() + stop, curve.stress.end()) - curve.stress.begin();
  // After fracture, the load cell only rings.
  if (curve.stress[peak] < 0.5 * std::ranges::max(curve.stress)) return curve.strain.size();
  // The curve is no steeper at its end than on the whole.
  const double within_band = 2 * band * curve.stress[stop] / (reached - curve.strain[0]);
  const bool rises =
      curve.stress[peak] > 1.001 * curve.stress[stop] + within_band + 6 * noise_of(curve.stress);
  const auto travel = [&](std::ptrdiff_t i) {
    return record.travel[part.rows[i]] - record.travel[part.rows[0]];
  };
  const bool travels =
      !record.travel.empty() && travel(peak) > travel(stop) * (1.02 + 2 * band / (reached - curve.strain[0]));
  const auto end = static_cast<std::size_t>(stop);
  return (rises || travels) && end >= fewest_points ? end : curve.strain.size();
}

}  // namespace

MeasuredPart find_measured_part(const Record& record) {
  MeasuredPart part;
  Curve& curve = part.curve;
  for (std::size_t row = 0; row < record.stress.size(); ++row) {
    if (std::isnan(record.strain[row])) continue;
    curve.strain.push_back(record.strain[row]);
    curve.stress.push_back(record.stress[row]);
    part.rows.push_back(row);
  }
  if (part.rows.size() < fewest_points)
    fail("a curve needs at least {} points with a strain; this one has {}", fewest_points, part.rows.size());
  const double strength = std::ranges::max(curve.stress);
  refuse_several_tests(curve, strength);

  const double noise = noise_of(curve.strain);
  truncate(part, end_before_fall(curve, noise));
  truncate(part, end_before_standstill(record, part, noise));
  const auto later = std::span(record.stress).subspan(part.rows.back());
  // An upper yield point may be higher than all that follows.
  const double risen =
      std::max(later.front(), 0.5 * strength) + 0.01 * strength + 6 * noise_of(record.stress);
  part.ends_early = std::ranges::max(later) > std::min(std::ranges::max(curve.stress), risen);
  return part;
}

void remove_jolt(const ElasticLine& line, MeasuredPart& part) {
  const std::vector<double>& strain = part.curve.strain;
  const std::vector<double>& stress = part.curve.stress;
  const double least = std::max(8 * noise_of(strain), 2e-4);
  // A hand is quick, so the force hardly changes meanwhile.
  std::size_t first = strain.size() - 1;
  while (first > 2 && std::abs(stress[first - 1] / stress.back() - 1) < 0.02 &&
         line.plastic_strain(strain[first - 2], stress[first - 2]) > proof_offset)
    --first;
  const auto step = [&](std::size_t i) { return strain[i] - strain[i - 1]; };
  while (first < strain.size() && std::abs(step(first)) <= std::max(10 * step(first - 1), least)) ++first;
  // Even steps to the end are those of a machine that changed its speed, or of a slower logger.
  std::vector<double> steps;
  steps.reserve(strain.size() - first);
  for (std::size_t i = first; i < strain.size(); ++i) steps.push_back(step(i));
  const bool even = steps.size() >= fewest_points && std::ranges::min(steps) > 0 &&
                    std::ranges::max(steps) < 1.5 * median(steps);
  if (!even && line.plastic_strain(strain[first - 1], stress[first - 1]) > proof_offset)
    truncate(part, first);
}

bool extend_from_travel(const Record& record, const ElasticLine& line, MeasuredPart& part) {
  if (record.travel.empty()) return false;
  Curve& curve = part.curve;
  const std::size_t size = part.rows.size();
  std::vector<double> travel(size);
  std::vector<double> plastic(size);
  for (std::size_t i = 0; i < size; ++i) travel[i] = record.travel[part.rows[i]];
  const double compliance = LineFitter(curve.stress, travel).fit(line.first, line.last).slope;
  for (std::size_t i = 0; i < size; ++i) {
    travel[i] -= compliance * curve.stress[i];
    plastic[i] = line.plastic_strain(curve.strain[i], curve.stress[i]);
  }
  // The last third only, and nothing of a yield plateau, during which the specimen does not stretch evenly.
  const auto first_past = [&](double strain) {
    return static_cast<std::size_t>(std::ranges::find_if(plastic, [&](double p) { return p >= strain; }) -
                                    plastic.begin());
  };
  std::size_t first = first_past(plastic.back() * 2 / 3);
  if (plastic.back() < 2 * proof_offset) return false;
  const double yield = curve.stress[first_past(proof_offset)];
  const bool has_plateau = curve.stress[first_past(2 * proof_offset)] < 1.005 * yield;
  while (has_plateau && first < size && curve.stress[first] < 1.02 * yield) ++first;
  if (first + fewest_points > size || plastic.back() - plastic[first] < proof_offset / 2) return false;
  const Line rate = LineFitter(travel, plastic).fit(first, size - 1);
  if (!(std::abs(rate.slope) > 20 * rate.slope_error)) return false;

  for (std::size_t row = part.rows.back() + 1; row < record.stress.size(); ++row) {
    const double stress = record.stress[row];
    const double estimate = rate.intercept + rate.slope * (record.travel[row] - compliance * stress);
    if (std::isnan(estimate)) continue;
    curve.strain.push_back(line.offset + stress / line.modulus + estimate);
    curve.stress.push_back(stress);
    part.rows.push_back(row);
  }
  return true;
}

}  // namespace weibullkit::tensile
