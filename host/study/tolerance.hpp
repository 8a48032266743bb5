// Running a study until its standard errors are small enough.
#pragma once

#include "engine/design.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// An InputError if no run could reach the options' tolerance for this design.
void validate_tolerance(const StudyOptions& options, const Design& design);

/// Roughly how many replicates the design will take: enough to choose a device by.
std::uint64_t expected_replicates(const StudyOptions& options, const Design& design);

/// The total to go on to from `results`, or the replicates that they have if they are good enough.
std::uint64_t next_stage(const StudyOptions& options, const engine::Job& job,
                         const std::vector<EstimatorStatistics>& results);

}  // namespace weibullkit
