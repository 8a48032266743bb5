#include "tensile/ending.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "tensile/line_fit.hpp"

namespace weibullkit::tensile {
namespace {

/// The greatest force, and what follows it.
struct Summit {
  const std::vector<double>& stress;
  std::size_t peak;
  double top = stress[peak];
  double noise = noise_of(stress);
  double clear_fall = std::max(5e-4 * top, 10 * noise);

  std::size_t last_above(double level) const {
    std::size_t row = stress.size() - 1;
    while (stress[row] < level) --row;
    return row;
  }
  double lowest() const { return std::ranges::min(std::span(stress).subspan(peak)); }
};

/// The strain of each row. NaN where it was not measured.
std::vector<double> strain_by_row(const MeasuredPart& part, std::size_t rows) {
  std::vector<double> strain(rows, NAN);
  for (std::size_t i = 0; i < part.rows.size(); ++i) strain[part.rows[i]] = part.curve.strain[i];
  return strain;
}

/// Whether the force clearly fell, or had all but ceased to rise, while `stretch` went on. In a pause the
/// force relaxes too, and the specimen creeps by up to `creep`.
bool passes_maximum(const Summit& summit, const std::vector<double>& stretch, double creep,
                    double hardening) {
  const std::vector<double>& stress = summit.stress;
  const double start = *std::ranges::find_if(stretch, [](double x) { return !std::isnan(x); });
  const std::size_t shoulder = summit.last_above(summit.top - summit.clear_fall / 2);
  const double beyond = stretch[shoulder] + std::max(0.01 * (stretch[shoulder] - start), creep);
  double furthest = stretch[summit.peak];
  for (std::size_t row = summit.peak; row < stress.size(); ++row) {
    if (row <= shoulder) furthest = std::max(furthest, stretch[row]);
    if (stretch[row] > beyond && stress[row] < summit.top - summit.clear_fall &&
        stress[row] > 0.6 * summit.top)
      return true;
  }
  // The noisier the force, the longer the stretch that shows it to be level.
  const double way = furthest - start;
  for (const double share : {0.05, 0.1, 0.2, 0.4}) {
    Curve last;
    for (std::size_t row = 0; row <= shoulder && !(stretch[row] > furthest - creep / 2); ++row) {
      if (!(stretch[row] >= furthest - share * way)) continue;
      last.strain.push_back(stretch[row]);
      last.stress.push_back(stress[row]);
    }
    if (last.strain.size() < 2) continue;
    const Line line = LineFitter(last.strain, last.stress, summit.noise).fit(0, last.strain.size() - 1);
    if (way * (line.slope + 3 * line.slope_error) < std::min(0.01 * summit.top, 0.04 * hardening))
      return true;
  }
  return false;
}

/// With no signal of stretch, the force alone must tell. Necking starts about as gently as hardening ended,
/// and gathers pace. Relaxation loses pace, and unloading is abrupt and steady. Without a time, the order of
/// the readings is the only clock.
bool has_rounded_top(const Summit& summit, const std::vector<double>& time) {
  const std::vector<double>& stress = summit.stress;
  const double fall = summit.top - summit.lowest();
  if (fall < summit.clear_fall) return false;
  const auto clock = [&](std::size_t row) { return time.empty() ? static_cast<double>(row) : time[row]; };
  const auto passing = [&](std::size_t above, std::size_t below, double level) {
    return std::lerp(clock(above), clock(below), (stress[above] - level) / (stress[above] - stress[below]));
  };
  const auto rose_to = [&](double level) {
    std::size_t row = summit.peak;
    while (row > 0 && stress[row - 1] >= level) --row;
    return row == 0 ? clock(0) : passing(row, row - 1, level);
  };
  const auto fell_to = [&](double level) {
    const std::size_t row = summit.last_above(level);
    return row + 1 == stress.size() ? clock(row) : passing(row, row + 1, level);
  };
  const double depth = std::min(std::max(0.005 * summit.top, summit.clear_fall / 2), fall / 2);
  const double upper = summit.top - depth;
  const double lower = summit.top - 2 * depth;
  const double falling = fell_to(lower) - fell_to(upper);
  const bool steady =
      fall > 0.6 * summit.top &&
      (fell_to(0.4 * summit.top) - fell_to(0.6 * summit.top)) * depth > 0.3 * falling * 0.2 * summit.top;
  return falling > 0.15 * (rose_to(upper) - rose_to(lower)) &&
         fell_to(upper) - clock(summit.peak) > 0.8 * falling && !steady;
}

/// -1 if the signal goes back from row `from` to `to`, +1 if it goes on, 0 if neither, and NaN if unknown.
double movement_of(const std::vector<double>& signal, std::size_t from, std::size_t to) {
  const double change = signal.empty() ? NAN : signal[to] - signal[from];
  if (std::isnan(change)) return NAN;
  return std::abs(change) > 6 * noise_of(signal) ? std::copysign(1.0, change) : 0;
}

Release find_release(const Summit& summit, const Record& record, const std::vector<double>& strain) {
  const std::vector<double>& stress = summit.stress;
  const std::size_t loaded = summit.last_above(0.8 * summit.top);
  if (loaded + 1 == stress.size()) return Release::none;
  std::size_t slack = loaded;
  double largest_step = 0;
  for (; slack + 1 < stress.size() && stress[slack] > 0.1 * summit.top; ++slack)
    largest_step = std::max(largest_step, (stress[slack] - stress[slack + 1]) / summit.top);
  const double crosshead = movement_of(record.travel, loaded, slack);
  const double gauge = movement_of(strain, loaded, slack);
  const double rate =
      record.time.empty() ? 0 : (stress[loaded] - stress[slack]) / (record.time[slack] - record.time[loaded]);
  // The halves of a broken specimen spring back too, but the crosshead does not.
  if (largest_step > 0.6 || rate > 4 * summit.top)
    return crosshead < 0 && !(gauge >= 0) ? Release::unloaded : Release::broke;
  if (crosshead < 0 || gauge < 0) return Release::unloaded;
  return crosshead > 0 || gauge > 0 || (gauge == 0 && largest_step > 0.25) ? Release::broke
                                                                           : Release::unloaded;
}

bool is_like_plateau(const Specimen& specimen) {
  constexpr double longest_plateau = 0.05;
  const Curve& curve = specimen.curve;
  const auto furthest = std::ranges::max_element(curve.strain);
  if (!specimen.proof_stress || *furthest > longest_plateau) return false;
  std::vector<double> flowing;
  double halfway = 0;
  double reached = 0;
  for (std::ptrdiff_t i = 0; i <= furthest - curve.strain.begin(); ++i) {
    const bool yielded = curve.strain[i] - curve.stress[i] / specimen.modulus >= proof_offset;
    if (!yielded || curve.strain[i] <= reached || curve.stress[i] < 0.6 * specimen.greatest_stress) continue;
    if (flowing.empty() || curve.strain[i] < *furthest / 2) halfway = curve.stress[i];
    reached = curve.strain[i];
    flowing.push_back(curve.stress[i]);
  }
  if (flowing.empty()) return true;
  // Hardening rises to one top and then falls. A plateau wavers.
  const auto top = std::ranges::max_element(flowing);
  double waver = 0;
  double highest = 0;
  for (auto at = flowing.begin(); at != top; ++at)
    waver = std::max(waver, (highest = std::max(highest, *at)) - *at);
  double lowest = *top;
  for (auto at = top; at != flowing.end(); ++at)
    waver = std::max(waver, *at - (lowest = std::min(lowest, *at)));
  const bool hardens = *top > 1.001 * *specimen.proof_stress + 2 * waver && *top >= specimen.greatest_stress;
  return !hardens && flowing.back() > 0.95 * halfway;
}

}  // namespace

Ending find_ending(const Record& record, const MeasuredPart& part, const Specimen& specimen,
                   std::size_t peak) {
  const Summit summit{record.stress, peak};
  const std::vector<double> strain = strain_by_row(part, record.stress.size());
  const double hardening = summit.top - specimen.proof_stress.value_or(0);
  Ending ending{.release = find_release(summit, record, strain),
                .like_plateau = !part.ends_early && is_like_plateau(specimen)};
  if (movement_of(record.travel, 0, peak) > 0) {
    ending.necked = passes_maximum(summit, record.travel, 0, hardening);
    return ending;
  }
  const std::size_t shoulder = summit.last_above(summit.top - summit.clear_fall / 2);
  const bool blind = !(std::abs(movement_of(strain, shoulder, summit.last_above(0.6 * summit.top))) > 0);
  ending.necked = (!part.ends_early && passes_maximum(summit, strain, proof_offset / 2, hardening)) ||
                  (blind && has_rounded_top(summit, record.time));
  return ending;
}

}  // namespace weibullkit::tensile
