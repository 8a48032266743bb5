// Finding what separates the cells of a text table.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/table/rows.hpp"

namespace weibullkit::tables {

/// Sets the separator and the head of `source`. `split` gives the first rows as a separator would cut them;
/// `characters` are those that occur in them.
void choose_separator(const std::function<std::vector<Row>(Separator)>& split, std::string_view characters,
                      const TableOptions& options, RowSource& source);

}  // namespace weibullkit::tables
