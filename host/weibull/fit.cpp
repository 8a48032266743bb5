#include "weibullkit/fit.hpp"

#include <algorithm>

#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"
#include "weibull/fit_warnings.hpp"
#include "weibull/hypothesis_tests.hpp"
#include "weibull/likelihood_ratio.hpp"
#include "weibull/prepared_sample.hpp"
#include "weibull/simulated_bounds.hpp"

namespace weibullkit {
namespace {

constexpr std::uint64_t quick_to_simulate = 5000;  // Failures; there the two kinds of bounds agree.
constexpr std::size_t max_distinct_groups = 64;
constexpr std::size_t max_groups_with_bands = 24;
constexpr std::size_t max_failure_probabilities = 32;
constexpr std::array band_probabilities = {0.001, 0.005, 0.02, 0.05, 0.12, 0.25,
                                           0.4,   0.55,  0.7,  0.85, 0.96, 0.999};

void validate(const FitOptions& options) {
  for (const auto& [name, value] :
       {std::pair{"shape", options.fix_shape}, std::pair{"scale", options.fix_scale}}) {
    if (value && !(*value > 0 && std::isfinite(*value)))
      fail("the fixed {} must be positive and finite; got {}", name, *value);
  }
  validate_confidence(options.confidence);
  if (options.failure_probabilities.size() > max_failure_probabilities) {
    fail("at most {} failure probabilities are allowed", max_failure_probabilities);
  }
  for (const double probability : options.failure_probabilities) validate_failure_probability(probability);
  choose("kind of intervals", options.intervals, {"auto", "simulation", "likelihood-ratio", "none"});
  if (options.replicates) validate_replicates(*options.replicates);
}

/// Fits sets of groups that share a shape: all together, or one at a time.
class Fitter {
 public:
  Fitter(const Sample& sample, const FitOptions& options)
      : options_(options),
        estimator_(estimator_named(options.method)),
        simulations_(options.backend, options.seed, options.progress),
        inference_(options.intervals != "none"),
        sample_(prepare_sample(sample, inference_, options.aster_fixed_scale)),
        given_{.shape = options.fix_shape, .aster_formula = options.aster_fixed_scale},
        request_{options.confidence, options.failure_probabilities} {
    for (const double reference : sample_.references) {
      if (options.fix_scale) given_.log_scales.push_back(log_ratio(*options.fix_scale, reference));
    }
    if (sample_.groups.size() <= max_groups_with_bands) {
      request_.failure_probabilities.insert(request_.failure_probabilities.end(), band_probabilities.begin(),
                                            band_probabilities.end());
    }
  }

  FitResult run() {
    const std::size_t groups = sample_.groups.size();
    if (options_.apart && groups > 1) {
      for (std::size_t g = 0; g < groups; ++g) fit_apart(g);
    } else {
      result_.anderson_darling = fit_together(sample_.groups, given_);
      result_.shape = result_.groups[0].shape;
      result_.unbiased_shape = result_.groups[0].unbiased_shape;
    }
    if (inference_ && groups > 1 && !given_.shape) {
      result_.common_shape =
          common_shape_test(sample_.groups, given_, by_likelihood(sample_.groups, given_), simulations_);
    }
    result_.backend = simulations_.info();
    for (const std::string& warning : simulations_.warnings()) warn(warning);
    for (const std::string& warning : fit_warnings(result_, options_)) warn(warning);
    return std::move(result_);
  }

 private:
  static PointEstimate by_likelihood(std::span<const LogGroup> groups, Given given) {
    given.aster_formula = false;
    return estimate(groups, {}, given);
  }

  void warn(const std::string& warning) {
    if (std::ranges::find(result_.warnings, warning) == result_.warnings.end())
      result_.warnings.push_back(warning);
  }

  void fit_apart(std::size_t g) {
    simulations_.aim_at(static_cast<double>(g + 1) / static_cast<double>(sample_.groups.size()));
    try {
      const HypothesisTest goodness =
          fit_together(std::span(sample_.groups).subspan(g, 1), given_for_group(given_, g));
      result_.groups[g].anderson_darling = goodness;
    } catch (const NoEstimate& error) {
      fail<NoEstimate>("group '{}': {}", sample_.groups[g].name, error.what());
    }
  }

  /// Appends the groups to the result, and returns their test of fit.
  HypothesisTest fit_together(std::span<const LogGroup> groups, const Given& given) {
    const PointEstimate found = estimate(groups, estimator_, given);
    result_.log_likelihood += log_likelihood(groups, found);
    if (!inference_) {
      for (std::size_t g = 0; g < groups.size(); ++g) add_group(found, g, {}, "none");
      return {};
    }
    const PointEstimate best = estimator_ == core::Estimator{} ? found : by_likelihood(groups, given);
    const Design design{.groups = group_designs(groups), .estimators = {estimator_}, .fixed = given.kind()};
    const bool simulate = should_simulate(design, censoring_of(groups));
    const Bounds bounds =
        simulate ? simulated_bounds(design, found, request_, replicates_for(design), simulations_)
                 : likelihood_ratio_bounds(groups, given, best, request_);
    if (bounds.failed_replicates > 0) {
      warn(fmt::format("{} of the {} simulated fits failed; the intervals rest on the others",
                       bounds.failed_replicates, bounds.replicates));
    }
    for (std::size_t g = 0; g < groups.size(); ++g)
      add_group(found, g, bounds, simulate ? "simulation" : "likelihood-ratio");
    return anderson_darling_test(groups, given, best, simulations_);
  }

