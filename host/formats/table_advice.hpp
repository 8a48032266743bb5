// Options as the user must type them to settle something about a table, as flags or as keys.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit {

class TableAdvice {
 public:
  TableAdvice(const TableReader& file, const TableOptions& options) : file_(file), options_(options) {}

  /// "--failed none", or "--wide" without a value.
  std::string option(std::string_view key, std::string_view value = "") const;
  /// "--group 'batch'", or with an ending, "--where 'mode!=stopped'".
  std::string option(std::string_view key, std::size_t column, std::string_view ending = "") const;
  /// "--censored 'mode=stopped'"
  std::string label_option(std::string_view key, std::size_t column, std::string_view labels) const {
    return option(key, column, std::string("=").append(labels));
  }
  std::string none(std::string_view key) const { return option(key, "none"); }
  std::string number_option(std::string_view key, double value) const;
  std::string line_option(std::string_view key, std::size_t line) const {
    return bare_option_text(options_, key, std::to_string(line));
  }
  /// "--skip-lines 5,9" or "--skip-lines none"; as a key, a list in brackets.
  std::string list_option(std::string_view key, const std::vector<std::size_t>& numbers) const;
  std::string both(const std::string& first, const std::string& second) const;

  /// The first few, in quotes.
  std::string labels(const std::vector<std::size_t>& columns) const;
  /// The reader's encoding_advice(), if it could concern a column's name.
  std::string garbling() const;

 private:
  const TableReader& file_;
  const TableOptions& options_;
};

/// A line that the user gives counts in every sheet, so advice about the lines of `options.sheet` must choose
/// it alone.
std::string for_one_sheet(std::string message, const TableOptions& options);

}  // namespace weibullkit
