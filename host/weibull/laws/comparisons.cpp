#include "weibull/laws/comparisons.hpp"

#include <algorithm>
#include <array>

#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "weibull/bounds.hpp"
#include "weibull/laws/law_bounds.hpp"
#include "weibull/laws/law_jobs.hpp"
#include "weibull/likelihood_ratio.hpp"

namespace weibullkit {
namespace {

constexpr double max_compared_specimens = 10'000;

std::uint64_t test_replicates(double cost, const FitOptions& options) {
  const auto affordable =
      static_cast<std::uint64_t>(std::clamp(std::floor(5e5 / cost), 2.0, 100.0)) * 100 - 1;
  return std::min<std::uint64_t>(options.replicates.value_or(affordable), 20'000);
}

/// Among the samples in which the rival has an estimate, if `given_an_estimate`.
HypothesisTest simulated_test(const LawSample& sample, const FailureLaw& law, const RivalLaw& rival,
                              double gain, bool given_an_estimate, const FitOptions& options,
                              Simulations& simulations) {
  const std::uint64_t replicates =
      test_replicates(law_cost(sample, rival.law, rival.starts.size() + 1), options);
  const engine::Distribution gains =
      simulations.run(comparison_job(sample, law, rival, gain, simulations.seed()), replicates).front();
  const auto count = static_cast<double>(gains.count());
  const double left_out = given_an_estimate ? gains.share_below(-1) : 0;
  // Coarse intervals give many samples the very same gain, and these count as no smaller.
  const double as_large = 1 - gains.share_below(gain - 1.0 / 256);
  return {gain, std::min((count * as_large + 1) / (count * (1 - left_out) + 1), 1.0),
          fmt::format("{} simulated samples", replicates)};
}

std::vector<FailureQuantile> compared_values(const LawSample& sample, const FailureLaw& law, int group,
                                             std::span<const double> probabilities) {
  std::vector<FailureQuantile> values;
  for (const double probability : probabilities) {
    // A normal law's value may be negative.
    const double value = law.layout.kind == core::LawKind::normal
                             ? 1 + law.limits[group].centre +
                                   (normal_quantile(probability) - law.theta[group]) / law.theta.back()
                             : std::exp(law.log_quantile(weibull_ordinate(probability), group));
    values.push_back({probability, {sample.reference * value}});
  }
  return values;
}

FailureLaw estimate_rival(core::LawKind kind, const LawSample& sample, const FailureLaw& plain) {
  if (kind == core::LawKind::threshold) return estimate_threshold(sample, plain);
  return core::has_populations(kind) ? estimate_hidden_populations(kind, sample, plain)
                                     : estimate_gaussian(kind, sample, plain);
}

/// Zou and Donner's combination of two independent intervals, on the scale of their logarithms.
Bounded ratio_of_independent(const Bounded& over, const Bounded& under) {
  const double ratio = over.value / under.value;
  return {ratio,
          ratio / std::exp(std::hypot(std::log(over.value / over.low), std::log(under.high / under.value))),
          ratio * std::exp(std::hypot(std::log(over.high / over.value), std::log(under.value / under.low)))};
}

HypothesisTest same_law_test(std::span<const GroupFit> groups, const LawSample& sample,
                             const FitOptions& options, Simulations& simulations) {
  double apart = 0;
  try {
    for (std::size_t g = 0; g < 2; ++g)
      apart += estimate_weibull(law_sample(groups.subspan(g, 1)), options.fix_shape).log_likelihood;
  } catch (const NoEstimate&) {
    return {.method = "a group has too few distinct failures for a law of its own"};
  }
  LawSample pooled = sample;
  pooled.groups = {""};
  for (LawEntry& entry : pooled.entries) entry.group = 0;
  const FailureLaw one = estimate_weibull(pooled, options.fix_shape);
  const double gain = std::max(2 * (apart - one.log_likelihood), 0.0);
  if (sample.specimens > max_compared_specimens || sample.failures > 1000)
    return {gain, chi_squared_tail(gain, options.fix_shape ? 1 : 2), "chi-squared"};
  RivalLaw two{FailureLaw(core::LawKind::weibull, 2, 2), {{{0, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 1, 1}}}};
  two.law.limits = {one.limits[0], one.limits[0], one.limits[1], one.limits[1]};
  return simulated_test(sample, one, two, gain, true, options, simulations);
}

}  // namespace

std::vector<ComparedLaw> compare_laws(std::span<const GroupFit> groups, const FitOptions& options,
                                      Simulations& simulations) {
  using Kind = core::LawKind;
  const LawSample sample = law_sample(groups);
  const FailureLaw plain = estimate_weibull(sample);
  int weakest = 0;
  for (int g = 1; g < sample.group_count(); ++g)
    weakest = plain.log_scale(g) < plain.log_scale(weakest) ? g : weakest;
  const auto described = [&](const char* name, const FailureLaw& law) {
    const double log_likelihood = law.log_likelihood + sample.log_jacobian;
    return ComparedLaw{.name = name,
                       .parameters = law.free_parameters(),
                       .log_likelihood = log_likelihood,
                       .aic = 2 * (law.free_parameters() - log_likelihood),
                       .quantiles = compared_values(sample, law, weakest, options.failure_probabilities),
                       .curve = compared_values(sample, law, weakest, curve_probabilities())};
  };
  std::vector<ComparedLaw> laws = {described("weibull", plain)};
  for (const auto& [name, kind] :
       {std::pair{"threshold", Kind::threshold}, std::pair{"mixture", Kind::mixture},
        std::pair{"competing", Kind::competing}, std::pair{"lognormal", Kind::lognormal},
        std::pair{"normal", Kind::normal}}) {
    if (core::has_populations(kind) && (groups.size() > 1 || (kind == Kind::competing && sample.intervals)))
      continue;
    const RivalLaw rival = rival_law(kind, sample, plain);
    try {
      const FailureLaw law = estimate_rival(kind, sample, plain);
      ComparedLaw& compared = laws.emplace_back(described(name, law));
      if (kind == Kind::threshold && law.threshold() == 0) {
        compared.note = "its threshold is zero";
        if (options.intervals != "none") compared.p_value = 1;
      } else if (options.intervals != "none" && sample.specimens <= max_compared_specimens) {
        const double gain = 2 * (law.log_likelihood - plain.log_likelihood);
        compared.p_value = simulated_test(sample, plain, rival, gain, false, options, simulations).p_value;
      }
    } catch (const NoEstimate&) {
      laws.push_back({.name = name,
                      .parameters = rival.law.free_parameters(),
                      .note = core::has_populations(kind) ? "no second population was found"
                                                          : "its likelihood has no local maximum"});
    }
  }
  std::ranges::stable_sort(laws, {},
                           [](const ComparedLaw& law) { return std::isnan(law.aic) ? HUGE_VAL : law.aic; });
  return laws;
}

void compare_batches(FitResult& result, const FitOptions& options, Simulations& simulations) {
  const std::vector<GroupFit>& groups = result.groups;
  result.scale_ratio = ratio_of_independent(groups[1].scale, groups[0].scale);
  if (options.intervals == "none") return;
  const LawSample sample = law_sample(groups);
  result.same_law = same_law_test(groups, sample, options, simulations);
  if (options.apart) return;
  // The scales share the error of their shape, so their own intervals do not combine.
  const FailureLaw law = estimate_weibull(sample, options.fix_shape);
  const LawQuantity ratio = LawQuantities(sample, law).scale_ratio();
  FitOptions modest = options;
  if (modest.replicates > 20'000 || sample.specimens > max_compared_specimens) {
    modest.replicates.reset();
    if (modest.intervals == "simulation") modest.intervals = "auto";
  }
  MeasuredLaw measured(sample, law);
  const Bounded bounded =
      bounded_by(measured, law, ratio, calibrate_limits(sample, law, {ratio}, modest, simulations).limits[0]);
  result.scale_ratio = {result.scale_ratio.value, bounded.low, bounded.high};
}

}  // namespace weibullkit
