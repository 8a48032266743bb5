// The fit of one Weibull law to exact values and survivors, by any estimator.
#pragma once

#include "weibull/simulations.hpp"
#include "weibullkit/fit.hpp"

namespace weibullkit {

FitResult fit_plain(const Sample& sample, const FitOptions& options, Simulations& simulations);

}  // namespace weibullkit
