// Telling decimal marks from thousands separators, column by column.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/numbers.hpp"
#include "formats/table/rows.hpp"

namespace weibullkit::tables {

class DecimalMarks {
 public:
  /// Learns from the first rows of data.
  DecimalMarks(std::span<const Row> rows, std::size_t columns, Separator separator,
               const TableOptions& options);

  /// Nothing if the cell is no number, or if it could be two; see explain().
  std::optional<double> read(std::size_t column, const Cell& cell) {
    Marks& marks = columns_[column];
    const std::string_view text = cell.text;
    const bool may_be_thousands = text.size() > 4 && text[text.size() - 4] == other(marks.decimal);
    if (marks.decimal == 0 || may_be_thousands || cell.typed) return read_with_care(marks, cell);
    const auto value = parse_number(text, marks.decimal);
    if (value) marks.largest = std::max(marks.largest, std::abs(*value));
    return value;
  }

  /// 0 while no cell has shown it.
  char mark_of(std::size_t column) const { return columns_[column].decimal; }
  /// Takes note of a value that was read elsewhere, with that mark.
  void note(std::size_t column, double value) {
    columns_[column].largest = std::max(columns_[column].largest, std::abs(value));
  }

  /// Why read() refused `text`, which is a number with one mark or the other, and the remedy.
  std::string explain(std::size_t column, std::string_view text) const;
  /// What had to be assumed about a column; empty if nothing.
  const std::string& assumption(std::size_t column) const { return columns_[column].assumption; }

 private:
  struct Marks {
    char decimal = 0;    ///< 0 while no cell has shown it
    double largest = 0;  ///< of the values that were not in doubt
    std::string assumption;
  };

  static char other(char mark) { return mark == ',' ? '.' : ','; }
  std::optional<double> read_with_care(Marks& marks, const Cell& cell);
  char resolve(Marks& marks, std::string_view text) const;

  TableOptions options_;
  Separator separator_;
  std::vector<Marks> columns_;
  char file_decimal_ = 0;  ///< the mark of all columns that show one
};

}  // namespace weibullkit::tables
