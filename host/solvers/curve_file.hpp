// Curves in files: measured ones, and those that an external solver writes.
#pragma once

#include "formats/table.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit {

/// Where a curve stands in a table. A column left empty is found from the header.
struct CurveColumns {
  std::string output;  ///< The quantity, which is also the usual name of its column.
  std::string time_column;
  std::string strain_column;  ///< Instead of a time, for a test whose own strain is the loading.
  std::string column;
  TableOptions table;
};

struct CurveTable {
  bool against_strain = false;
  std::vector<double> x;  ///< Times, or strains as pure numbers.
  std::vector<double> values;
  std::vector<std::size_t> lines;
  std::vector<std::string> warnings;
  std::string label;  ///< Of the values.
};

CurveTable read_curve_table(const std::filesystem::path& path, const CurveColumns& columns);

/// From a CalculiX .dat file: the number at position `column` (from 1) in the first row of each block whose
/// heading holds `block`, against the heading's time. CalculiX prints no initial state, so (0, 0) is added.
ComputedCurve read_calculix_curve(const std::filesystem::path& path, const std::string& block,
                                  std::size_t column);
ComputedCurve read_calculix_curve(Input input, const std::string& block, std::size_t column);

}  // namespace weibullkit
