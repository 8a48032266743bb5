// Warnings about the problem itself: units, scaling and coarse steps.
#pragma once

#include "identify/search.hpp"

namespace weibullkit {

/// For each free parameter, how far it would move if residuals were divided by the computed values in place
/// of the measured ones, whose noise biases the fit. `point` must hold its Jacobian.
Vector scaling_bias(const LeastSquaresProblem& problem, const SearchPoint& point,
                    const std::vector<FittedCurve>& curves);

void warn_of_percent_strain(const IdentifyProblem& problem, std::span<const double> parameters,
                            IdentifyResult& result);
/// Fits again without the loading's steps, and warns if that moves a parameter by more than its error.
void warn_of_coarse_steps(const Objective& objective, const SearchPoint& minimum, const Progress& progress,
                          IdentifyResult& result);

}  // namespace weibullkit
