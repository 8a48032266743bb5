// The simulated samples themselves: for `draw`, and for the user's own estimators.
#pragma once

#include <memory>
#include <span>

#include "engine/simulator.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// Appends one sample for each of `rows`, from the outputs of a job that shows them. `law` is 1 for the plain
/// law that a job with the measures draws beside the truth, and 0 otherwise.
void append_samples(const engine::Job& job, const engine::Values& values, int law,
                    std::span<const std::size_t> rows, const Truth& truth, std::vector<double>& samples);

/// `inner` runs the job, and this finishes the outputs of the estimators that are the user's, on the calling
/// thread. The options must outlive it.
std::unique_ptr<engine::Simulator> with_own_estimators(std::unique_ptr<engine::Simulator> inner,
                                                       const engine::Job& job, const StudyOptions& options,
                                                       const BackendInfo& backend);

}  // namespace weibullkit
