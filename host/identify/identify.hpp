// The search and the single evaluation, for a problem whose model this folder can run. The public functions
// are in solvers/notched_identify.cpp, which first gives notched bars their solver.
#pragma once

#include "weibullkit/identify.hpp"

namespace weibullkit {

IdentifyResult search_parameters(const IdentifyProblem& problem, const Progress& progress);
ProblemEvaluation evaluate_at_start(const IdentifyProblem& problem, bool derivatives,
                                    const Progress& progress);

}  // namespace weibullkit
