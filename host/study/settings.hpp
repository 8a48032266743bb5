// Checking a study's options, and what they ask to simulate.
#pragma once

#include "backend/state.hpp"
#include "engine/design.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// One design for each size. An InputError, which says what is allowed, if an option is wrong.
std::vector<Design> study_designs(const StudyOptions& options);

std::vector<StudyState::Setting> settings_that_matter(const StudyOptions& options);

}  // namespace weibullkit