  bool should_simulate(const Design& design, Censoring censoring) const {
    if (options_.intervals == "likelihood-ratio") return false;
    const bool insisting = options_.intervals == "simulation";
    std::string obstacle;
    if (censoring != Censoring::at_last_failure)
      obstacle = "is not exact unless all survivors lie at their group's last failure";
    if (options_.aster_fixed_scale)
      obstacle = "does not apply to Code_Aster's formula, which changes with the unit";
    if (total_failures(design) >
        (insisting || options_.replicates ? max_simulated_size : quick_to_simulate)) {
      obstacle = fmt::format("takes at most {} failures", max_simulated_size);
    }
    if (distinct_groups(design.groups).size() > max_distinct_groups) {
      obstacle = fmt::format("takes groups of at most {} different sizes", max_distinct_groups);
    }
    if (insisting && !obstacle.empty()) fail("the simulation {}; use --intervals likelihood-ratio", obstacle);
    return obstacle.empty();
  }

  /// Enough that 500 replicates lie beyond each bound. Groups fitted apart share the effort.
  std::uint64_t replicates_for(const Design& design) const {
    const auto least = static_cast<std::uint64_t>(std::round(1000 / (1 - options_.confidence)));
    const double fits = options_.apart ? static_cast<double>(sample_.groups.size()) : 1;
    return options_.replicates.value_or(
        affordable_replicates(design, 1e8 / fits, std::max<std::uint64_t>(least, 20'000)));
  }

  /// `place` is the group's among those of `found`.
  void add_group(const PointEstimate& found, std::size_t place, const Bounds& bounds,
                 const char* interval_method) {
    const std::size_t g = result_.groups.size();
    const LogGroup& group = sample_.groups[g];
    const double reference = sample_.references[g];
    const auto value_of = [&](double x) {
      const double value = std::abs(x) < 700 ? reference * std::exp(x) : std::exp(x + std::log(reference));
      return value > 0 && std::isfinite(value) ? value : NAN;
    };
    const auto bounded = [&](std::size_t level, double y) {
      const Range range = bounds.values.empty() ? Range() : bounds.values[place][level];
      return Bounded{value_of(found.log_scales[place] + y / found.shape), value_of(range.low),
                     value_of(range.high)};
    };
    GroupFit fit{.name = group.name,
                 .specimens = static_cast<std::uint64_t>(specimens_in(group)),
                 .failures = static_cast<std::uint64_t>(failures_in(group)),
                 .shape = {found.shape, bounds.shape.low, bounds.shape.high},
                 .unbiased_shape = bounds.unbiased_shape,
                 .scale = options_.fix_scale ? Bounded{*options_.fix_scale} : bounded(0, 0),
                 .interval_method = interval_method,
                 .replicates = bounds.replicates,
                 .table = std::move(sample_.tables[g])};
    if (std::isnan(fit.scale.value))
      fail<NoEstimate>("the fitted scale lies beyond the range of floating-point numbers");
    for (std::size_t k = 0; k < request_.failure_probabilities.size(); ++k) {
      const double probability = request_.failure_probabilities[k];
      const bool asked = k < options_.failure_probabilities.size();
      if (asked || inference_)
        (asked ? fit.quantiles : fit.band)
            .push_back({probability, bounded(k + 1, weibull_ordinate(probability))});
    }
    for (const Observation& each : group.observations)
      result_.log_likelihood -= each.failed ? each.count * each.x : 0;
    result_.log_likelihood -= static_cast<double>(fit.failures) * std::log(reference);
    if (inference_) add_probabilities(fit, group, found.log_scales[place]);
    result_.groups.push_back(std::move(fit));
  }

  void add_probabilities(GroupFit& fit, const LogGroup& group, double log_scale) const {
    const core::Position position = is_regression(estimator_) ? estimator_.position : core::Position::median;
    const std::vector<Ranks> ranks = adjusted_ranks(group);
    for (std::size_t i = 0; i < ranks.size(); ++i) {
      const Observation& each = group.observations[i];
      const double middle = ranks[i].first + ranks[i].step * (each.count - 1) / 2;
      fit.table[i].empirical_probability =
          each.failed ? plotting_position(position, middle, static_cast<double>(fit.specimens)) : NAN;
      fit.table[i].fitted_probability = -std::expm1(-std::exp(fit.shape.value * (each.x - log_scale)));
    }
  }

  const FitOptions& options_;
  core::Estimator estimator_;
  Simulations simulations_;
  bool inference_;
  PreparedSample sample_;
  Given given_;
  BoundsRequest request_;
  FitResult result_;
};

}  // namespace

FitResult fit(const Sample& sample, const FitOptions& options) {
  validate(options);
  return Fitter(sample, options).run();
}

}  // namespace weibullkit
