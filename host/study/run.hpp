// A study over several ranks, or in several sittings.
#pragma once

#include "backend/sequence.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// Every rank gets the whole result. An InputError if `resume` comes from other settings.
StudyResult run_study(const StudyOptions& options, const Team& team, const Checkpoints& checkpoints = {});

}  // namespace weibullkit
