#include "tensile/elastic.hpp"

#include <algorithm>
#include <cmath>

#include "support/fail.hpp"
#include "tensile/ladder.hpp"

namespace weibullkit::tensile {
namespace {

/// The level at which the slope dips and recovers. A toe only stiffens, and yielding only softens.
std::optional<int> find_kink(const Ladder& ladder) {
  constexpr int band = 8;
  constexpr int highest = 80;
  const auto stiffer_within = [&](const Line& middle, int from, int to) {
    for (int low = from; low + band <= to; ++low) {
      if (ladder.points(low, low + band) >= 5 && is_softer(middle, ladder.between(low, low + band), 0.15))
        return true;
    }
    return false;
  };
  std::optional<int> kink;
  double softest = 0;
  for (int low = band; low + 2 * band <= highest; ++low) {
    const Line middle = ladder.between(low, low + band);
    if (middle.slope > softest && stiffer_within(middle, 2, low) &&
        stiffer_within(middle, low + band, highest)) {
      softest = middle.slope;
      kink = low + band / 2;
    }
  }
  return kink;
}

Line compliance_of(const ElasticLine& line) {
  return {line.offset, 1 / line.modulus, line.modulus_error / (line.modulus * line.modulus)};
}

/// Early yielding and a slip both lower the slope, so where either is seen the steepest stretch is the better
/// one, unless it is so much steeper that it must be a lag.
std::optional<ElasticLine> choose_stretch(const Ladder& ladder) {
  const auto straight = ladder.straightest();
  const auto steep = ladder.steepest(25);
  if (!straight || !steep) return straight ? straight : steep;
  const double gain = steep->modulus / straight->modulus;
  const bool yields_early = is_softer(ladder.between(55, 75), compliance_of(*straight), 0.08);
  return (yields_early && gain < 1.04) || (find_kink(ladder) && gain < 1.2) ? steep : straight;
}

std::vector<std::string> doubts_about(const ElasticLine& line, const Ladder& ladder, double top) {
  std::vector<std::string> doubts;
  const Line fitted = compliance_of(line);
  const auto differs = [&](int low, int high, double softer, double stiffer) {
    const Line other = ladder.between(low, high);
    if (!is_softer(other, fitted, softer) && !is_softer(fitted, other, stiffer)) return false;
    doubts.push_back(fmt::format(
        "the elastic part is not straight: from {}% to {}% of the yield stress its slope is {:.0f} MPa", low,
        high, 1 / other.slope));
    return true;
  };
  if (const auto kink = find_kink(ladder)) {
    doubts.push_back(
        fmt::format("the elastic part has a kink near {:.0f} MPa, as when the extensometer slips or the "
                    "specimen straightens",
                    top * *kink / Ladder::levels));
  } else if (!differs(25, 55, 0.045, 0.045)) {
    differs(50, 75, INFINITY, 0.045);  // Yielding may soften this part, but nothing sound stiffens it.
  }
  const std::size_t points = line.last - line.first + 1;
  if (points < 6) doubts.push_back(fmt::format("it rests on {} points only", points));
  if (line.modulus_error > 0.015 * line.modulus) {
    doubts.push_back(fmt::format("the strain is noisy, which leaves a standard error of {:.0f}%",
                                 100 * line.modulus_error / line.modulus));
  }
  return doubts;
}

}  // namespace

std::optional<double> find_proof_stress(const Curve& curve, const ElasticLine& line) {
  const auto plastic = [&](std::size_t i) { return line.plastic_strain(curve.strain[i], curve.stress[i]); };
  double highest = line.high_stress;
  for (std::size_t i = line.last + 1; i < curve.stress.size(); ++i) {
    // At fracture the stress falls through the shifted line too.
    if (curve.stress[i] < 0.6 * highest && plastic(i) >= proof_offset) return std::nullopt;
    highest = std::max(highest, curve.stress[i]);
    if (plastic(i) < proof_offset) continue;
    const double share = (proof_offset - plastic(i - 1)) / (plastic(i) - plastic(i - 1));
    return std::lerp(curve.stress[i - 1], curve.stress[i], share > 0 ? std::min(share, 1.0) : 0.0);
  }
  return std::nullopt;
}

ElasticPart find_elastic_part(const Curve& curve, const std::vector<double>& range) {
  const double strength = std::ranges::max(curve.stress);
  const Ladder whole(curve, strength);
  std::optional<ElasticLine> line = range.empty() ? whole.steepest(8) : whole.within(range[0], range[1]);
  if (!line && !range.empty()) {
    fail("the strain does not rise over two or more points from {:g} to {:g} MPa; widen --elastic-range",
         range[0], range[1]);
  }
  if (!line) {
    fail<NoEstimate>(
        "the curve has no elastic part, in which strain and stress rise together; check --force and "
        "--strain");
  }
  // A line gives the yield stress, which may be any share of the strength, and that scales the next search.
  // The first line may be a lag's, which puts the yield stress far too low.
  double top = find_proof_stress(curve, *line).value_or(strength);
  for (int round = 0; round < 4 && range.empty(); ++round) {
    line = choose_stretch(Ladder(curve, top)).value_or(*line);
    const double next = find_proof_stress(curve, *line).value_or(strength);
    if (std::abs(next - top) < 0.02 * top) break;
    top = next;
  }
  return {*line, doubts_about(*line, Ladder(curve, top), top)};
}

void remove_machine_curvature(Curve& curve, const ElasticLine& line) {
  Curve straightened = curve;
  std::optional<double> proof = find_proof_stress(curve, line);
  for (int round = 0; round < 3 && proof; ++round) {
    const Ladder ladder(curve, *proof);
    const Parabola low = ladder.parabola_between(10, 50);
    const Parabola high = ladder.parabola_between(40, 80);
    // Yielding bends the curve ever faster; a machine bends it about evenly.
    if (!(low.curvature > 3 * low.curvature_error && high.curvature > 0 &&
          high.curvature < 2.5 * low.curvature))
      return;
    const double joint = 0.4 * *proof;
    for (std::size_t i = 0; i < curve.stress.size(); ++i) {
      const double stress = curve.stress[i];
      const double beyond_line =
          line.plastic_strain(high.at(std::max(stress, joint)), std::max(stress, joint));
      straightened.strain[i] = curve.strain[i] - beyond_line * std::min(std::pow(stress / joint, 2), 1.0);
    }
    proof = find_proof_stress(straightened, line);
  }
  if (!proof) return;
  const auto near_yield =
      std::ranges::find_if(curve.stress, [&](double s) { return s > 0.9 * *proof; }) - curve.stress.begin();
  if (line.plastic_strain(straightened.strain[near_yield], curve.stress[near_yield]) > proof_offset / 8)
    return;
  curve = std::move(straightened);
}

}  // namespace weibullkit::tensile
