// What calibrate and predict show of the notched bars that weibullkit meshed and solved itself.
#pragma once

#include <vector>

#include "report/document.hpp"
#include "weibullkit/calibrate.hpp"

namespace weibullkit::report {

/// Adds their table, the member "notched_bars", their decks, and figures of their flow curves, their forces
/// and where their risk lies. Nothing if the campaign has no such bar.
void add_notched_bars(Document& document, const Campaign& campaign, const std::vector<SpecimenCurve>& curves);

}  // namespace weibullkit::report
