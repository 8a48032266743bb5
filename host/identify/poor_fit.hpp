// Whether the model follows the curves well enough to be used, and if not, why.
#pragma once

#include "identify/search.hpp"

namespace weibullkit {

/// Sets `result.poor_fit`, and warns with the likely cause. `result` must hold the fitted curves.
void judge_fit(const IdentifyProblem& problem, bool stopped_short, const Progress& progress,
               IdentifyResult& result);

}  // namespace weibullkit
