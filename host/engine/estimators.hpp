// The estimators' names, plotting positions and weights.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/estimator.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// An InputError that lists the names if this one is unknown.
core::Estimator estimator_named(std::string_view name);
/// The same, but refuses those that the Beremin calibration lacks.
core::Estimator calibration_estimator(std::string_view name);
/// The list, with "all" and "every" replaced by the estimators that they stand for.
std::vector<std::string> spell_out(const std::vector<std::string>& names);
/// Whether it fits a line through plotting positions.
bool is_regression(const core::Estimator& estimator);
/// Whether the law of estimated ÷ true shape changes with the true shape.
bool depends_on_shape(const core::Estimator& estimator);

/// The failure probability given to `rank` (from 1; Johnson's adjusted ranks are not whole) among n.
double plotting_position(core::Position position, double rank, double n);
/// Y = ln(-ln(1 - P))
double weibull_ordinate(double probability);
double regression_weight(core::Weighting weighting, double probability);
/// ln Γ(x) for x > 0. std::lgamma writes a global, and so is not safe in threads.
double log_gamma(double x);

/// Refuses, with the reason, a combination that has no meaning.
void require_meaning(const core::Estimator& estimator, core::Fixed fixed, std::size_t groups, bool survivors,
                     const Truth& truth = {});

}  // namespace weibullkit
