// A study's settings in TOML.
#pragma once

#include "formats/toml.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// What the file leaves out keeps its default.
StudyOptions read_study(const Toml& file);

}  // namespace weibullkit
