#include "weibull/laws/checking_jobs.hpp"

#include "weibull/laws/fit_law.hpp"
#include "weibull/laws/law_jobs.hpp"
#include "weibull/laws/quantities.hpp"

namespace weibullkit {
namespace {

constexpr std::uint64_t law_checking_seed = 0x123456789ABCDEF;

/// Evenly spaced quantiles of a Weibull law with a threshold.
std::vector<double> spaced_values(int count, double shape, double scale, double threshold = 0) {
  std::vector<double> values;
  values.reserve(count);
  for (int i = 0; i < count; ++i)
    values.push_back(threshold + scale * std::pow(-std::log((i + 0.5) / count), 1 / shape));
  return values;
}

engine::Job checking_interval_job(const LawSample& sample, const FailureLaw& law) {
  const LawQuantities of(sample, law);
  std::vector<core::LawConstraint> held;
  for (const LawQuantity& quantity : {of.scale(0), of.quantile(0.2, 0)})
    held.push_back(quantity.held(quantity.estimate));
  return interval_job(sample, law, held, law_checking_seed);
}

}  // namespace

std::vector<engine::Job> law_checking_jobs() {
  const LawSample stepped = law_sample(tabulated_groups({.values = {2, 3, 4, 4, 2.5, 3.5, 4.5, 5},
                                                         .failed = {1, 1, 1, 0, 1, 1, 1, 0},
                                                         .counts = {2, 3, 3, 2, 2, 2, 2, 1},
                                                         .groups = {0, 0, 0, 0, 1, 1, 1, 1},
                                                         .group_names = {"a", "b"},
                                                         .lower = {0, 2, 3, 4, 2.5, 3.5, 4.5, 5}}));
  const FailureLaw of_steps = estimate_weibull(stepped);
  const LawSample raised = law_sample(tabulated_groups({spaced_values(24, 3, 1, 1)}));

  Sample two{spaced_values(12, 10, 1)};
  for (const double value : spaced_values(12, 20, 2)) two.values.push_back(value);
  const LawSample mixed = law_sample(tabulated_groups(two));

  Sample flawed{.values = spaced_values(18, 4, 1), .origin_names = {"a", "b"}};
  for (int i = 0; i < 18; ++i) flawed.origins.push_back(i == 7 ? -1 : i % 2);
  const LawSample labelled = law_sample(tabulated_groups(flawed), flawed.origin_names);

  return {checking_interval_job(stepped, of_steps),
          comparison_job(stepped, of_steps, rival_law(core::LawKind::normal, stepped, of_steps), 0,
                         law_checking_seed),
          checking_interval_job(raised, estimate_threshold(raised, estimate_weibull(raised, 3))),
          checking_interval_job(raised, estimate_threshold(raised, estimate_weibull(raised))),
          checking_interval_job(
              mixed, estimate_hidden_populations(core::LawKind::mixture, mixed, estimate_weibull(mixed))),
          checking_interval_job(labelled, estimate_origins(labelled, estimate_weibull(labelled)))};
}

}  // namespace weibullkit
