#include "weibull/plan.hpp"

#include <algorithm>
#include <cmath>

#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "weibull/bounds.hpp"

namespace weibullkit {
namespace {

void validate(const PlanOptions& options) {
  validate_plan_target(options);
  validate_censored(options.censored);
  if (options.shape) validate_true_shape(*options.shape);
  if (options.groups < 1 || options.groups > max_groups)
    fail("the number of groups must be from 1 to {}", max_groups);
  if (options.failure_probability) validate_failure_probability(*options.failure_probability);
  if (options.shape_known && !options.failure_probability)
    fail("with the shape fixed there is no shape to plan for; give --quantile");
  if (!options.shape && (options.failure_probability || options.method == "moments")) {
    fail("this precision depends on the shape; give the one that you expect with --shape");
  }
}

}  // namespace

void validate_plan_target(const PlanOptions& options) {
  if (!(options.within > 0 && options.within < 1))
    fail("the wanted error must lie between 0 and 1; got {}", options.within);
  validate_confidence(options.confidence);
  if (options.replicates) validate_replicates(*options.replicates);
  const double fewest = std::round(20 / (1 - options.confidence));
  if (options.replicates && static_cast<double>(*options.replicates) < fewest) {
    fail("{} replicates are too few for that confidence; give at least {:.0f}", *options.replicates, fewest);
  }
}

PlanTrial error_at_confidence(std::uint64_t n, std::uint64_t replicates, double confidence,
                              const std::function<double(double error)>& share_within) {
  const auto error_at = [&](double share) -> double {
    double low = 1e-9;
    double high = 1e9;
    if (!(share_within(high) >= share)) return INFINITY;
    while (high > low * (1 + 1e-10)) {
      const double middle = std::sqrt(low * high);
      (share_within(middle) >= share ? high : low) = middle;
    }
    return high;
  };
  const double noise = std::sqrt(confidence * (1 - confidence) / static_cast<double>(replicates));
  return {n, error_at(confidence), (error_at(confidence + 3 * noise) - error_at(confidence - 3 * noise)) / 6,
          replicates};
}

PlanResult smallest_size(double within, std::uint64_t least, std::uint64_t most,
                         const std::function<PlanTrial(std::uint64_t n)>& trial_of) {
  PlanResult result;
  std::uint64_t too_few = least - 1;
  std::uint64_t enough = most + 1;
  for (std::uint64_t n = std::clamp<std::uint64_t>(20, least, most);;) {
    const PlanTrial trial = result.trials.emplace_back(trial_of(n));
    const auto size = static_cast<double>(n);
    if (trial.error <= within) {
      enough = n;
      result.n_standard_error = 2 * size * trial.standard_error / trial.error;
    } else {
      too_few = n;
    }
    if (too_few == most) {
      if (std::isinf(trial.error)) fail<NoEstimate>("even with {} specimens, too many fits fail", most);
      fail<NoEstimate>("even {} specimens give only ±{:.2g}%; ask for less precision or confidence", most,
                       100 * trial.error);
    }
    // Sizes closer than the noise cannot be told apart.
    const double resolution = std::max(1.0, std::floor(result.n_standard_error));
    if (enough <= most && static_cast<double>(enough - too_few) <= resolution) break;
    const double guess = size * std::min(std::pow(trial.error / within, 2), 100.0);
    const bool bracketed = enough <= most && too_few >= least;
    const auto low = static_cast<double>(too_few);
    const auto high = static_cast<double>(enough);
    const double next = bracketed && result.trials.size() % 3 == 0 ? (low + high) / 2
                        : trial.error <= within                    ? std::min(guess, size - resolution)
                                                                   : std::max(guess, size + resolution);
    n = static_cast<std::uint64_t>(std::clamp(std::round(next), low + 1, high - 1));
  }
  result.n = enough;
  std::ranges::sort(result.trials, {}, &PlanTrial::n);
  return result;
}

PlanResult plan(const PlanOptions& options) {
  validate(options);
  Design design{.estimators = {estimator_named(options.method)},
                .fixed = options.shape_known ? core::Fixed::shape : core::Fixed::none,
                .variant = core::Variant::value_errors,
                .shape = options.shape.value_or(10),
                .scale_statistics = false,
                .controls = !options.failure_probability};
  require_meaning(design.estimators[0], design.fixed, options.groups, options.censored > 0);
  if (options.failure_probability) design.failure_probabilities = {*options.failure_probability};
  Simulations simulations(options.backend, options.seed, options.progress);

  const auto trial_of = [&](std::uint64_t n) {
    design.groups.assign(options.groups, censored_group(n, options.censored));
    const auto least = static_cast<std::uint64_t>(200 / (1 - options.confidence));
    const std::uint64_t replicates = options.replicates.value_or(affordable_replicates(design, 1e8, least));
    const SimulatedDesign simulated = simulations.run(design, replicates);
    const EstimatorOutputs outputs = simulated.outputs();
    return error_at_confidence(n, replicates, options.confidence, [&](double error) {
      if (!options.failure_probability) {
        const engine::Distribution& ratio = outputs.shape_ratio();
        return ratio.share_below((1 + error) * ratio.sums().mean()) -
               ratio.share_below((1 - error) * ratio.sums().mean());
      }
      const engine::Distribution& logarithm = outputs.pivot(0, 1);
      return logarithm.share_below(design.shape * std::log1p(error)) -
             (error < 1 ? logarithm.share_below(design.shape * std::log1p(-error)) : 0);
    });
  };
  // The unbiasing factor needs three failures; a shape at all needs two.
  std::uint64_t fewest_failures = options.failure_probability || options.groups > 1 ? 2 : 3;
  if (options.shape_known) fewest_failures = 1;
  const std::uint64_t most = max_simulated_size / options.groups;
  std::uint64_t least = 1;
  while (least <= most && censored_group(least, options.censored).failures < fewest_failures) ++least;
  if (least > most) fail("so much censoring leaves too few failures in any sample that can be simulated");

  PlanResult result = smallest_size(options.within, least, most, trial_of);
  result.backend = simulations.info();
  result.warnings = simulations.warnings();
  return result;
}

}  // namespace weibullkit
