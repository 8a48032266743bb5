// Which law fits a sample best, and whether two batches have the same one.
#pragma once

#include "weibull/laws/law_sample.hpp"
#include "weibull/simulations.hpp"

namespace weibullkit {

/// By rising AIC; those without an estimate come last. `groups` is as fit_law() takes it.
std::vector<ComparedLaw> compare_laws(std::span<const GroupFit> groups, const FitOptions& options,
                                      Simulations& simulations);

/// Sets the ratio of scales and the test of one law, in a result with two groups and their tables.
void compare_batches(FitResult& result, const FitOptions& options, Simulations& simulations);

}  // namespace weibullkit
