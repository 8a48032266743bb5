// A table held in memory, for a reader that must see its last rows before it can judge the first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit {

/// Positions in a WholeTable, in order.
using RowList = std::vector<std::size_t>;

/// Rows and columns count from 0.
class WholeTable {
 public:
  WholeTable(Input input, const TableOptions& options);

  /// For the name, the header and the warnings.
  const TableReader& file() const { return file_; }
  std::size_t size() const { return rows_.size(); }
  std::size_t line(std::size_t row) const { return rows_[row].line; }
  /// "lines 4, 9"
  std::string lines(const RowList& rows) const;
  std::string_view text(std::size_t row, std::size_t column) const;
  /// Whether the cell is merged with the one above it, and only repeats its text.
  bool continues_merge(std::size_t row, std::size_t column) const { return cell(row, column).merged != 0; }

  /// If the column names each block of these rows in its first row only, as merged cells are saved as text,
  /// the other rows get that name.
  void spread_block_labels(const RowList& rows, std::size_t column);
  bool heads_blocks(std::size_t column) const { return heads_.contains(column); }

  /// The number in `part` of the cell, such as the 700 of "700+". Nothing if there is none, or if it is in
  /// doubt.
  std::optional<double> number(std::size_t row, std::size_t column, std::string_view part);
  /// Why number() gave nothing, and the remedy.
  std::string number_fault(std::size_t column, std::string_view part) const {
    return file_.number_fault(column, part);
  }
  /// Guesses where number() is in doubt, takes 700+ as 700, and a duration in hours. It serves to judge
  /// cells, not to read data.
  std::optional<double> likely_number(std::size_t row, std::size_t column) const;

 private:
  struct HeldCell {
    std::uint64_t start : 37 = 0;
    std::uint64_t size : 25 = 0;
    std::uint64_t typed : 1 = 0;
    std::uint64_t merged : 1 = 0;
  };
  struct HeldRow {
    std::size_t line = 0;
    std::size_t end = 0;  ///< among the cells
  };

  HeldCell cell(std::size_t row, std::size_t column) const;

  TableReader file_;
  tables::DecimalMarks& marks_;
  std::string text_;
  std::vector<HeldCell> cells_;
  std::vector<HeldRow> rows_;
  std::map<std::size_t, RowList>
      heads_;  ///< for a column whose labels were spread, the row that each row's came from
};

/// If `input` is a list pasted from a program, "[412, 455]" or "x <- c(412, 455)", leaves its bare numbers
/// there and sets `options` to read them.
bool unwrap_bracketed_list(Input& input, TableOptions& options);

/// In "20 °C" and "10 mm" the unit is that of the heading's number, not of the values.
std::string unit_of_values(const Column& column);

}  // namespace weibullkit
