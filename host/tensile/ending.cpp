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

/// The top of the curve up to row `last`, as a parabola. It shows a fall that single readings lose in their
/// noise.
struct Cap {
  bool turns_over = false;  ///< or levels out
  bool is_smooth = false;   ///< the parabola fits within the noise
};

Cap cap_of(const Summit& summit, const std::vector<double>& along, std::size_t last, double level_slope) {
  const double floor = summit.top - std::max(0.003 * summit.top, 20 * summit.noise);
  Curve cap;
  for (std::size_t row = last + 1; row-- > 0;) {
    const double stress = summit.stress[row];
    if (row < summit.peak && stress < floor && (cap.stress.size() >= 6 || stress < 0.95 * summit.top)) break;
    if (std::isnan(along[row])) continue;
    cap.strain.push_back(along[row]);
    cap.stress.push_back(stress);
  }
  const Parabola top = fit_parabola(cap.strain, cap.stress);
  if (!(top.curvature < -3 * top.curvature_error)) return {};
  const double width = cap.strain.front() - cap.strain.back();
  double squares = 0;
  for (std::size_t i = 0; i < cap.strain.size(); ++i)
    squares += std::pow(top.at(cap.strain[i]) - cap.stress[i], 2);
  const double misfit = std::sqrt(squares / static_cast<double>(cap.strain.size()));
  if (misfit < 1e-4 * summit.top) return {top.slope + width * top.curvature < level_slope, true};
  // A knee bends a parabola too far, so the last part must bear it out.
  std::size_t later = 1;
  while (later + 1 < cap.strain.size() && cap.strain[later + 1] > cap.strain.front() - 0.45 * width) ++later;
  const Line line = LineFitter(cap.strain, cap.stress, summit.noise).fit(0, later);
  return {line.slope + 1.5 * line.slope_error < level_slope, misfit < 1.5 * summit.noise};
}

/// The first row from the peak on at which `stretch` has gone furthest under load.
std::size_t end_of_loading(const Summit& summit, const std::vector<double>& stretch) {
  const double noise = 4 * noise_of(stretch);
  std::size_t end = summit.peak;
  for (std::size_t row = end; row < stretch.size() && summit.stress[row] > 0.6 * summit.top; ++row)
    end = stretch[row] > stretch[end] + noise ? row : end;
  return end;
}

/// Whether the force fell, or had all but ceased to rise, while `stretch` went on. In a pause the force
/// relaxes too, and the specimen creeps by up to `creep` for each MPa.
bool passes_maximum(const Summit& summit, const std::vector<double>& stretch, double creep,
                    double hardening) {
  const std::vector<double>& stress = summit.stress;
  const double way =
      stretch[summit.peak] - *std::ranges::find_if(stretch, [](double x) { return !std::isnan(x); });
  // A pause may have begun anywhere between the last reading at the top and the next.
  const std::size_t next =
      std::min(summit.last_above(summit.top - summit.clear_fall / 2) + 1, stress.size() - 1);
  const std::size_t end = end_of_loading(summit, stretch);
  for (std::size_t row = next; row <= end; ++row) {
    const double fall = summit.top - stress[row];
    if (fall > summit.clear_fall && stretch[row] > stretch[next] + 0.01 * way + creep * fall) return true;
  }
  return cap_of(summit, stretch, std::min(end, std::max(next - 1, summit.peak)),
                std::min(0.01 * summit.top, 0.04 * hardening) / way)
      .turns_over;
}

