// The [solver] table of a problem file, and the `computed` table of each of its curves.
#pragma once

#include "formats/toml.hpp"
#include "solvers/external_solver.hpp"

namespace weibullkit {

/// `file` is the whole problem file.
ExternalSolver read_solver_settings(const Toml& file);

/// The keys `time_column`, `strain_column` and `column` of `table`, with the table reader's own.
CurveColumns curve_columns_from(const Toml& table, const std::string& output);

/// The column that `key` gives by name or by number, or nothing.
std::string column_name(const Toml& table, std::string_view key);

}  // namespace weibullkit
