// Choosing a table's rows by their labels, as an option's NAME=A,B or NAME!=A does.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "formats/whole_table.hpp"

namespace weibullkit {

struct LabelChoice {
  bool takes(const WholeTable& table, std::size_t row) const {
    return cells.contains(table.text(row, column)) != negated;
  }

  std::size_t column = 0;
  bool negated = false;
  std::set<std::string_view> cells;  ///< each spelling of the listed labels that occurs
  std::string absent;                ///< a message, if one of them does not occur
};

/// Nothing if `option` only names a column. Letter case tells short labels apart unless `any_case`.
std::optional<LabelChoice> read_label_choice(const WholeTable& table, std::string_view option, bool any_case);

/// What spellings of one label share: "North" and "north", or 20 and 20.0. Short codes (a, A), signs (-20 C,
/// A+) and 1.1 beside 1.10 stay apart.
std::string label_key(std::string_view label);

}  // namespace weibullkit
