// A file as rows of cells, before anything is known of what they mean.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit::tables {

/// The layout of a table is judged on its first rows.
inline constexpr std::size_t head_rows = 2000;
inline constexpr std::size_t head_bytes = 1 << 20;

struct Cell {
  std::string_view text;
  bool typed = false;   ///< a workbook's number, whose decimal mark is not in doubt
  bool merged = false;  ///< with the cell above, whose text it repeats
};

struct Row {
  Row() = default;
  Row(Row&&) = default;
  Row& operator=(Row&&) = default;

  std::string_view text(std::size_t column) const { return column < cells.size() ? cells[column].text : ""; }
  /// Up to the last filled cell.
  std::size_t width() const {
    std::size_t size = cells.size();
    while (size > 0 && cells[size - 1].text.empty()) --size;
    return size;
  }

  std::size_t line = 0;
  bool comment = false;
  std::vector<Cell> cells;
  std::vector<char> unquoted;  ///< holds the text of the cells where it differs from the file's
};

enum class Separator { tab, semicolon, bar, comma, wide_space, space, none, workbook };

inline bool is_aligned(Separator separator) {
  return separator == Separator::space || separator == Separator::wide_space;
}

class RowSource {
 public:
  virtual ~RowSource() = default;
  /// Every row that is not empty, those of `head` too. Its cells are valid until the next call.
  virtual bool next(Row& row) = 0;
  /// The text of the rows to come, if they come from text and those of `head` are past.
  virtual LineReader* unread_text() { return nullptr; }

  std::string name;
  Separator separator = Separator::none;
  std::vector<Row> head;
  std::vector<std::string> warnings;
  bool guessed_code_page = false;  ///< in `head`
};

std::unique_ptr<RowSource> open_text(Input input, const TableOptions& options);
std::unique_ptr<RowSource> open_workbook(Input input, const TableOptions& options);

}  // namespace weibullkit::tables
