// The log-likelihood of a sample, and the bounds and tests that compare its values.
#pragma once

#include "weibull/bounds.hpp"
#include "weibull/estimate.hpp"

namespace weibullkit {

/// Of the logarithms of the values: that of the values is less by Σ ln(value) over the failures.
double log_likelihood(std::span<const LogGroup> groups, const PointEstimate& at);

/// The extremes of each quantity over the parameters whose log-likelihood is within χ²/2 of its maximum
/// `best`.
Bounds likelihood_ratio_bounds(std::span<const LogGroup> groups, const Given& given,
                               const PointEstimate& best, const BoundsRequest& request);

double chi_squared_tail(double statistic, double degrees_of_freedom);
double normal_quantile(double probability);

}  // namespace weibullkit
