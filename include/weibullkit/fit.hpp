// Fitting a Weibull law, P(x) = 1 - exp(-(x/scale)^shape), to measured values. docs/fit.md has the methods.
// A number that does not exist, or was not computed, is NaN.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "weibullkit/backend.hpp"
#include "weibullkit/common.hpp"
#include "weibullkit/sample.hpp"

namespace weibullkit {

struct FitOptions {
  std::string method = "mle";  ///< One of estimator_names() in study.hpp.
  std::optional<double> fix_shape;
  std::optional<double> fix_scale;  ///< The same for every group.
  bool aster_fixed_scale = false;   ///< Code_Aster's unit-dependent regression at a fixed scale.
  bool apart = false;               ///< A shape for each group, instead of a common one.

  double confidence = 0.90;
  std::vector<double> failure_probabilities = {0.10, 0.01};
  /// "simulation", "likelihood-ratio", "auto" (simulation where it is quick), or "none", which
  /// gives the point estimates and the log-likelihood alone.
  std::string intervals = "auto";
  /// By default up to a million for a complete sample of one Weibull law, and up to 20,000 otherwise.
  std::optional<std::uint64_t> replicates;
  std::uint64_t seed = default_seed;
  BackendOptions backend;
  Progress progress;

  /// "weibull", "threshold", "mixture" or "competing". A sample with origins is fitted as "competing".
  std::string law = "weibull";
  bool compare = false;    ///< Also rank those laws, with the lognormal and the normal.
  std::vector<double> at;  ///< Values at which to give the failure probability.
};

/// An estimate with its two-sided confidence interval.
struct Bounded {
  double value = std::numeric_limits<double>::quiet_NaN();
  double low = std::numeric_limits<double>::quiet_NaN();
  double high = std::numeric_limits<double>::quiet_NaN();
};

/// The value at which the failure probability is `probability`: B10 for 0.10.
struct FailureQuantile {
  double probability = 0;
  Bounded value;
};

/// The failure probability at `value`.
struct FailureProbability {
  double value = 0;
  Bounded probability;
};

struct HypothesisTest {
  double statistic = std::numeric_limits<double>::quiet_NaN();
  double p_value = std::numeric_limits<double>::quiet_NaN();
  std::string method;  ///< How the p-value was found, or why there is none.
};

/// `count` specimens of one value.
struct SpecimenFit {
  double value = 0;
  std::uint64_t count = 1;
  bool failed = true;
  double empirical_probability = 0;  ///< The plotting position of their middle rank; NaN for survivors.
  double fitted_probability = 0;
  double lower = 0;          ///< As in Sample: below `value` if they failed in between.
  std::int32_t origin = -1;  ///< As in Sample.
};

struct GroupFit {
  std::string name;
  std::uint64_t specimens = 0;
  std::uint64_t failures = 0;
  Bounded shape;  ///< The common one, unless fitted apart. NaN, as is the scale, for several populations.
  double unbiased_shape = std::numeric_limits<double>::quiet_NaN();
  Bounded scale;
  std::vector<FailureQuantile> quantiles;
  std::vector<FailureQuantile> band;  ///< From 0.1% to 99.9%, for plots; empty for more than 24 groups.
  std::string
      interval_method;  ///< "simulation", "likelihood-ratio" or "none"; "exact" or "bound" without a failure.
  std::uint64_t replicates = 0;     ///< Of that simulation.
  HypothesisTest anderson_darling;  ///< Only when the groups were fitted apart.
  std::vector<SpecimenFit> table;   ///< By rising value.
  std::vector<FailureProbability> at;
  std::vector<FailureQuantile> curve;  ///< For plots of a law that is no straight line; without intervals.
  Bounded threshold;                   ///< The common one, unless the groups were fitted apart.
};

/// One of several populations of flaws.
struct PopulationFit {
  std::string name;
  double failures = 0;  ///< With its likely part of those whose origin is not known.
  Bounded share;        ///< Of the specimens, in a mixture.
  Bounded shape;
  Bounded scale;
};

/// Of competing populations, the one that causes most failures at low values.
struct LowerTail {
  std::string origin;
  /// Below this value its line lies above every other one; NaN if it does so at any value that matters.
  double below = std::numeric_limits<double>::quiet_NaN();
  double probability = std::numeric_limits<double>::quiet_NaN();  ///< Of failure, at that value.
};

/// A law of the comparison, fitted by likelihood to the values alone.
struct ComparedLaw {
  std::string name;
  int parameters = 0;
  double log_likelihood = std::numeric_limits<double>::quiet_NaN();
  double aic = std::numeric_limits<double>::quiet_NaN();
  /// How often it gains as much over the plain Weibull law in samples simulated from that law.
  double p_value = std::numeric_limits<double>::quiet_NaN();
  std::vector<FailureQuantile> quantiles;  ///< Of the weakest group, without intervals.
  std::vector<FailureQuantile> curve;      ///< The same at many probabilities, for plots.
  std::string note;                        ///< Why it has no estimate, or what is special about it.
};

struct FitResult {
  Bounded shape;  ///< NaN when several groups were fitted apart, and for several populations.
  double unbiased_shape = std::numeric_limits<double>::quiet_NaN();
  std::vector<GroupFit> groups;  ///< One, with an empty name, if the sample has none.
  double log_likelihood = 0;     ///< At the estimates.
  /// Of the Weibull law as fitted by likelihood, whatever the method; a sum over groups that share a shape.
  HypothesisTest anderson_darling;
  /// The likelihood-ratio test of one shape for all groups against one each.
  HypothesisTest common_shape;
  BackendInfo backend;  ///< Empty if nothing was simulated.
  std::vector<std::string> warnings;

  std::string law = "weibull";
  Bounded threshold;
  std::vector<PopulationFit> origins;     ///< Of competing populations; `groups` has their combined law.
  std::vector<PopulationFit> components;  ///< Of a mixture, by rising scale; likewise.
  LowerTail lower_tail;
  std::vector<ComparedLaw> laws;  ///< By rising AIC, if they were compared.
  Bounded scale_ratio;            ///< Of two groups: the second's scale over the first's.
  HypothesisTest same_law;        ///< Of two groups: one Weibull law for both against one each.
};

/// Throws InputError for bad values or options, and NoEstimate if the sample determines no finite estimate.
WEIBULLKIT_API FitResult fit(const Sample& sample, const FitOptions& options = {});

/// What survivors alone say, if `fix_shape` is given: every estimate is NaN, but the scale and the quantiles
/// have the lower ends of their intervals, and the failure probabilities the upper ends.
WEIBULLKIT_API FitResult bound_without_failure(const Sample& sample, const FitOptions& options);

struct FitManyOptions {
  std::string method = "mle";
  BackendOptions backend;  ///< Double precision only.
  Progress progress;
};

struct FitManyResult {
  std::vector<double> shapes;  ///< NaN, as is the scale, for a row without scatter.
  std::vector<double> scales;
  std::uint64_t failed = 0;  ///< The number of such rows.
  BackendInfo backend;
  std::vector<std::string> warnings;
};

/// Point estimates for many complete samples of `size` values each, stored one after another.
WEIBULLKIT_API FitManyResult fit_many(std::span<const double> values, std::size_t size,
                                      const FitManyOptions& options = {});

}  // namespace weibullkit
