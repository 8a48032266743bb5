// The search for the number of specimens, which the plans of samples and of campaigns share.
#pragma once

#include <functional>

#include "weibull/simulations.hpp"
#include "weibullkit/plan.hpp"

namespace weibullkit {

/// For the program and Python: a truth that is not Weibull's, with no precision asked for, asks for 80%
/// power.
void choose_plan_question(PlanOptions& options, bool precision_given);

/// The true shape that a plan simulates.
double planned_shape(const PlanOptions& options);

/// Checks the wanted error and confidence, and that the replicates can resolve them.
void validate_plan_target(const PlanOptions& options);

/// The smallest n from `least` to `most` whose error, which falls roughly as 1/√n, is at most `within`.
PlanResult smallest_size(double within, std::uint64_t least, std::uint64_t most,
                         const std::function<PlanTrial(std::uint64_t n)>& trial_of);

/// The error e for which `share_within(e)`, which rises with e, reaches `confidence`; infinite if it never
/// does.
PlanTrial error_at_confidence(std::uint64_t n, std::uint64_t replicates, double confidence,
                              const std::function<double(double error)>& share_within);

}  // namespace weibullkit
