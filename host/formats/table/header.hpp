// What stands above the data, and recognising it when it comes again.
#pragma once

#include <array>
#include <set>
#include <string>
#include <vector>

#include "formats/table/layout.hpp"

namespace weibullkit::tables {

class Header {
 public:
  Header(const RowSource& source, const Layout& layout);

  bool is_repeated_by(const Row& row) const { return !names_.empty() && signature(row) == names_; }
  bool units_are_repeated_by(const Row& row) const { return under_.contains(signature(row)); }
  /// Figures may differ: a machine stamps each block with its time.
  bool title_is_repeated_by(const Row& row) const;
  /// By the strictest comparison that finds any, so that "Strain (%)" and "Strain (mm)" can be told apart.
  std::vector<std::size_t> columns_named(std::string_view name) const;

  std::vector<TitleLine> title;
  std::vector<Column> columns;
  /// Lines of the title that have numbers where the data do.
  std::vector<std::size_t> title_lines_like_data;

 private:
  static std::string signature(const Row& row);

  /// Of each column, folded: its label, its name, and its own cell in the header.
  std::vector<std::array<std::string, 3>> spellings_;
  std::string names_;
  std::set<std::string> under_;
  std::set<std::string> title_keys_;
};

}  // namespace weibullkit::tables
