// Finding the title, the header, the units and the first row of data among the first rows of a file.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formats/table/rows.hpp"

namespace weibullkit::tables {

/// Positions are in the rows given to find_layout().
struct Layout {
  std::optional<std::size_t> header;
  std::vector<std::size_t> under_header;  ///< rows of units or of Code_Aster's types
  std::optional<std::size_t> units;
  std::size_t first_data = 0;
  std::vector<std::size_t> number_columns;  ///< of the typical row of data
  std::size_t data_width = 0;               ///< cells in the typical row of data
  bool starts_as_told = false;  ///< the user gave the first line, so that no row above it is in doubt
};

Layout find_layout(std::span<const Row> rows, const TableOptions& options);

/// Whether `row` has a number wherever the typical row of data has one.
bool fits(const Row& row, const Layout& layout);

/// The line that `options.header` names: nothing if it is to be looked for, and 0 if there is none.
std::optional<std::size_t> header_line_of(const TableOptions& options);

/// The names in a header, without the # of one that is written as a comment.
std::vector<std::string_view> header_labels(const Row& header, std::size_t data_width);

}  // namespace weibullkit::tables
