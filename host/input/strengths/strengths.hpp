// Reading tables of specimens: which column holds what, and whether anything was overlooked.
#pragma once

#include "weibullkit/strengths.hpp"

#include <filesystem>

#include "formats/table.hpp"

namespace weibullkit {

Strengths read_strengths(Input input, const StrengthOptions& options = {});

/// For a campaign, whose loads may be forces or displacements, and which has no origins and no intervals.
Strengths read_fracture_loads(const std::filesystem::path& path, const StrengthOptions& options);

}  // namespace weibullkit