/// With no signal of stretch, the force alone must tell. Necking starts about as gently as hardening ended,
/// while relaxation and unloading start at a corner. Without a time, the order of the readings is the clock.
bool has_rounded_top(const Summit& summit, std::vector<double> time, Release release, double least_fall) {
  const std::vector<double>& stress = summit.stress;
  const bool timed = !time.empty();
  for (std::size_t row = time.size(); row < stress.size(); ++row) time.push_back(static_cast<double>(row));
  const double fall = summit.top - summit.lowest();
  if (fall < least_fall) return false;
  const Cap cap = cap_of(summit, time, summit.last_above(summit.top - summit.clear_fall), 0);
  if (cap.turns_over && cap.is_smooth) return true;
  if (fall < summit.clear_fall) return false;
  const auto passing = [&](std::size_t above, std::size_t below, double level) {
    return std::lerp(time[above], time[below], (stress[above] - level) / (stress[above] - stress[below]));
  };
  const auto rose_to = [&](double level) {
    std::size_t row = summit.peak;
    while (row > 0 && stress[row - 1] >= level - 4 * summit.noise) --row;
    while (stress[row] < level) ++row;
    return row == 0 ? time[0] : passing(row, row - 1, level);
  };
  const auto fell_to = [&](double level) {
    const std::size_t row = summit.last_above(level);
    return row + 1 == stress.size() ? time[row] : passing(row, row + 1, level);
  };
  const auto width = [&](double depth) { return fell_to(summit.top - depth) - rose_to(summit.top - depth); };
  const auto slowness = [&](double from, double to) {
    return (fell_to(summit.top - to) - fell_to(summit.top - from)) / (to - from);
  };
  // Relaxation loses pace, and unloading is abrupt, or else goes on steadily.
  const auto is_necking = [&](double depth) {
    const double pace = slowness(depth, 2 * depth);
    const bool steady = fall > 0.3 * summit.top && slowness(0.8 * fall, 0.95 * fall) > 0.3 * pace;
    return !steady && fell_to(summit.top - depth) - time[summit.peak] > 0.8 * pace * depth &&
           pace * depth > 0.15 * (rose_to(summit.top - depth) - rose_to(summit.top - 2 * depth));
  };
  // What precedes a slow release may be a pause, unless it goes deeper than relaxation does. A slow one takes
  // over a quarter of a second or, without a time, steps of under a tenth of the load.
  const bool slow = summit.top * slowness(0.6 * fall, 0.9 * fall) > (timed ? 0.25 : 10);
  if (fall > 0.6 * summit.top && release == Release::unloaded && slow) return is_necking(0.04 * summit.top);
  // Necking gathers pace evenly, whatever the pace of the rise was.
  const double gain = slowness(fall / 4, fall / 2) / slowness(fall / 2, fall);
  if (fall > 4 * summit.clear_fall && gain > 1.25 && gain < 2) return true;
  // Half way down, a parabola has 71% of its width, and a corner 50%. A sparse record has a corner anyway, so
  // more of its fall must tell.
  const double near = std::min(std::max(0.005 * summit.top, summit.clear_fall), fall / 2);
  return (is_necking(near) && width(near) > 0.6 * width(2 * near)) ||
         is_necking(std::min(0.025 * summit.top, fall / 2));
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
  if (largest_step > 0.45 || rate > 4 * summit.top)
    return crosshead < 0 && !(gauge >= 0) ? Release::unloaded : Release::broke;
  if (crosshead < 0) return Release::unloaded;
  if (record.time.empty() && largest_step > 0.1 && (crosshead >= 0 || gauge >= 0)) return Release::broke;
  return gauge > 0 || (crosshead > 0 && !(gauge < 0)) ? Release::broke : Release::unloaded;
}

/// The strain at row `last`, carried on by the crosshead where the extensometer stopped before.
double strain_reached(const Record& record, const MeasuredPart& part, std::size_t last) {
  const std::vector<double>& strain = part.curve.strain;
  const double most = std::ranges::max(strain) - strain.front();
  const auto travel_at = [&](double share) {
    const auto passed =
        std::ranges::find_if(strain, [&](double e) { return e - strain.front() >= share * most; });
    return record.travel[part.rows[passed - strain.begin()]];
  };
  if (record.travel.empty() || !(travel_at(0.9) > travel_at(0.5))) return most;
  return most * std::max(1.0, 0.9 + 0.4 * (record.travel[last] - travel_at(0.9)) /
                                        (travel_at(0.9) - travel_at(0.5)));
}

