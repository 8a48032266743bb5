// Fits by likelihood beyond one Weibull law with exact values: intervals, a threshold, several populations.
#pragma once

#include "weibull/laws/law_sample.hpp"
#include "weibull/simulations.hpp"

namespace weibullkit {

/// The Hessian is dense.
inline constexpr std::size_t max_law_groups = 100;

/// Fits `options.law` to groups that share all but their scales. `groups` has their names and sorted tables,
/// and becomes that of the result. Bands and curves are most of the work.
FitResult fit_law(std::vector<GroupFit> groups, const std::vector<std::string>& origins,
                  const FitOptions& options, Simulations& simulations, bool for_plots = true);

/// The groups as fit_law() takes them.
std::vector<GroupFit> tabulated_groups(const Sample& sample);

/// Sets the empirical probabilities: median ranks, or with intervals Turnbull's estimate at each upper end.
void set_empirical_probabilities(std::vector<SpecimenFit>& table);

}  // namespace weibullkit
