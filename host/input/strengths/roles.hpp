// Deciding which column of a table of specimens holds what.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/strengths/strengths.hpp"

namespace weibullkit::strengths {

struct Roles {
  std::size_t value = 0;
  std::optional<std::size_t> group, status, count;
  bool yes_is_survivor = false;  ///< the sense of the status column

  bool uses(std::size_t column) const {
    return column == value || column == group || column == status || column == count;
  }
};

/// Stops where the table is ambiguous. What is doubtful but harmless goes to `warnings`.
Roles assign_roles(const TableReader& table, const StrengthOptions& options,
                   std::vector<std::string>& warnings);

}  // namespace weibullkit::strengths
