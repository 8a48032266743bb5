#include "tensile/ending.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "tensile/line_fit.hpp"

namespace weibullkit::tensile {
namespace {

/// How far the test had gone at each row, as a share of that at the peak. NaN where nothing tells.
std::vector<double> progress_of(const Record& record, const MeasuredPart& part, std::size_t peak) {
  std::vector<double> progress(record.stress.size(), NAN);
  if (!record.travel.empty() && record.travel[peak] > record.travel[0]) {
    for (std::size_t row = 0; row < progress.size(); ++row)
      progress[row] = (record.travel[row] - record.travel[0]) / (record.travel[peak] - record.travel[0]);
  } else if (!part.ends_early) {
    const std::vector<double>& strain = part.curve.strain;
    const auto at = static_cast<std::size_t>(std::ranges::lower_bound(part.rows, peak) - part.rows.begin());
    for (std::size_t i = 0; i < strain.size() && at < strain.size(); ++i)
      progress[part.rows[i]] = (strain[i] - strain[0]) / (strain[at] - strain[0]);
  }
  return progress;
}

/// Whether the force gained under 0.05% in the last twentieth of the way to the peak.
bool has_flat_top(const Record& record, const std::vector<double>& progress, std::size_t peak) {
  std::size_t first = peak;
  while (first > 0 && progress[first] > 0.95) --first;
  const std::size_t size = peak + 1 - first;
  const Line line =
      LineFitter(std::span(progress).subspan(first, size), std::span(record.stress).subspan(first, size))
          .fit(0, size - 1);
  return 0.05 * (line.slope + 2 * line.slope_error) < 5e-4 * record.stress[peak];
}

}  // namespace

bool ends_by_unloading(const Record& record, const MeasuredPart& part, std::size_t peak) {
  const std::vector<double> progress = progress_of(record, part, peak);
  const double top = record.stress[peak];
  std::size_t loaded = record.stress.size() - 1;
  while (record.stress[loaded] < 0.85 * top) --loaded;
  std::size_t springing_back = 0;
  std::size_t row = loaded + 1;
  for (; row < record.stress.size() && record.stress[row] > 0.1 * top; ++row)
    springing_back += progress[row] < progress[row - 1] ? 1 : 0;
  // A fast recorder sees the halves of a broken specimen spring back too.
  const bool sudden = !record.time.empty() && record.time[row - 1] - record.time[loaded] < 0.2;
  return springing_back >= 2 && 2 * springing_back > row - loaded - 1 && !sudden;
}

Ending find_ending(const Record& record, const MeasuredPart& part, std::size_t peak) {
  const std::vector<double> progress = progress_of(record, part, peak);
  const double top = record.stress[peak];
  const double clear_fall = std::max(5e-4 * top, 10 * noise_of(record.stress));
  const bool is_blind = std::isnan(progress[peak]);
  for (std::size_t row = peak + 1; row < record.stress.size(); ++row) {
    // Without a signal, only a slow fall tells necking from unloading.
    const bool went_on = is_blind ? row > peak + 5 && record.stress[row] > 0.98 * top : progress[row] > 1.04;
    if (went_on && record.stress[row] < top - clear_fall && record.stress[row] > 0.6 * top)
      return Ending::necked;
  }
  if (has_flat_top(record, progress, peak)) return Ending::necked;
  if (ends_by_unloading(record, part, peak)) return Ending::unloaded;
  return std::ranges::min(std::span(record.stress).subspan(peak)) < 0.8 * top ? Ending::broke
                                                                              : Ending::stopped;
}

}  // namespace weibullkit::tensile
