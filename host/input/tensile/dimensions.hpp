// The specimen's dimensions, wherever an export gives them: in its title, a table of results, another sheet
// or a column.
#pragma once

#include "input/tensile/recording.hpp"

namespace weibullkit::tensile {

struct Measure {
  double value = 0;      ///< in mm or mm²
  std::string origin;    ///< "line 3"
  bool derived = false;  ///< an area from a width and a thickness, or from a diameter
};

/// Every value that the file offers, those that it states first.
std::vector<Measure> areas_in(const Recording& recording);
std::vector<Measure> gauge_lengths_in(const Recording& recording);

}  // namespace weibullkit::tensile
