// What stands above the data, and recognising it when it comes again.
#pragma once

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

  std::vector<TitleLine> title;
  std::vector<Column> columns;
  /// Lines of the title that have numbers where the data do.
  std::vector<std::size_t> title_lines_like_data;

 private:
  static std::string signature(const Row& row);

  std::string names_;
  std::set<std::string> under_;
  std::set<std::string> title_keys_;
};

}  // namespace weibullkit::tables
