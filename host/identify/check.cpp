#include "identify/check.hpp"

#include <algorithm>
#include <cmath>

#include "identify/least_squares.hpp"
#include "plasticity/bar.hpp"
#include "plasticity/notched_mesh.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"
#include "support/threads.hpp"

namespace weibullkit {
namespace {

std::size_t position_of(const std::vector<ModelParameter>& parameters, const std::string& name) {
  return std::ranges::find(parameters, name, &ModelParameter::name) - parameters.begin();
}

void check_curve(const MeasuredCurve& curve) {
  if (curve.values.empty() || curve.time.size() != curve.values.size()) {
    fail("curve '{}' has {} times and {} values; it needs as many of each, and one at least", curve.name,
         curve.time.size(), curve.values.size());
  }
  if (!all_finite(curve.time) || !all_finite(curve.values))
    fail("curve '{}' holds a NaN or an infinity", curve.name);
  if (!(curve.weight >= 1e-30 && curve.weight <= 1e30)) {
    fail("the weight of curve '{}' must be positive (1e-30 to 1e30); got {}", curve.name, curve.weight);
  }
  choose("scale", curve.scale, residual_scales());
}

void check_notched_curve(const MeasuredCurve& curve, const NotchedBarMesh& bar) {
  check_notched_bar(bar);
  if (curve.output != "force" || curve.loading)
    fail("curve '{}' is of a notched bar, so its output must be \"force\", and it has no loading",
         curve.name);
  const auto [least, greatest] = std::ranges::minmax(curve.time);
  if (least < 0 || greatest < 1e-5 * bar.neck_diameter ||
      greatest > max_notched_reduction * bar.neck_diameter) {
    fail("curve '{}' has reductions of the diameter from {:g} to {:g}; they must lie between 0 and {:g}",
         curve.name, least, greatest, max_notched_reduction * bar.neck_diameter);
  }
}

void check_specimen(const IdentifyProblem& problem) {
  const std::vector<std::string> known = allowed_parameters(problem);
  for (const ModelParameter& parameter : problem.parameters) choose("parameter", parameter.name, known);
  check_law_at_start(problem);
  check_poisson_ratio(problem.poisson_ratio);
  if (problem.bar) check_bar_mesh(*problem.bar);
  for (const MeasuredCurve& curve : problem.curves) {
    if (curve.notched_bar) {
      check_notched_curve(curve, *curve.notched_bar);
      continue;
    }
    choose("output", curve.output, specimen_outputs());
    const StrainHistory& loading = curve.loading ? *curve.loading : problem.loading;
    check_loading(loading);
    for (const double time : curve.time) {
      if (covers(loading.time, time)) continue;
      fail("curve '{}' has a point at time {}, outside the loading ({} to {})", curve.name, time,
           loading.time.front(), loading.time.back());
    }
    if (!problem.bar) continue;
    const double steps = loading.steps > 0 ? loading.steps : static_cast<double>(curve.time.size());
    if (steps * problem.bar->radial_elements * problem.bar->axial_elements > max_loading_steps) {
      fail("the bar's elements times its steps exceed {}; use fewer, or the material point",
           max_loading_steps);
    }
  }
}

}  // namespace

const std::vector<std::string>& search_methods() {
  static const std::vector<std::string> names = {"lm", "bfgs", "simplex", "global", "hybrid"};
  return names;
}

const std::vector<std::string>& specimen_outputs() {
  static const std::vector<std::string> names = {"stress", "plastic_strain"};
  return names;
}

const std::vector<std::string>& residual_scales() {
  static const std::vector<std::string> names = {"point", "max"};
  return names;
}

std::vector<std::string> allowed_parameters(const IdentifyProblem& problem) {
  std::vector<std::string> names = {"young_modulus"};
  for (const LawParameter& parameter : law_parameters({problem.law, true, problem.table_strains})) {
    names.push_back(parameter.name);
  }
  return names;
}

bool has_notched_bar(const IdentifyProblem& problem) {
  return std::ranges::any_of(problem.curves,
                             [](const MeasuredCurve& curve) { return curve.notched_bar.has_value(); });
}

bool fits_built_in_law(const IdentifyProblem& problem) { return !problem.model || has_notched_bar(problem); }

bool is_against_strain(const MeasuredCurve& curve) {
  return curve.loading && curve.loading->time == curve.time && curve.time.front() == 1 &&
         curve.time.back() == static_cast<double>(curve.time.size());
}

void check_parameter(const ModelParameter& parameter) {
  if (!std::isfinite(parameter.start)) fail("{} must start at a finite number", parameter.name);
  if (!(parameter.min <= parameter.max)) {
    fail("{}: min ({}) must not exceed max ({})", parameter.name, parameter.min, parameter.max);
  }
  if (parameter.start < parameter.min || parameter.start > parameter.max) {
    fail("{} = {} is outside its bounds, {} to {}", parameter.name, parameter.start, parameter.min,
         parameter.max);
  }
}

void check_loading(const StrainHistory& loading) {
  if (loading.time.size() < 2 || loading.time.size() != loading.strain.size()) {
    fail("the loading has {} times and {} strains; it needs as many of each, and two at least",
         loading.time.size(), loading.strain.size());
  }
  if (!all_finite(loading.time) || !all_finite(loading.strain))
    fail("the loading holds a NaN or an infinity");
  const auto stop = std::ranges::adjacent_find(loading.time, std::greater_equal());
  if (stop != loading.time.end())
    fail("the loading's times must increase, but {} follows {}", stop[1], stop[0]);
  if (loading.steps < 0 || loading.steps > max_loading_steps) {
    fail("steps must be from 1 to {}; got {}", max_loading_steps, loading.steps);
  }
}

void check_options(const IdentifyOptions& options) {
  choose("method", options.method, search_methods());
  resolve_threads(options.threads);
  const StoppingRules& stop = options.stop;
  for (const auto& [name, value] : {std::pair("cost_tolerance", stop.cost_tolerance),
                                    std::pair("gradient_tolerance", stop.gradient_tolerance),
                                    std::pair("step_tolerance", stop.step_tolerance),
                                    std::pair("difference_step", options.difference_step)}) {
    if (!(value >= 0 && value < 1)) fail("{} must be at least 0 and below 1; got {}", name, value);
  }
  if (options.difference_step > 0 && options.difference_step < 1e-11) {
    fail("a difference_step of {} is lost in rounding; give 1e-11 or more", options.difference_step);
  }
  if (stop.max_iterations < 0) fail("max_iterations must be 0 or more; got {}", stop.max_iterations);
  if (stop.max_evaluations < 1) fail("max_evaluations must be 1 or more; got {}", stop.max_evaluations);
  if (options.restarts.value_or(0) < 0) fail("restarts must be 0 or more; got {}", *options.restarts);
}

void check_law_at_start(const IdentifyProblem& problem) {
  const std::string fault = LawBinding(problem).hardening(starts_of(problem.parameters)).fault();
  if (!fault.empty()) fail("at the start, {}", fault);
}

void check_problem(const IdentifyProblem& problem) {
  check_options(problem.options);
  if (problem.parameters.empty() || problem.parameters.size() > max_identified_parameters) {
    fail("a problem has from 1 to {} parameters; got {}", max_identified_parameters,
         problem.parameters.size());
  }
  for (const ModelParameter& parameter : problem.parameters) {
    check_parameter(parameter);
    if (&parameter != &problem.parameters[position_of(problem.parameters, parameter.name)]) {
      fail("two parameters are named '{}'", parameter.name);
    }
  }
  if (problem.curves.empty()) fail("the problem has no measured curve");
  std::ranges::for_each(problem.curves, check_curve);
  if (!problem.model) check_specimen(problem);
}

bool covers(std::span<const double> times, double time) {
  const double slack = 1e-6 * (times.back() - times.front());
  return time >= times.front() - slack && time <= times.back() + slack;
}

LawBinding::LawBinding(const IdentifyProblem& problem)
    : law_{.name = problem.law,
           .plateau = position_of(problem.parameters, "plateau_strain") < problem.parameters.size(),
           .table_strains = problem.table_strains},
      expected_(law_parameters(law_)) {
  expected_.insert(expected_.begin(), {.name = "young_modulus", .is_stress = true});
  std::vector<std::string> given;
  given.reserve(problem.parameters.size());
  for (const ModelParameter& parameter : problem.parameters) given.push_back(parameter.name);
  for (const LawParameter& parameter : expected_) {
    positions_.push_back(position_of(problem.parameters, parameter.name));
    if (positions_.back() == given.size()) {
      fail("the {} law needs the parameter {}, which is not among: {}", law_.name, parameter.name,
           join(given));
    }
  }
}

Hardening LawBinding::hardening(std::span<const double> parameters) const {
  std::vector<double> values;
  for (const std::size_t position : std::span(positions_).subspan(1)) values.push_back(parameters[position]);
  return {law_, values, parameters[positions_.front()]};
}

std::string describe_point(const std::vector<ModelParameter>& parameters, std::span<const double> values) {
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (std::size_t j = 0; j < values.size(); ++j)
    parts.push_back(fmt::format("{} = {:.8g}", parameters[j].name, values[j]));
  return join(parts);
}

std::vector<double> starts_of(const std::vector<ModelParameter>& parameters) {
  std::vector<double> starts(parameters.size());
  std::ranges::transform(parameters, starts.begin(), &ModelParameter::start);
  return starts;
}

}  // namespace weibullkit
