// From the tally of one sample size to its statistics and ranking.
#pragma once

#include "engine/design.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// The probabilities at which a study gives quantiles.
const std::vector<double>& study_probabilities();

/// A bound on what rounding does to a mean ratio in that precision.
double rounding_error(const std::string& precision);

/// One entry for each of the design's estimators, which `names` names.
std::vector<EstimatorStatistics> summarise(const Design& design, const std::vector<std::string>& names,
                                           const engine::Job& job, const engine::Tally& tally,
                                           std::uint64_t replicates, double rounding);

/// What a reader must know before quoting the results: failed fits, and moments that do not exist.
std::vector<std::string> study_warnings(const std::vector<Design>& designs,
                                        const std::vector<EstimatorStatistics>& results);

}  // namespace weibullkit
