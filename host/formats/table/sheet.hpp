// The sheets of a workbook, whichever program's format it has.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table/xml_archive.hpp"
#include "formats/text.hpp"

namespace weibullkit::tables {

/// Rows times columns, empty cells included.
inline constexpr std::size_t max_sheet_cells = 50'000'000;
inline constexpr std::size_t max_sheets = 1000;

/// Rows and columns count from 1.
struct Place {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

/// Cells merged down a column. Across a row, the text stays in the first cell.
struct Merge {
  Place first;
  std::uint32_t last_row = 0;
};

enum class NumberStyle : std::uint8_t { plain, date, duration, percent };

class Sheet {
 public:
  enum class Kind : std::uint8_t { number, own_text, shared_text };
  struct Entry {
    std::uint32_t row = 0;
    std::uint32_t start = 0;  ///< in the sheet's text, or the index of a shared string
    std::uint32_t size = 0;
    std::uint16_t column = 0;  ///< from 0
    Kind kind = Kind::number;
    bool merged = false;
  };
  using Strings = std::shared_ptr<const std::vector<std::string>>;

  Sheet() = default;
  explicit Sheet(std::string file, Strings shared = {})
      : file_(std::move(file)), shared_(std::move(shared)) {}

  // Cells are added row by row, from the left.
  void add_text(Place place, std::string_view text);
  void add_shared(Place place, std::uint32_t index);
  /// A date, a duration or a percentage is not the number that the user sees, so it becomes text.
  void add_number(Place place, std::string_view written, NumberStyle style);
  void add_copy(Place place, Entry entry);
  void replace_by_text(std::size_t entry, std::string_view text);
  /// Repeats each merged cell in the rows below it that hold anything else.
  void fill_merges(std::vector<Merge> merges);

  const std::vector<Entry>& entries() const { return entries_; }
  std::string_view text(const Entry& entry) const;
  bool has_numbers() const;

  LineList hidden_rows;

 private:
  Entry stored(std::string_view text, Kind kind);
  bool is_row_of_units(const std::vector<Entry>& row) const;

  std::string file_;
  Strings shared_;
  std::vector<Entry> entries_;
  std::string text_;
  std::size_t spanned_ = 0;
};

class Workbook {
 public:
  struct Tab {
    std::string name;
    bool hidden = false;
  };

  virtual ~Workbook() = default;
  /// Each sheet may be taken once.
  virtual Sheet take(std::size_t tab) = 0;

  std::vector<Tab> tabs;
};

/// Null if the archive is of another kind. It must outlive the workbook.
std::unique_ptr<Workbook> open_xlsx(XmlArchive& archive);
std::unique_ptr<Workbook> open_ods(XmlArchive& archive);

std::optional<std::uint32_t> to_index(std::string_view text);
/// Reads a reference such as B12 from the start of `text`, and moves past it. An absent part is 0.
Place take_place(std::string_view& text);
/// Whether a formula at `place` is a statistic of its column, as =AVERAGE(B2:B31) in column B is.
bool sums_up_column(std::string formula, Place place);
/// On one line, and without outer spaces.
std::string as_one_line(std::string text);

}  // namespace weibullkit::tables
