// The flags of every command that reads a table.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "formats/table.hpp"

namespace weibullkit::cli {

/// `options`, followed by --decimal, --separator, --sheet and --header.
std::vector<Option> with_table_flags(std::vector<Option> options);
TableOptions read_table_flags(const Arguments& arguments);

}  // namespace weibullkit::cli