/// `last_stress` is the last at which the specimen still stretched.
bool is_like_plateau(const Specimen& specimen, double last_stress) {
  const Curve& curve = specimen.curve;
  const auto furthest = std::ranges::max_element(curve.strain);
  if (!specimen.proof_stress) return false;
  Curve yielding;
  double halfway = 0;
  double reached = 0;
  for (std::ptrdiff_t i = 0; i <= furthest - curve.strain.begin(); ++i) {
    const bool yielded = curve.strain[i] - curve.stress[i] / specimen.modulus >= proof_offset;
    if (!yielded || curve.strain[i] <= reached || curve.stress[i] < 0.6 * specimen.greatest_stress) continue;
    if (yielding.stress.empty() || curve.strain[i] < *furthest / 2) halfway = curve.stress[i];
    reached = curve.strain[i];
    yielding.strain.push_back(reached);
    yielding.stress.push_back(curve.stress[i]);
  }
  if (yielding.stress.empty()) return true;
  const std::vector<double> flowing = binned(yielding, 30).stress;
  // Hardening rises to one top and then falls. A plateau wavers.
  const auto top = std::ranges::max_element(flowing);
  double waver = 0;
  double highest = 0;
  for (auto at = flowing.begin(); at != top; ++at)
    waver = std::max(waver, (highest = std::max(highest, *at)) - *at);
  double lowest = *top;
  for (auto at = top; at != flowing.end(); ++at)
    waver = std::max(waver, *at - (lowest = std::min(lowest, *at)));
  const bool hardens = *top > 1.001 * std::min(flowing.front(), *specimen.proof_stress) + 2 * waver &&
                       *top > specimen.greatest_stress * 0.997 - 5 * noise_of(yielding.stress);
  return !hardens && last_stress > 0.95 * halfway;
}

}  // namespace

Ending find_ending(const Record& record, const MeasuredPart& part, const Specimen& specimen,
                   std::size_t peak) {
  const Summit summit{record.stress, peak};
  const std::vector<double> strain = strain_by_row(part, record.stress.size());
  const double hardening = summit.top - specimen.proof_stress.value_or(0);
  const bool has_travel = movement_of(record.travel, 0, peak) > 0;
  const std::vector<double>& stretch = has_travel ? record.travel : strain;
  const double creep = has_travel || record.strain_is_travel ? 0 : 20 / specimen.modulus;
  Ending ending{
      .necked = (has_travel || !part.ends_early) && passes_maximum(summit, stretch, creep, hardening),
      .release = find_release(summit, record, strain)};
  const std::size_t loaded = summit.last_above(0.6 * summit.top);
  // A sensor that has stopped shows nothing of the later half of the fall.
  const std::size_t falling =
      std::min(summit.last_above((summit.top + record.stress[loaded]) / 2), loaded - 1);
  const double late_movement = movement_of(strain, falling, loaded);
  const bool still = std::isnan(late_movement) || (late_movement == 0 && !record.strain_is_travel);
  // It stands still in a pause too, which stops a force that was rising, and relaxes it by a few percent.
  const auto near_top = std::ranges::find_if(record.stress, [&](double s) { return s > 0.995 * summit.top; });
  const double first = part.curve.strain.front();
  const bool rising = strain[near_top - record.stress.begin()] - first > 0.9 * (strain[peak] - first);
  const bool rounded = !has_travel && (part.ends_early || still) &&
                       has_rounded_top(summit, record.time, ending.release, rising ? 0.04 * summit.top : 0);
  ending.necked |= rounded;
  const std::size_t last = rounded ? loaded : end_of_loading(summit, stretch);
  constexpr double longest_plateau = 0.05;
  ending.like_plateau = !part.ends_early && strain_reached(record, part, last) < longest_plateau &&
                        is_like_plateau(specimen, record.stress[last]);
  return ending;
}

}  // namespace weibullkit::tensile
