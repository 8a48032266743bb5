// What calibrate and predict both say of a campaign and of its specimens along their loadings.
#pragma once

#include <vector>

#include "report/document.hpp"
#include "weibullkit/calibrate.hpp"

namespace weibullkit::report {

/// The settings that define the Weibull stress.
Json campaign_settings(const Campaign& campaign);

/// Adds the member "specimens", and the tables of volumes, of loads at probabilities and of steps.
void add_specimen_curves(Document& document, const Campaign& campaign,
                         const std::vector<SpecimenCurve>& curves, Reach reach_of_steps);

/// One line for each specimen type, in the style of its index.
Figure probability_figure(const std::vector<SpecimenCurve>& curves);

Document describe(const PredictResult& result, const Campaign& campaign, const PredictOptions& options);

}  // namespace weibullkit::report
