// Files that hold several tables of fields, one under the other.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/lines.hpp"

namespace weibullkit {

/// Sorts rows into tables by their headers. Every row keeps its line number, for messages.
class TableTexts {
 public:
  explicit TableTexts(std::string name) : name_(std::move(name)) {}

  /// The rows that follow belong under `header`, whose lines start at `line`.
  void open(const std::vector<std::string>& header, std::size_t line);
  void add(std::string_view row, std::size_t line);
  /// In order of first appearance.
  std::vector<Input> tables() &&;

 private:
  struct Text {
    std::string bytes;
    std::size_t lines = 0;
  };

  std::string name_;
  std::vector<Text> texts_;
  std::map<std::string, std::size_t> by_header_;
  std::size_t current_ = 0;
};

/// The tables with a column of elements or points, in UTF-8. Empty if the file is just one table.
std::vector<Input> split_field_tables(const std::function<Input()>& open, const std::string& encoding);

}  // namespace weibullkit
