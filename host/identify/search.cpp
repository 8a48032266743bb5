#include "identify/search.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "identify/nlopt_search.hpp"
#include "identify/sampler.hpp"

namespace weibullkit {
namespace {

/// What is left of the limits after `fit`.
StoppingRules remaining(StoppingRules rules, const LeastSquaresFit& fit) {
  rules.max_iterations -= fit.iterations();
  rules.max_evaluations -= fit.evaluations;
  return rules;
}

/// Carries on from the end of `fit` with Levenberg-Marquardt.
void continue_locally(const LeastSquaresProblem& problem, const StoppingRules& rules, LeastSquaresFit& fit) {
  if (fit.evaluations >= rules.max_evaluations) {
    fit.reason = StopReason::max_evaluations;
    return;
  }
  LeastSquaresFit more = levenberg_marquardt(problem, remaining(rules, fit), fit.best.x);
  for (SearchIteration& iteration : std::span(more.history).subspan(1)) {
    iteration.evaluations += fit.evaluations;
    fit.history.push_back(std::move(iteration));
  }
  fit = {std::move(more.best), more.reason, fit.evaluations + more.evaluations, std::move(fit.history)};
}

/// A short global search, which counts as one iteration, then a local one.
LeastSquaresFit hybrid(const LeastSquaresProblem& problem, const IdentifyOptions& options) {
  const int budget = 60 * (static_cast<int>(problem.parameters.size()) + 1);
  const StoppingRules brief = {
      .step_tolerance = 1e-3,
      .max_iterations = options.stop.max_iterations > 0 ? budget : 0,
      .max_evaluations = std::min(budget, (options.stop.max_evaluations - 1) / 2 + 1)};
  LeastSquaresFit fit = nlopt_search(problem, NloptMethod::global, brief, options.seed);
  if (fit.iterations() > 0) fit.history = {fit.history.front(), {fit.evaluations, fit.best.cost, fit.best.x}};
  continue_locally(problem, options.stop, fit);
  return fit;
}

LeastSquaresFit run_method(const LeastSquaresProblem& problem, const IdentifyOptions& options) {
  if (options.method == "lm") return levenberg_marquardt(problem, options.stop);
  if (options.method == "hybrid") return hybrid(problem, options);
  const NloptMethod method = options.method == "bfgs"      ? NloptMethod::bfgs
                             : options.method == "simplex" ? NloptMethod::simplex
                                                           : NloptMethod::global;
  return nlopt_search(problem, method, options.stop, options.seed);
}

/// Steps and tolerances are relative to a parameter's start when it ends far below that. Takes the answer for
/// the start of such parameters, unless it is as good as 0. False if there is none.
bool rescale(LeastSquaresProblem& problem, const Vector& x) {
  bool changed = false;
  for (std::size_t j = 0; j < x.size(); ++j) {
    double& start = problem.parameters[j].start;
    if (std::abs(x[j]) >= 1e-3 * std::abs(start) || std::abs(x[j]) <= 1e-8 * std::abs(start)) continue;
    start = x[j];
    changed = true;
  }
  return changed;
}

/// Anywhere between finite bounds, or else within a factor of 30 of the start. Every third point lies near
/// the best one instead, where minima made by single measured points crowd.
Vector random_start(const LeastSquaresProblem& problem, const Vector& best, bool near, std::mt19937& random) {
  Vector x;
  for (const ModelParameter& parameter : problem.parameters) {
    const double share = static_cast<double>(random()) / std::mt19937::max();
    const double centre = near ? best[x.size()] : parameter.start;
    double value =
        centre == 0 ? share * magnitude(parameter, 0) : centre * std::pow(near ? 2 : 30, 2 * share - 1);
    if (!near && std::isfinite(parameter.max - parameter.min)) value = between_bounds(parameter, share);
    x.push_back(std::clamp(value, parameter.min, parameter.max));
  }
  return x;
}

/// Many residuals that look like noise, around a point where every parameter matters, leave no room for a
/// much lower minimum.
bool is_convincing(const LeastSquaresProblem& problem, const SearchPoint& point) {
  if (point.residuals.size() < 1000) return false;
  for (std::size_t j = 0; j < point.x.size(); ++j) {
    if (*active_bound(problem.parameters[j], point.x[j]) != '\0') return false;
  }
  const Uncertainty uncertainty = estimate_uncertainty(problem, point);
  // A few huge residuals would hide a pattern in the rest.
  const bool evenly_spread = std::pow(largest_magnitude(point.residuals), 2) < 0.1 * point.cost;
  return evenly_spread && uncertainty.null_directions.empty() && uncertainty.serial_correlation == 0;
}

/// A better start's whole descent counts as one iteration.
void adopt(LeastSquaresFit better, SearchOutcome& outcome) {
  LeastSquaresFit& fit = outcome.fit;
  if (better.best.cost < 0.9 * fit.best.cost && !outcome.abandoned_cost)
    outcome.abandoned_cost = fit.best.cost;
  outcome.rivals.push_back({.x = fit.best.x, .cost = fit.best.cost});
  fit.evaluations += better.evaluations;
  fit.reason = better.reason;
  fit.best = std::move(better.best);
  fit.history.push_back({fit.evaluations, fit.best.cost, fit.best.x});
}

void try_other_starts(const Objective& objective, SearchOutcome& outcome) {
  const IdentifyOptions& options = objective.problem().options;
  const int restarts = options.restarts.value_or(objective.problem().model ? 0 : 12);
  if (restarts == 0 || (!options.restarts && is_convincing(outcome.problem, outcome.fit.best))) return;
  const LeastSquaresFit& fit = outcome.fit;
  std::mt19937 random(options.seed);
  int confirmations = 0;
  for (int restart = 0; restart < restarts && confirmations < 3 && !objective.is_exact(fit.best); ++restart) {
    StoppingRules rules = options.stop;
    rules.max_evaluations -= objective.runner().runs();
    rules.max_iterations = 200;
    if (rules.max_evaluations < 1 || fit.iterations() >= options.stop.max_iterations) return;
    const bool near = restart % 3 == 2;
    LeastSquaresFit other;
    try {
      other = levenberg_marquardt(outcome.problem, rules,
                                  random_start(outcome.problem, fit.best.x, near, random));
    } catch (const ModelFailure&) {
      continue;  // The runner has counted the failure.
    }
    if (other.best.cost < (1 - 1e-6) * fit.best.cost) {
      if (!other.converged()) other.reason = StopReason::stalled;
      adopt(std::move(other), outcome);
      confirmations = 0;
    } else if (relative_change(outcome.problem.parameters, fit.best.x, other.best.x) < 1e-3) {
      confirmations += near ? 0 : 1;
    } else {
      outcome.rivals.push_back({.x = other.best.x, .cost = other.best.cost});
    }
  }
}

}  // namespace

SearchOutcome search(const Objective& objective) {
  const IdentifyOptions& options = objective.problem().options;
  SearchOutcome outcome{objective.least_squares(), run_method(objective.least_squares(), options)};
  if (stopped_early(outcome.fit, options.stop)) return outcome;
  try_other_starts(objective, outcome);
  if (rescale(outcome.problem, outcome.fit.best.x))
    continue_locally(outcome.problem, options.stop, outcome.fit);
  return outcome;
}

bool is_loose_rule(const std::string& reason, const StoppingRules& rules) {
  return (reason == name_of(StopReason::cost) && rules.cost_tolerance > 1e-12) ||
         (reason == name_of(StopReason::gradient) && rules.gradient_tolerance > 1e-4) ||
         (reason == name_of(StopReason::step) && rules.step_tolerance > 1e-5);
}

bool stopped_early(const LeastSquaresFit& fit, const StoppingRules& rules) {
  if (!fit.converged()) return fit.reason != StopReason::stalled;
  return is_loose_rule(name_of(fit.reason), rules) && (fit.reason != StopReason::cost || fit.best.cost > 0);
}

const char* active_bound(const ModelParameter& parameter, double value) {
  const double near = 1e-8 * magnitude(parameter, value);
  if (value - parameter.min <= near) return "min";
  return parameter.max - value <= near ? "max" : "";
}

}  // namespace weibullkit
