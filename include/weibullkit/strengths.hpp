// Reading a table of strengths or lives, as `weibullkit fit` does. docs/tables.md says what is accepted.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/common.hpp"
#include "weibullkit/sample.hpp"
#include "weibullkit/table_options.hpp"

namespace weibullkit {

/// Columns by name, in any letter case, or by position from 1. Left empty, a column is looked for (but groups
/// and origins are only pointed out); "none" says that there is no such column.
struct StrengthOptions {
  std::string column;         ///< the values; "all" takes every cell as one
  std::string group;          ///< batches, materials or temperatures
  std::string failed;         ///< 1 or yes marks a failure
  std::string censored;       ///< 1 or yes marks a survivor
  std::string count;          ///< how many specimens each row stands for
  TableOptions table;         ///< `table.sheet` may be "all": each sheet is then a group
  std::string origin;         ///< the kind of flaw at which each broke; "NAME=A,B" lists the known kinds
  std::string lower;          ///< with `upper`: the specimen failed between the two
  std::string upper;          ///< an empty cell marks a survivor
  bool wide = false;          ///< each column of values is a group
  std::size_t last_line = 0;  ///< the same as `table.last_line`
  /// More columns beside `group`: each combination of their labels is then a group.
  std::vector<std::string> subgroups;
  /// "batch=A,B" keeps only those rows, and "batch!=C" all others. A row must meet each condition.
  std::vector<std::string> where;
  std::optional<double> stop_at;  ///< a value of this or more is a survivor
  /// The lines that hold no specimen. If it is given, even empty, no other row is left out as a statistic.
  std::optional<std::vector<std::size_t>> skip_lines;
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
  /// What was left out or assumed, and could change the answer. Show them to the user.
  std::vector<std::string> warnings;
  std::string origin, lower, upper;  ///< more labels; with intervals, `column` is `upper`
  StrengthOptions options;           ///< with which it was read
};

/// "-" is standard input. An InputError, which names the options that settle it, if the table is ambiguous.
WEIBULLKIT_API Strengths read_strengths(const std::filesystem::path& path,
                                        const StrengthOptions& options = {});

}  // namespace weibullkit
