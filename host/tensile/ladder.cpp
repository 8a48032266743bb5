#include "tensile/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace weibullkit::tensile {
namespace {

/// The first point above each level. Level 0 is the start of the rise, and the last is never passed.
std::vector<std::size_t> find_crossings(const Curve& curve, double top) {
  std::vector<std::size_t> crossings(Ladder::levels + 1);
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(curve.stress) - curve.stress.begin());
  // The readings of a machine that waits would outweigh the others.
  const double risen = curve.stress[0] + 0.01 * top;
  std::size_t i = 0;
  while (i + 1 < peak && curve.stress[i + 1] <= risen) ++i;
  crossings[0] = i;
  for (int level = 1; level <= Ladder::levels; ++level) {
    while (i <= peak && curve.stress[i] <= top * level / Ladder::levels) ++i;
    crossings[level] = i;
  }
  return crossings;
}

LineFitter make_fitter(const Curve& curve, const std::vector<std::size_t>& crossings) {
  const auto stress = std::span(curve.stress).first(crossings.back());
  const auto strain = std::span(curve.strain).first(crossings.back());
  // Uneven sampling looks like noise in each signal alone, but not in the one against the other.
  std::vector<double> departures;
  for (std::size_t i = crossings[0] + 1; i + 1 < crossings[Ladder::levels / 2]; ++i) {
    const double share = std::clamp((stress[i] - stress[i - 1]) / (stress[i + 1] - stress[i - 1]), 0.0, 1.0);
    if (!std::isnan(share))
      departures.push_back(std::abs(strain[i] - std::lerp(strain[i - 1], strain[i + 1], share)));
  }
  constexpr double median_per_deviation = 0.83;  // for normal noise, midway between its neighbours
  return {stress, strain, departures.size() < 5 ? 0 : median(departures) / median_per_deviation};
}

}  // namespace

bool is_softer(const Line& soft, const Line& stiff, double share) {
  return soft.slope - stiff.slope * (1 + share) > 3 * std::hypot(soft.slope_error, stiff.slope_error);
}

Ladder::Ladder(const Curve& curve, double top)
    : curve_(curve),
      step_(top / levels),
      crossings_(find_crossings(curve, top)),
      fitter_(make_fitter(curve, crossings_)) {}

Line Ladder::between(int low, int high) const {
  return points(low, high) < 2 ? Line{NAN, NAN, NAN} : fitter_.fit(crossings_[low], crossings_[high] - 1);
}

Parabola Ladder::parabola_between(int low, int high) const {
  return fit_parabola(std::span(curve_.stress).subspan(crossings_[low], points(low, high)),
                      std::span(curve_.strain).subspan(crossings_[low], points(low, high)));
}

double Ladder::height(int low, int high) const {
  if (points(low, high) < 2) return 0;
  const std::size_t first = crossings_[low];
  const std::size_t last = crossings_[high] - 1;
  return curve_.strain[last] > curve_.strain[first] ? (curve_.stress[last] - curve_.stress[first]) / step_
                                                    : 0;
}

ElasticLine Ladder::through(std::size_t first, std::size_t end) const {
  const Line line = fitter_.fit(first, end - 1);
  return {.modulus = 1 / line.slope,
          .modulus_error = line.slope_error / (line.slope * line.slope),
          .offset = line.intercept,
          .first = first,
          .last = end - 1,
          .low_stress = curve_.stress[first],
          .high_stress = curve_.stress[end - 1]};
}

std::optional<ElasticLine> Ladder::steepest(int span, std::size_t fewest_points) const {
  std::optional<ElasticLine> best;
  double least = INFINITY;
  for (int low = 0; low + span <= levels; ++low) {
    for (int high = low + span; high <= levels; ++high) {
      if (points(low, high) < fewest_points || 2 * height(low, high) < span) continue;
      const Line line = between(low, high);
      // Five standard errors keep noise from choosing a short stretch. Of equals, the longest wins.
      const double bound = (line.slope + 5 * line.slope_error) * (1 - 1e-5 * (high - low));
      if (!(line.slope > 3 * line.slope_error && bound < least)) continue;
      least = bound;
      best = through(crossings_[low], crossings_[high]);
    }
  }
  return best;
}

std::optional<ElasticLine> Ladder::steepest(int span) const {
  const auto well_sampled = steepest(span, 5);
  const auto any = steepest(span, 2);
  // In a coarse record, five points reach into the plastic range.
  const bool coarse =
      any && points(0, levels) < 30 && (!well_sampled || any->modulus > 1.1 * well_sampled->modulus);
  return coarse ? any : well_sampled;
}

std::optional<ElasticLine> Ladder::straightest() const {
  constexpr int span = 20;
  constexpr int highest = 75;
  constexpr double as_good_as_straight = 3e-4;
  int bottom = 0;
  int top = 0;
  double least = INFINITY;
  for (int low = 0; low + span <= highest; ++low) {
    for (int high = low + span; high <= highest; ++high) {
      const auto count = static_cast<double>(points(low, high));
      if (count < 3 || 2 * height(low, high) < span) continue;
      const Line line = between(low, high);
      // The scatter about the line, as a share of the spread along it. A few points may be in line by chance.
      const double roughness =
          line.slope_error / line.slope * std::sqrt(count) * std::max(1.0, 4 / (count - 2));
      const double score = (roughness + as_good_as_straight) / std::sqrt(height(low, high));
      if (!(line.slope > 3 * line.slope_error && score < least)) continue;
      least = score;
      bottom = low;
      top = high;
    }
  }
  if (top == 0) return std::nullopt;
  // The tail of a toe can hide in the noise of single points, but not in the slope of many.
  for (; top - bottom > span && points(bottom + 1, top) >= 6; ++bottom) {
    const int split = bottom + (top - bottom) / 4;
    if (!is_softer(between(bottom, split), between(split, top), 0)) break;
  }
  return through(crossings_[bottom], crossings_[top]);
}

std::optional<ElasticLine> Ladder::within(double low, double high) const {
  std::size_t end = 0;
  while (end < crossings_.back() && curve_.stress[end] <= high) ++end;
  std::size_t first = end;
  while (first > 0 && curve_.stress[first - 1] >= low) --first;
  if (end < first + 2 || !(fitter_.fit(first, end - 1).slope > 0)) return std::nullopt;
  return through(first, end);
}

}  // namespace weibullkit::tensile
