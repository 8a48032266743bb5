// The hardening law that an identification found, for other programs to use.
#pragma once

#include "report/document.hpp"
#include "tensile/material_cards.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit::report {

/// Adds the member "law" and the material cards, as `tensile` has them. The member is null, and there are no
/// cards, unless the search converged on a built-in law that fits. The problem's Poisson's ratio overrules
/// that of `cards`.
void add_fitted_law(Document& document, const IdentifyProblem& problem, const IdentifyResult& result,
                    tensile::CardOptions cards);

}  // namespace weibullkit::report
