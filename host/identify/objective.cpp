#include "identify/objective.hpp"

#include <algorithm>
#include <cmath>

#include "identify/check.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

std::vector<ModelParameter> with_physical_bounds(const IdentifyProblem& problem) {
  std::vector<ModelParameter> parameters = problem.parameters;
  if (!fits_built_in_law(problem)) return parameters;
  const LawBinding law(problem);
  for (std::size_t k = 0; k < law.positions().size(); ++k) {
    ModelParameter& parameter = parameters[law.positions()[k]];
    if (parameter.min <= 0) parameter.min = law.expected()[k].may_be_zero ? 0 : 1e-9 * parameter.start;
    if (law.expected()[k].is_share) parameter.max = std::min(parameter.max, 1.0);
  }
  return parameters;
}

}  // namespace

Objective::Objective(const IdentifyProblem& problem, Progress progress)
    : problem_(problem), runner_(problem, std::move(progress)) {
  const std::vector<ModelParameter> parameters = with_physical_bounds(problem);
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    if (parameters[j].fixed || parameters[j].min == parameters[j].max) continue;
    free_.push_back(j);
    least_squares_.parameters.push_back(parameters[j]);
  }
  for (const MeasuredCurve& curve : problem.curves) {
    const bool by_point = curve.scale == "point";
    const double largest = largest_magnitude(curve.values);
    for (const double value : curve.values) {
      const double divisor = by_point ? value : largest;
      if (divisor != 0 && std::abs(divisor) < 1e-100) {
        fail("curve '{}' holds {}, too small to divide a residual; write 0, or set scale = \"max\"",
             curve.name, value);
      }
      measured_.push_back(value);
      factors_.push_back(divisor == 0 ? curve.weight : curve.weight / divisor);
    }
  }
  least_squares_.residual_count = measured_.size();
  least_squares_.has_jacobian = is_material_point(problem);
  if (problem.model) least_squares_.difference_step = 1e-3;
  if (problem.options.difference_step > 0) least_squares_.difference_step = problem.options.difference_step;
  least_squares_.evaluate = std::bind_front(&Objective::evaluate, this);
  least_squares_.evaluate_many = std::bind_front(&Objective::evaluate_many, this);
}

Vector Objective::all_parameters(std::span<const double> x) const {
  Vector values = starts_of(problem_.parameters);
  for (std::size_t j = 0; j < x.size(); ++j) values[free_[j]] = x[j];
  return values;
}

std::vector<FittedCurve> Objective::curves(const Vector& residuals) const {
  std::vector<FittedCurve> curves;
  std::size_t i = 0;
  for (const MeasuredCurve& measured : problem_.curves) {
    FittedCurve& curve = curves.emplace_back(FittedCurve{measured});
    for (const double value : measured.values) {
      // Undoing the residual must give an exact 0 back where the model gave one.
      curve.computed.push_back(residuals[i] == factors_[i] * value ? 0 : value - residuals[i] / factors_[i]);
      curve.residuals.push_back(residuals[i++] + 0.0);  // Adding 0 turns -0 into 0.
    }
  }
  return curves;
}

bool Objective::is_exact(const SearchPoint& sample) const {
  auto residual = sample.residuals.begin();
  for (const MeasuredCurve& curve : problem_.curves) {
    const auto end = residual + std::ssize(curve.values);
    if (std::any_of(residual, end, [&](double r) { return std::abs(r) > 2e-5 * curve.weight; })) return false;
    residual = end;
  }
  return true;
}

void Objective::fill_residuals(const ModelRun& run, std::span<double> residuals) const {
  if (!run.failure.empty()) std::ranges::fill(residuals, NAN);
  for (std::size_t i = 0; i < run.values.size(); ++i)
    residuals[i] = factors_[i] * (measured_[i] - run.values[i]);
}

void Objective::evaluate(std::span<const double> x, std::span<double> residuals, std::span<double> jacobian) {
  const ModelRun run = std::move(runner_.run({all_parameters(x)}, !jacobian.empty()).front());
  if (!run.failure.empty() && runner_.runs() == 1) {
    fail<ModelFailure>("the model failed at the start, {}", runner_.last_failure());
  }
  fill_residuals(run, residuals);
  const std::size_t rows = residuals.size();
  for (std::size_t j = 0; j < x.size() && !run.derivatives.empty(); ++j) {
    for (std::size_t i = 0; i < rows; ++i)
      jacobian[j * rows + i] = -factors_[i] * run.derivatives[free_[j] * rows + i];
  }
}

std::vector<Vector> Objective::evaluate_many(const std::vector<Vector>& points) {
  std::vector<Vector> complete;
  complete.reserve(points.size());
  for (const Vector& x : points) complete.push_back(all_parameters(x));
  std::vector<Vector> residuals;
  for (const ModelRun& run : runner_.run(complete, false))
    fill_residuals(run, residuals.emplace_back(measured_.size()));
  return residuals;
}

double largest_magnitude(const Vector& values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

}  // namespace weibullkit
