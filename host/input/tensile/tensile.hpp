// Reading a testing machine's export as it is.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "tensile/tensile.hpp"

namespace weibullkit {

/// What is left empty is taken from the file.
struct TensileFileOptions {
  std::string force;   ///< the column of force or stress
  std::string strain;  ///< the column of strain or extension
  std::string force_unit;
  std::string strain_unit;
  std::optional<double> area;          ///< mm²
  std::optional<double> gauge_length;  ///< mm
  TableOptions table;
};

struct TensileFile {
  tensile::Record record;
  std::string source;
  TensileFileOptions used;  ///< with the columns, units and dimensions that were found and needed
  std::string summary;      ///< the same, for the user
  std::vector<std::string> warnings;
};

TensileFile read_tensile(Input input, const TensileFileOptions& options = {});

}  // namespace weibullkit
