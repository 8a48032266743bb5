// Ordinary tables of specimens, as laboratories keep them, whose right reading is known.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "weibullkit/strengths.hpp"

namespace weibullkit::test {

struct GeneratedTable {
  std::string text;
  StrengthOptions options;  ///< what its owner would give
  std::vector<double> values;
  std::vector<std::uint8_t> failed;
  std::vector<std::string> groups;  ///< of each specimen, if the options name a column of groups
  bool has_statistics = false;
  bool pools_groups = false;
};

/// The same seed gives the same table on every machine.
GeneratedTable generate_table(std::uint64_t seed);

}  // namespace weibullkit::test
