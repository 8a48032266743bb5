// Monte Carlo studies of Weibull estimators. docs/study.md defines every statistic.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "weibullkit/backend.hpp"
#include "weibullkit/common.hpp"
#include "weibullkit/truth.hpp"

namespace weibullkit {

/// One shape and one scale for each sample. A fit has failed unless both are positive and finite.
struct Estimates {
  std::vector<double> shapes;
  std::vector<double> scales;
};

/// An estimator of your own. It is called on the thread that called `study`, with a block of samples of
/// `size` strengths each: sorted, and stored one sample after another. An exception from it ends the study.
struct OwnEstimator {
  std::string name;
  std::function<Estimates(std::span<const double> samples, std::size_t size)> estimate;
};

/// The defaults are the Khalili–Kromp study.
struct StudyOptions {
  /// Specimens in a sample, each from 2 to 100,000.
  std::vector<std::uint64_t> sizes = {4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100};
  /// Names, "all" or "every". Every estimator is applied to the same samples.
  std::vector<std::string> estimators = {"mle", "moments", "lr-mean", "lr-hazen", "lr-median", "lr-blom"};
  std::uint64_t replicates = 1'000'000;
  double shape = 10;
  std::uint64_t seed = default_seed;

  /// Groups of each size, which share the shape and have one scale each. The first one's scale is reported.
  std::uint64_t groups = 1;
  /// The sizes of further groups, the same for every entry of `sizes`.
  std::vector<std::uint64_t> other_groups;
  /// The share of each group, rounded to whole specimens, that survives: its test stops at the last failure.
  double censored = 0;
  /// The parameter that the estimators are given: "none", "shape" or "scale".
  std::string fixed = "none";

  BackendOptions backend;
  Progress progress;

  /// Control variates sharpen the moments of the shape wherever they apply: see EstimatorStatistics.
  bool variance_reduction = true;
  /// In place of `replicates`: each size runs until the standard error of every mean ratio is this small.
  std::optional<double> tolerance;

  Truth truth;
  /// The failure probability of the design value. With this or a truth (then 1% by default), the results have
  /// the measures of EstimatorStatistics.
  std::optional<double> quantile;
  /// Each takes the place at which `estimators` names it, or else comes after those.
  std::vector<OwnEstimator> own_estimators;
};

/// A simulated statistic and its Monte Carlo standard error. Either is NaN if it does not exist.
struct Simulated {
  double value = std::numeric_limits<double>::quiet_NaN();
  double standard_error = std::numeric_limits<double>::quiet_NaN();
};

/// An estimator's place by root-mean-square error among those of one sample size.
struct Ranking {
  int place = 0;              ///< 1 is best; 0 if the error does not exist.
  Simulated gap;              ///< To the estimator one place ahead, on the same samples.
  bool within_noise = false;  ///< The gap is no more than two standard errors.
};

/// Statistics of estimated ÷ true parameter. All are NaN for a parameter that is fixed.
struct RatioStatistics {
  Simulated mean;
  Simulated bias;
  Simulated standard_deviation;
  Simulated variation;  ///< The coefficient of variation.
  Simulated rmse;
  Simulated unbiasing_factor;
  Simulated unbiased_rmse;
  std::vector<Simulated> quantiles;  ///< At StudyResult::probabilities.
  Ranking ranking;
  Ranking unbiased_ranking;
};

struct EstimatorStatistics {
  std::uint64_t n = 0;
  std::uint64_t failures = 0;  ///< Of those n specimens; the others survive.
  std::string estimator;
  std::uint64_t failed = 0;  ///< Replicates whose fit failed. The statistics are those of the others.
  RatioStatistics shape;
  RatioStatistics scale;
  /// Quantiles of (estimated shape) · ln(estimated ÷ true scale), which give the scale's confidence bounds.
  std::vector<Simulated> scale_pivot;
  /// The shape ratio at the 99 percentiles, for drawing its distribution.
  std::vector<double> shape_percentiles;
  std::uint64_t replicates = 0;
  /// How many moments of the shape ratio were sharpened by control variates: 0, 1 (the mean), or 2 (the
  /// scatter too).
  int sharpened_moments = 0;

  // The measures. They are NaN without a truth or a quantile.
  RatioStatistics value;  ///< Of estimated ÷ true design value.
  /// The share of the samples whose 90% interval, computed as for a plain Weibull law, holds the truth.
  Simulated value_coverage;
  Simulated shape_coverage;
  /// The share in which the Anderson–Darling test at 5% rejects the law that the likelihood fits.
  Simulated rejected;
  Simulated samples_with_ties;  ///< With rounding: their share.
  Simulated tied_share;         ///< With rounding: the share of the specimens that equal the one before.
  Simulated surviving_share;    ///< With a stop: the share of the specimens that survive.
};

struct StudyResult {
  std::vector<double> probabilities;
  std::vector<EstimatorStatistics> results;  ///< By size, then by estimator, in the order of the options.
  BackendInfo backend;
  std::vector<std::string> warnings;
  /// With the measures: the failure probability of the design value, and that value before noise and
  /// rounding.
  double quantile = std::numeric_limits<double>::quiet_NaN();
  double true_value = std::numeric_limits<double>::quiet_NaN();
};

/// One seed and back end give the same result to the last bit, for any number of threads.
WEIBULLKIT_API StudyResult study(const StudyOptions& options = {});

/// The estimators that "all" stands for. `estimators`, and the `method` of a fit, accept each of them.
WEIBULLKIT_API const std::vector<std::string>& estimator_names();
/// Those that "every" stands for. A regression also takes any plotting position, as in "lr-0.5:0.25".
WEIBULLKIT_API const std::vector<std::string>& every_estimator_name();

struct DrawOptions {
  std::uint64_t size = 30;
  std::uint64_t replicates = 1000;
  double shape = 10;
  std::uint64_t seed = default_seed;
  Truth truth;
  BackendOptions backend;
  Progress progress;
};

/// The first samples of the study with these settings: sorted, and stored one after another. The true scale
/// is 1, and a survivor has the value of `truth.stop_at`.
WEIBULLKIT_API std::vector<double> draw(const DrawOptions& options);

}  // namespace weibullkit
