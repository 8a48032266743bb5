// Reading the data of `fit`: which column holds what, and whether anything was overlooked.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "weibullkit/sample.hpp"

namespace weibullkit {

/// Columns by name, in any letter case, or by position from 1. Left empty, a column is looked for (but never
/// the group); "none" says that there is no such column.
struct StrengthOptions {
  std::string column;    ///< --column; "all" takes every cell as a value
  std::string group;     ///< --group
  std::string failed;    ///< --failed: 1 or yes marks a failure
  std::string censored;  ///< --censored: 1 or yes marks a survivor
  std::string count;     ///< --count
  TableOptions table;    ///< --decimal, --separator, --sheet, --header
};

struct Strengths {
  Sample sample;
  std::string source;  ///< the file, as named in messages
  std::size_t rows = 0;
  // The labels of the columns that were read; empty where there was none.
  std::string column, group, failed, censored, count;
  std::string unit;  ///< of the values; may be empty
  /// For the user: "Read 38 rows of shock.csv: values from 'km', failures from 'status' (27 survivors)."
  std::string summary;
  std::vector<std::string> warnings;
};

/// "-" is standard input.
Strengths read_strengths(const std::filesystem::path& path, const StrengthOptions& options = {});
Strengths read_strengths(Input input, const StrengthOptions& options = {});

}  // namespace weibullkit
