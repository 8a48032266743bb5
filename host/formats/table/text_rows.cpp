// The rows of a text file.
#include <algorithm>
#include <array>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/table/rows.hpp"
#include "formats/table/separator.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

constexpr int max_lines_in_cell = 50;

struct Line {
  std::size_t number = 0;
  std::string text;
};

/// Whether two lines have a number in the same column, as two rows have and two halves of a row have not.
bool are_rows(const Row& first, std::string_view second_line, Separator separator) {
  Row second;
  split_line(second_line, separator, second);
  for (std::size_t j = 0; j + 1 < first.cells.size(); ++j) {
    if (is_number(first.text(j)) && is_number(second.text(j))) return true;
  }
  return false;
}

class TextRows : public RowSource {
 public:
  TextRows(Input input, const TableOptions& options)
      : reader_(std::move(input), options.encoding), last_line_(options.last_line) {
    name = reader_.name();
    choose_separator([this](Separator trial) { return split_head(trial); }, read_head(), options, *this);
    replayed_ = 0;
    guessed_code_page = reader_.guessed_code_page();
  }

  bool next(Row& row) override {
    for (std::string_view line; next_line(line, true) && !is_past_the_end();) {
      if (!read_row(line, separator, true, row)) {
        fail("{}:{}: a quote opens here and does not close in its row", name, row.line);
      }
      if (row.cells.size() > max_table_columns) {
        fail("{}:{}: more cells than the limit of {}; write a long list with one value on each line", name,
             row.line, max_table_columns);
      }
      if (row.width() > 0) return true;
    }
    return false;
  }

  LineReader* unread_text() override { return replayed_ < lines_.size() ? nullptr : &reader_; }

 private:
  bool is_past_the_end() const { return last_line_ > 0 && line_number_ > last_line_; }

  /// Returns the characters that occur.
  std::string read_head() {
    std::array<bool, 256> seen{};
    std::size_t bytes = 0;
    for (std::string_view line; lines_.size() < head_rows && bytes < head_bytes && reader_.next(line);) {
      if (trim(line).empty()) continue;
      lines_.push_back({reader_.line_number(), std::string(line)});
      bytes += line.size();
      for (const char c : line) seen[static_cast<unsigned char>(c)] = true;
    }
    std::string characters;
    for (std::size_t c = 0; c < seen.size(); ++c) {
      if (seen[c]) characters += static_cast<char>(c);
    }
    return characters;
  }

  std::vector<Row> split_head(Separator trial) {
    replayed_ = 0;
    std::vector<Row> rows;
    for (std::string_view line; next_line(line, false) && !is_past_the_end();) {
      const std::size_t following = replayed_;
      Row row;
      if (!read_row(line, trial, false, row)) replayed_ = following;
      if (row.width() > 0) rows.push_back(std::move(row));
    }
    return rows;
  }

  bool next_line(std::string_view& line, bool past_head) {
    if (replayed_ < lines_.size()) {
      line = lines_[replayed_].text;
      line_number_ = lines_[replayed_++].number;
      return true;
    }
    if (!past_head || !reader_.next(line)) return false;
    line_number_ = reader_.line_number();
    return true;
  }

  /// Takes more lines while a quoted cell goes on. False if it does not end, or would swallow a row.
  bool read_row(std::string_view line, Separator cut, bool past_head, Row& row) {
    row.line = line_number_;
    if (split_line(line, cut, row)) return true;
    std::string joined(line);
    bool closed = split_line(joined, cut, row);
    for (int count = 0; !closed && count < max_lines_in_cell && joined.size() < head_bytes; ++count) {
      if (!next_line(line, past_head) || are_rows(row, line, cut)) break;
      closed = split_line(joined.append(" ").append(line), cut, row);
    }
    keep_cells(row);
    return closed;
  }

  /// Copies the cells into the row, where they outlive the line.
  static void keep_cells(Row& row) {
    std::vector<char> kept;
    for (const Cell& cell : row.cells) kept.insert(kept.end(), cell.text.begin(), cell.text.end());
    std::size_t start = 0;
    for (Cell& cell : row.cells) {
      cell.text = {kept.data() + start, cell.text.size()};
      start += cell.text.size();
    }
    row.unquoted = std::move(kept);
  }

  LineReader reader_;
  std::size_t last_line_;
  std::vector<Line> lines_;
  std::size_t replayed_ = 0;
  std::size_t line_number_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> open_text(Input input, const TableOptions& options) {
  return std::make_unique<TextRows>(std::move(input), options);
}

}  // namespace weibullkit::tables
