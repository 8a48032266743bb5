// The flags of every command that reads a table.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "formats/table.hpp"
#include "weibullkit/strengths.hpp"

namespace weibullkit::cli {

/// `options`, followed by --decimal, --separator, --sheet, --header and --encoding.
std::vector<Option> with_table_flags(std::vector<Option> options);
TableOptions read_table_flags(const Arguments& arguments);

/// The argument DATA and the flags that name the columns of a table of strengths, then `options`, then the
/// table flags.
std::vector<Option> with_strength_flags(const std::vector<Option>& options);
/// Reads DATA as those flags say.
Strengths read_strengths_argument(const Arguments& arguments);

}  // namespace weibullkit::cli
