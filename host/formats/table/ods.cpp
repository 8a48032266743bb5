// LibreOffice's workbooks (OpenDocument spreadsheets), whose sheets are all in one part.
#include <algorithm>
#include <set>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/table/sheet.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

/// Equal neighbours are written once with their number, so a few bytes could ask for any amount of memory.
constexpr std::size_t max_repeated_cells = 1 << 20;
constexpr std::uint32_t beyond_any_row = 1 << 30;

/// "of:=SUM([.B2:.B9])" as Excel writes it, "=SUM(B2:B9)". A reference to another sheet gets its "!".
std::string in_excel_notation(std::string_view formula) {
  std::string plain;
  bool in_reference = false;
  for (const char c : formula.substr(std::min(formula.find('='), formula.size()))) {
    if (c == '[' || c == ']') {
      in_reference = c == '[';
      if (in_reference) plain += ' ';
    } else if (c != '.' || !in_reference) {
      plain += c;
    } else if (plain.back() != ' ' && plain.back() != ':') {
      plain += '!';
    }
  }
  std::erase(plain, ' ');
  return plain;
}

/// Of a duration as ISO 8601 writes it: "PT310H30M00S" or "P2DT4H".
std::optional<double> days_in(std::string_view text) {
  if (!text.starts_with('P')) return std::nullopt;
  text.remove_prefix(1);
  double days = 0;
  for (const auto& [letter, in_a_day] :
       {std::pair('D', 1), std::pair('H', 24), std::pair('M', 1440), std::pair('S', 86'400)}) {
    if (letter == 'H' && !text.starts_with('T')) break;
    if (letter == 'H') text.remove_prefix(1);
    const std::size_t end = text.find(letter);
    if (end == std::string_view::npos) continue;
    const auto number = parse_fortran_number(text.substr(0, end));
    if (!number) return std::nullopt;
    days += *number / in_a_day;
    text.remove_prefix(end + 1);
  }
  return text.empty() ? std::optional(days) : std::nullopt;
}

class OdsWorkbook : public Workbook {
 public:
  explicit OdsWorkbook(XmlArchive& archive) : archive_(archive) {
    archive.parse("content.xml", {[&](std::string_view element, const XmlHandler::Attributes& attributes) {
                                    open(element, attributes);
                                  },
                                  [&](std::string_view element, std::string_view) { close(element); },
                                  [&](std::string_view text) {
                                    if (skipped_ == 0 && depth_in_cell_ > 0) cell_.shown += text;
                                  }});
  }

  Sheet take(std::size_t tab) override { return std::move(sheets_[tab]); }

 private:
  struct OpenCell {
    std::string type, value, formula, shown;
    std::uint32_t repeats = 1;
  };

  static std::uint32_t times(std::string_view attribute) {
    return std::clamp<std::uint32_t>(to_index(attribute).value_or(1), 1, beyond_any_row);
  }

  /// Comments, drawings and what a merge covers are no part of a cell.
  bool is_skipped(std::string_view element) const {
    return in_cell_  ? depth_in_cell_ == 0 && element != "p"
           : in_row_ ? element != "table-cell"
                     : is_among(element, "shapes dde-links");
  }

  void open(std::string_view element, const XmlHandler::Attributes& attributes) {
    if (skipped_ == 0 && in_row_ && !in_cell_ && element == "covered-table-cell")
      advance(times(attributes["number-columns-repeated"]));
    if (skipped_ > 0 || is_skipped(element) || element == "annotation") {
      ++skipped_;
    } else if (in_cell_) {
      if (is_among(element, "p s tab line-break")) cell_.shown += ' ';
      ++depth_in_cell_;
    } else if (in_row_) {
      open_cell(attributes);
    } else if (element == "table-row" && in_sheet_) {
      in_row_ = true;
      place_.column = 1;
      row_repeats_ = times(attributes["number-rows-repeated"]);
      row_hidden_ = is_among(attributes["visibility"], "collapse filter");
      row_start_ = sheets_.back().entries().size();
    } else if (element == "table" && in_spreadsheet_) {
      open_sheet(attributes);
    } else if (element == "style") {
      style_ = attributes["name"];
    } else if (element == "table-properties" && attributes["display"] == "false") {
      hidden_styles_.insert(style_);
    }
    in_spreadsheet_ |= element == "spreadsheet";
  }

  void close(std::string_view element) {
    if (skipped_ > 0) {
      --skipped_;
    } else if (depth_in_cell_ > 0) {
      --depth_in_cell_;
    } else if (in_cell_) {
      close_cell();
    } else if (in_row_) {
      close_row();
    } else if (element == "table" && std::exchange(in_sheet_, false)) {
      sheets_.back().fill_merges(std::exchange(merges_, {}));
    }
  }

  void open_sheet(const XmlHandler::Attributes& attributes) {
    if (in_sheet_) archive_.fail_damaged("a sheet lies within another");
    if (tabs.size() == max_sheets) fail("{}: more sheets than the limit of {}", archive_.name(), max_sheets);
    tabs.push_back({std::string(attributes["name"]), hidden_styles_.contains(attributes["style-name"])});
    sheets_.emplace_back(archive_.name());
    place_.row = 1;
    in_sheet_ = true;
  }

  void open_cell(const XmlHandler::Attributes& attributes) {
    cell_ = {.type = std::string(attributes["value-type"]),
             .formula = in_excel_notation(attributes["formula"]),
             .repeats = times(attributes["number-columns-repeated"])};
    for (const char* key : {"value", "boolean-value", "string-value", "date-value", "time-value"}) {
      if (cell_.value.empty()) cell_.value = attributes[key];
    }
    const std::uint32_t rows = times(attributes["number-rows-spanned"]);
    if (rows > 1) merges_.push_back({place_, place_.row + rows - 1});
    in_cell_ = true;
  }

  void add_cell(Sheet& sheet) const {
    const std::string shown = as_one_line(cell_.shown);
    // A formula that failed has the value 0. A column too narrow for its number shows ###.
    const bool error = shown.starts_with("Err:") || (shown.starts_with('#') && !shown.ends_with('#'));
    if (!cell_.formula.empty() && cell_.type != "string" && sums_up_column(cell_.formula, place_)) {
      sheet.add_text(place_, std::string(total_mark) + cell_.formula.substr(1));
    } else if (cell_.value.empty() || error) {
      sheet.add_text(place_, cell_.type != "string" && cell_.shown.empty() ? cell_.formula : shown);
    } else if (is_among(cell_.type, "float currency percentage")) {
      sheet.add_number(place_, cell_.value,
                       cell_.type == "percentage" ? NumberStyle::percent : NumberStyle::plain);
    } else if (const auto days = cell_.type == "time" ? days_in(cell_.value) : std::nullopt) {
      sheet.add_number(place_, fmt::format("{}", *days), NumberStyle::duration);
    } else {
      sheet.add_text(place_, (is_among(cell_.type, "date time") ? "date " : "") + as_one_line(cell_.value));
    }
  }

  void close_cell() {
    in_cell_ = false;
    Sheet& sheet = sheets_.back();
    const std::size_t had = sheet.entries().size();
    add_cell(sheet);
    if (sheet.entries().size() > had) {
      if (place_.column + cell_.repeats - 1 > max_table_columns || place_.row >= beyond_any_row)
        archive_.fail_damaged("a cell is out of place");
      for (std::uint32_t k = 1; k < cell_.repeats; ++k)
        repeat({place_.row, place_.column + k}, sheet.entries()[had]);
    }
    advance(cell_.repeats);
  }

  void close_row() {
    in_row_ = false;
    Sheet& sheet = sheets_.back();
    const std::size_t end = sheet.entries().size();
    for (std::uint32_t k = 0; k < row_repeats_ && row_start_ < end; ++k) {
      if (row_hidden_) sheet.hidden_rows.add(place_.row + k);
      for (std::size_t i = row_start_; i < end && k > 0; ++i)
        repeat({place_.row + k, sheet.entries()[i].column + 1U}, sheet.entries()[i]);
    }
    place_.row = std::min(place_.row + row_repeats_, beyond_any_row);
  }

  void advance(std::uint32_t columns) {
    place_.column = std::min<std::uint32_t>(place_.column + columns, max_table_columns + 1);
  }

  void repeat(Place place, Sheet::Entry entry) {
    if (++repeated_ > max_repeated_cells)
      fail("{}: more repeated cells than the limit of {}; save the sheet as CSV", archive_.name(),
           max_repeated_cells);
    sheets_.back().add_copy(place, entry);
  }

  XmlArchive& archive_;
  std::vector<Sheet> sheets_;
  std::vector<Merge> merges_;
  std::string style_;
  std::set<std::string, std::less<>> hidden_styles_;
  Place place_;
  OpenCell cell_;
  std::uint32_t row_repeats_ = 1;
  std::size_t row_start_ = 0;  ///< among the sheet's entries
  std::size_t repeated_ = 0;
  int skipped_ = 0;  ///< the depth within an element that is passed over
  int depth_in_cell_ = 0;
  bool in_spreadsheet_ = false, in_sheet_ = false, in_row_ = false, in_cell_ = false;
  bool row_hidden_ = false;
};

}  // namespace

std::unique_ptr<Workbook> open_ods(XmlArchive& archive) {
  return archive.has("content.xml") ? std::make_unique<OdsWorkbook>(archive) : nullptr;
}

}  // namespace weibullkit::tables
