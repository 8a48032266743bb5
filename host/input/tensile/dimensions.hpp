// The specimen's dimensions, from the title block of an export.
#pragma once

#include "formats/table.hpp"

namespace weibullkit::tensile {

struct Measure {
  double value = 0;    ///< in mm or mm²
  std::string origin;  ///< "line 3"
};

/// The area itself, or else width times thickness, or else from the diameter. Nothing if the title has none
/// of them, and an error if it has two that differ.
std::optional<Measure> area_in_title(const TableReader& table);
std::optional<Measure> gauge_length_in_title(const TableReader& table);

}  // namespace weibullkit::tensile
