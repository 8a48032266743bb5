// The labels in a table of specimens: those of groups, and those of rows that are no specimens.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit::strengths {

inline constexpr std::size_t max_groups = 100'000;

/// Whether a cell labels a row of statistics: "Mean", "Std. dev.", "Total:".
bool is_summary_label(std::string_view cell);

/// Numbers the groups in order of first appearance. "North" and "north", or 20 and 20.0, are one group.
class GroupColumn {
 public:
  GroupColumn(const TableReader& table, std::size_t column) : table_(table), column_(column) {}

  /// The number of the group that the table's current row calls `name`.
  std::uint32_t read(std::string_view name);
  /// The names, as first written.
  std::vector<std::string> finish(std::vector<std::string>& warnings) const;

 private:
  struct Group {
    std::string name;
    std::size_t first_line = 0;
    std::size_t rows = 0;
  };

  std::uint32_t add_spelling(std::string_view name);

  const TableReader& table_;
  std::size_t column_;
  std::vector<Group> groups_;
  std::map<std::string, std::uint32_t, std::less<>> by_spelling_, by_key_;
  std::string merged_;  ///< the first two spellings that were taken as one
};

}  // namespace weibullkit::strengths
