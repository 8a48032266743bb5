// The quick way through a large delimited table: rows that hold nothing unusual, parsed in one pass.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit::tables {

struct PlainColumn {
  bool wanted = false;
  CellKind kind = CellKind::number;
  char decimal = 0;      ///< 0 admits whole numbers only
  std::size_t slot = 0;  ///< among the values of a row
};

/// Takes rows off the front of `text`, which ends with a line feed, and appends `width` values for each.
/// Stops before the first row that has a quote, another number of cells, or anything but a bare number where
/// one is wanted.
void take_plain_rows(std::string_view& text, char separator, std::span<const PlainColumn> columns,
                     std::size_t width, std::vector<double>& values);

}  // namespace weibullkit::tables
