// The report of `tensile`.
#pragma once

#include <vector>

#include "input/tensile/tensile.hpp"
#include "report/document.hpp"
#include "tensile/material_cards.hpp"

namespace weibullkit::report {

Document describe(const TensileFile& file, const tensile::Options& options, const tensile::Result& result,
                  const tensile::CardOptions& cards);

std::vector<Figure> tensile_figures(const tensile::Result& result);

}  // namespace weibullkit::report
