// What calibrate and predict both say of a campaign and of its specimens along their loadings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/document.hpp"
#include "weibullkit/calibrate.hpp"

namespace weibullkit::report {

/// The settings that define the Weibull stress.
Json campaign_settings(const Campaign& campaign);

/// Adds the member "specimens", and the tables of volumes, of loads at probabilities and of steps.
/// `confidence` is that of the curves' intervals, if they have any.
void add_specimen_curves(Document& document, const Campaign& campaign,
                         const std::vector<SpecimenCurve>& curves, Reach reach_of_steps,
                         std::optional<double> confidence = {});

/// "force (kN)" if all the curves have that load, or else "load".
std::string common_load_label(const std::vector<SpecimenCurve>& curves);
/// "11.6 kN"
std::string load_text(double load, const std::string& unit);

/// One line for each specimen type, in the style of its index, with its band.
Figure probability_figure(const std::vector<SpecimenCurve>& curves);
Figure stress_figure(const std::vector<SpecimenCurve>& curves);

Document describe(const PredictResult& result, const Campaign& campaign, const PredictOptions& options);

}  // namespace weibullkit::report
