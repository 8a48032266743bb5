// What `identify` has to say.
#pragma once

#include "report/document.hpp"
#include "tensile/material_cards.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit::report {

/// Without the figures, which cost time on long curves: see figures.hpp.
Document describe(const IdentifyProblem& problem, const IdentifyResult& result,
                  const tensile::CardOptions& cards = {});
Document describe(const IdentifyProblem& problem, const ProblemEvaluation& evaluation);

/// Why the search ended, in words.
std::string stop_explanation(const IdentifyResult& result);

}  // namespace weibullkit::report
