// Checking a study's options, and what they ask to simulate.
#pragma once

#include "backend/state.hpp"
#include "engine/design.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// The replicates of each size, or those of the first stage if there is a tolerance.
std::uint64_t first_replicates(const StudyOptions& options);

/// The names of the estimators to compare, the user's own among them, in the order of the results.
std::vector<std::string> study_estimators(const StudyOptions& options);

/// One design for each size. An InputError, which says what is allowed, if an option is wrong.
std::vector<Design> study_designs(const StudyOptions& options);

std::vector<StudyState::Setting> settings_that_matter(const StudyOptions& options);

/// False for a checkpoint made with it off, or by a release that did not have it.
bool used_variance_reduction(const StudyState& state);

}  // namespace weibullkit
