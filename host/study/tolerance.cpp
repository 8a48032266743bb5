#include "study/tolerance.hpp"

#include <algorithm>
#include <cmath>

#include "study/summary.hpp"
#include "support/fail.hpp"

namespace weibullkit {

void validate_tolerance(const StudyOptions& options, const Design& design) {
  const double least = 2 * rounding_error(options.backend.precision);
  if (!(*options.tolerance >= least && std::isfinite(*options.tolerance))) {
    fail("the tolerance must be at least {:g} in {} precision; got {}", least, options.backend.precision,
         *options.tolerance);
  }
  if (design.fixed != core::Fixed::shape && shape_tail_index(design) <= 2) {
    fail(
        "at n = {} the mean of the estimated shape has no standard error, so no tolerance can be met; use "
        "larger sizes, or give the replicates",
        design.groups[0].size);
  }
}

std::uint64_t expected_replicates(const StudyOptions& options, const Design& design) {
  if (!options.tolerance) return options.replicates;
  constexpr double typical_reduction = 300;
  const double variance =
      1 / static_cast<double>(total_failures(design)) / (design.controls ? typical_reduction : 1);
  return static_cast<std::uint64_t>(std::clamp(variance / (*options.tolerance * *options.tolerance), 1.0,
                                               static_cast<double>(max_replicates)));
}

std::uint64_t next_stage(const StudyOptions& options, const engine::Job& job,
                         const std::vector<EstimatorStatistics>& results) {
  // An early standard error is rough, so no stage is more than this many times the last.
  constexpr double greatest_growth = 1000;
  constexpr double margin = 1.05;
  const auto done = static_cast<double>(results.front().replicates);
  const double rounding = rounding_error(options.backend.precision);
  double wanted = 0;
  for (const EstimatorStatistics& result : results) {
    const double error = (options.fixed == "shape" ? result.scale : result.shape).mean.standard_error;
    if (error <= *options.tolerance) continue;
    if (!std::isfinite(error)) {
      fail<NoEstimate>(
          "{} at n = {} has no standard error, so no tolerance can be met; give the replicates instead",
          result.estimator, result.n);
    }
    const double needed =
        margin * done * error * error / (*options.tolerance * *options.tolerance - rounding * rounding);
    if (needed > static_cast<double>(max_replicates)) {
      fail(
          "a tolerance of {} needs about {:.0e} replicates for {} at n = {}, and the limit is 1e12; ask for "
          "less",
          *options.tolerance, needed, result.estimator, result.n);
    }
    wanted = std::max(wanted, std::min(needed, greatest_growth * done));
  }
  if (wanted == 0) return results.front().replicates;
  const std::uint64_t block = engine::block_length(job);
  return block * (static_cast<std::uint64_t>(wanted) / block + 1);
}

}  // namespace weibullkit
