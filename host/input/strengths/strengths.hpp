// Reading tables of specimens: which column holds what, and whether anything was overlooked.
#pragma once

#include "weibullkit/strengths.hpp"

#include <filesystem>

#include "formats/table.hpp"

namespace weibullkit {

Strengths read_strengths(Input input, const StrengthOptions& options = {});

/// The first of `columns` is the group, and the others are its subgroups.
inline void set_groups(StrengthOptions& options, const std::vector<std::string>& columns) {
  if (columns.empty()) return;
  options.group = columns.front();
  options.subgroups.assign(columns.begin() + 1, columns.end());
}

/// For a campaign, whose loads may be forces or displacements, and which has no origins and no intervals.
Strengths read_fracture_loads(const std::filesystem::path& path, const StrengthOptions& options);

}  // namespace weibullkit
