#include "identify/identify.hpp"

#include <algorithm>

#include "identify/check.hpp"
#include "identify/diagnostics.hpp"
#include "identify/sampler.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

IdentifyResult summarise(const Objective& objective, const SearchOutcome& outcome) {
  const IdentifyProblem& problem = objective.problem();
  const LeastSquaresFit& fit = outcome.fit;
  const std::size_t count = problem.parameters.size();
  IdentifyResult result{.correlations = {count, std::vector<std::optional<double>>(count)},
                        .converged = fit.converged(),
                        .stop_reason = name_of(fit.reason),
                        .iterations = fit.iterations(),
                        .evaluations = fit.evaluations,
                        .cost = fit.best.cost,
                        .history = fit.history,
                        .curves = objective.curves(fit.best.residuals),
                        .warnings = problem.warnings};
  const Vector values = objective.all_parameters(fit.best.x);
  for (std::size_t j = 0; j < count; ++j) {
    result.parameters.push_back(
        {problem.parameters[j].name, values[j], std::ranges::count(objective.free(), j) == 0});
  }
  for (SearchIteration& iteration : result.history)
    iteration.parameters = objective.all_parameters(iteration.parameters);
  if (outcome.abandoned_cost) {
    result.warnings.push_back(
        fmt::format("from the given start, {} ended at a cost of {:.4g}; the result comes from another "
                    "start, which reached {:.4g}",
                    problem.options.method, *outcome.abandoned_cost, fit.best.cost));
  }
  return result;
}

void add_iteration_curves(const Objective& objective, const LeastSquaresFit& fit, IdentifyResult& result) {
  std::vector<Vector> points;
  points.reserve(fit.history.size());
  for (const SearchIteration& iteration : fit.history) points.push_back(iteration.parameters);
  for (const Vector& residuals : objective.least_squares().evaluate_many(points)) {
    std::vector<FittedCurve> curves = objective.curves(residuals);
    for (std::size_t k = 0; k < curves.size(); ++k)
      result.curves[k].by_iteration.push_back(std::move(curves[k].computed));
  }
}

/// Runs `action`, adding the model's own reason to a failure that the optimiser knows only as a NaN.
template <class Action>
auto explaining_failure(const Objective& objective, const Action& action) {
  try {
    return action();
  } catch (const ModelFailure& failure) {
    if (objective.runner().runs() == 1 || objective.runner().failures() == 0) throw;
    fail<ModelFailure>("{}. It last failed {}", failure.what(), objective.runner().last_failure());
  }
}

void warn_of_failures(const Objective& objective, std::vector<std::string>& warnings) {
  const Runner& runner = objective.runner();
  // For a built-in law, failures are only trials of impossible values.
  if (runner.failures() == 0 || !objective.problem().model) return;
  warnings.push_back(
      fmt::format("{} of {} runs of the model failed, and their points were avoided. The first was {}",
                  runner.failures(), runner.runs(), runner.first_failure()));
}

}  // namespace

IdentifyResult search_parameters(const IdentifyProblem& problem, const Progress& progress) {
  check_problem(problem);
  Objective objective(problem, progress);
  if (objective.free().empty())
    fail("every parameter is fixed; free one by writing NAME = {{ start = VALUE }}");
  const SearchOutcome outcome = explaining_failure(objective, [&] { return search(objective); });
  IdentifyResult result = summarise(objective, outcome);
  try {
    diagnose(objective, outcome, progress, result);
  } catch (const ModelFailure& failure) {
    result.warnings.push_back(fmt::format("the result could not be checked: {}", failure.what()));
    result.stop_reason = result.converged ? name_of(StopReason::stalled) : result.stop_reason;
    result.converged = false;
  }
  if (problem.options.keep_iteration_curves) add_iteration_curves(objective, outcome.fit, result);
  warn_of_failures(objective, result.warnings);
  result.check_evaluations += objective.runner().runs() - result.evaluations;
  return result;
}

ProblemEvaluation evaluate_at_start(const IdentifyProblem& problem, bool derivatives,
                                    const Progress& progress) {
  check_problem(problem);
  Objective objective(problem, progress);
  const LeastSquaresProblem& least_squares = objective.least_squares();
  Sampler sampler(least_squares);
  SearchPoint sample = sampler.at_start(starting_point(least_squares), derivatives);
  ProblemEvaluation evaluation{.cost = sample.cost,
                               .curves = objective.curves(sample.residuals),
                               .residuals = sample.residuals,
                               .warnings = problem.warnings};
  for (const ModelParameter& parameter : least_squares.parameters)
    evaluation.free_parameters.push_back(parameter.name);
  if (!derivatives || sample.x.empty()) return evaluation;
  explaining_failure(objective, [&] { sampler.add_jacobian(sample); });
  evaluation.gradient = cost_gradient(sample);
  const std::size_t rows = sample.residuals.size();
  evaluation.jacobian.assign(rows, Vector(sample.x.size()));
  for (std::size_t k = 0; k < sample.jacobian.size(); ++k)
    evaluation.jacobian[k % rows][k / rows] = sample.jacobian[k];
  warn_of_failures(objective, evaluation.warnings);
  return evaluation;
}

}  // namespace weibullkit
