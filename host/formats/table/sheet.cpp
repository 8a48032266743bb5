#include "formats/table/sheet.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>

#include "formats/numbers.hpp"
#include "formats/table.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

using Attributes = XmlHandler::Attributes;

std::optional<std::uint32_t> to_index(std::string_view text) {
  std::uint32_t value = 0;
  const char* end = text.data() + text.size();
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage)
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

NumberStyle style_of_code(std::string_view code) {
  char closing = 0;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (closing != 0) {
      if (c == closing) closing = 0;
    } else if (c == '"' || c == '[') {
      closing = c == '[' ? ']' : c;
    } else if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == '%') {
      return NumberStyle::percent;
    } else if (c == '0' || c == '#' || c == 'G') {
      // Digits come first in a number's format, and what follows may be a unit.
      return code.substr(i, code.find_first_of("\"\\", i) - i).find('%') == std::string_view::npos
                 ? NumberStyle::plain
                 : NumberStyle::percent;
    } else if (std::string_view("dmyhsDMYHS").find(c) != std::string_view::npos) {
      return NumberStyle::date;
    }
  }
  return NumberStyle::plain;
}

NumberStyle built_in_style(std::uint32_t id) {
  if (id == 9 || id == 10) return NumberStyle::percent;
  return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? NumberStyle::date : NumberStyle::plain;
}

std::vector<NumberStyle> read_styles(XmlArchive& archive, const std::string& part) {
  std::vector<NumberStyle> styles;
  std::map<std::uint32_t, NumberStyle> custom;
  bool in_cell_formats = false;
  archive.parse(part, {[&](std::string_view element, const Attributes& attributes) {
                         const std::uint32_t id = to_index(attributes["numFmtId"]).value_or(0);
                         if (element == "numFmt") custom[id] = style_of_code(attributes["formatCode"]);
                         if (element == "cellXfs") in_cell_formats = true;
                         if (element == "xf" && in_cell_formats)
                           styles.push_back(custom.contains(id) ? custom[id] : built_in_style(id));
                       },
                       [&](std::string_view element, std::string_view) {
                         if (element == "cellXfs") in_cell_formats = false;
                       }});
  return styles;
}

std::vector<std::string> read_strings(XmlArchive& archive, const std::string& part) {
  std::vector<std::string> strings;
  bool phonetic = false;
  archive.parse(part, {[&](std::string_view element, const Attributes&) {
                         if (element == "si") strings.emplace_back();
                         if (element == "rPh") phonetic = true;
                       },
                       [&](std::string_view element, std::string_view text) {
                         if (element == "rPh") phonetic = false;
                         if (element == "t" && !phonetic && !strings.empty()) strings.back() += text;
                       }});
  for (std::string& text : strings) {
    std::ranges::replace(text, '\n', ' ');
    text = std::string(trim(text));
  }
  return strings;
}

/// Whether a formula takes a range of its own column, as =AVERAGE(B2:B31) in column B does.
bool sums_up_column(std::string formula, std::string_view column) {
  std::erase(formula, '$');
  const std::string range_end = ":" + std::string(column);
  const std::size_t at = formula.find(range_end);
  return !column.empty() && at != std::string::npos && is_digit(formula[at + range_end.size()]) &&
         formula.find('!') == std::string::npos;
}

class SheetBuilder {
 public:
  SheetBuilder(const XmlArchive& archive, const SharedParts& shared) : archive_(archive), shared_(shared) {}

  void open(std::string_view element, const Attributes& attributes) {
    if (element == "row") open_row(attributes);
    if (element == "c") open_cell(attributes);
    if (element == "f") formula_group_ = attributes["si"];
    if (element == "rPh") phonetic_ = true;
  }

  void close(std::string_view element, std::string_view text) {
    if (element == "v" || (element == "t" && !phonetic_)) value_ += text;
    if (element == "rPh") phonetic_ = false;
    if (element == "f") close_formula(text);
    if (element == "c") close_cell();
  }

  Sheet sheet;

 private:
  void open_row(const Attributes& attributes) {
    const std::uint32_t row = to_index(attributes["r"]).value_or(row_ + 1);
    if (row <= row_) archive_.fail_damaged("its rows are out of order");
    row_ = row;
    column_ = 0;
    hidden_ = is_among(attributes["hidden"], "1 true");
  }

  void open_cell(const Attributes& attributes) {
    const std::string_view reference = attributes["r"];
    letters_ = reference.substr(
        0, std::min<std::size_t>(4, reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ")));
    std::size_t column = letters_.empty() ? column_ + 1 : 0;
    for (const char letter : letters_) column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
    if (row_ == 0 || column <= column_ || column > max_table_columns)
      archive_.fail_damaged("a cell is out of place");
    spanned_ += column - column_;
    if (spanned_ > max_sheet_cells) {
      fail("{}: a sheet may span at most {} cells; save it as CSV", archive_.name(), max_sheet_cells);
    }
    column_ = column;
    type_ = attributes["t"];
    const std::size_t style = to_index(attributes["s"]).value_or(0);
    style_ = style < shared_.styles.size() ? shared_.styles[style] : NumberStyle::plain;
    value_.clear();
    formula_.clear();
    summary_ = false;
  }

  /// A formula that was dragged across several cells is written out only in the first.
  void close_formula(std::string_view text) {
    formula_ = "=" + std::string(text);
    summary_ = sums_up_column(formula_, letters_);
    if (formula_group_.empty()) return;
    if (!text.empty()) summary_groups_[formula_group_] = summary_;
    summary_ = summary_groups_[formula_group_];
  }

  void close_cell() {
    if (column_ == 0 || (!sheet.entries.empty() && sheet.entries.back().row == row_ &&
                         sheet.entries.back().column + 1U == column_)) {
      archive_.fail_damaged("a cell is out of place");
    }
    const bool numeric = type_.empty() || type_ == "n";
    if (numeric && !formula_.empty() && (summary_ || value_.empty())) {
      add(Sheet::Kind::own_text, formula_);
    } else if (trim(value_).empty()) {
      return;
    } else if (numeric) {
      add_number();
    } else if (type_ == "s") {
      add_shared();
    } else {
      std::ranges::replace(value_, '\n', ' ');
      add(Sheet::Kind::own_text, type_ != "b" ? trim(value_) : value_ == "0" ? "FALSE" : "TRUE");
    }
  }

  /// A date or a percentage is not the number that the user sees, so it is not given as one.
  void add_number() {
    const auto value = parse_fortran_number(trim(value_));
    if (!value) {
      add(Sheet::Kind::own_text, trim(value_));
    } else if (style_ == NumberStyle::plain) {
      add(Sheet::Kind::number, fmt::format("{}", *value));
    } else {
      add(Sheet::Kind::own_text, style_ == NumberStyle::date ? fmt::format("date {}", *value)
                                                             : fmt::format("{:.12g}%", 100 * *value));
    }
  }

  void add_shared() {
    const auto index = to_index(trim(value_));
    if (!index || *index >= shared_.strings.size())
      archive_.fail_damaged("a cell refers to text that is missing");
    if (shared_.strings[*index].empty()) return;
    add(Sheet::Kind::shared_text, "");
    sheet.entries.back().start = *index;
    sheet.has_numbers = sheet.has_numbers || is_number(shared_.strings[*index]);
  }

  void add(Sheet::Kind kind, std::string_view text) {
    sheet.entries.push_back({row_, static_cast<std::uint32_t>(sheet.text.size()),
                             static_cast<std::uint32_t>(text.size()), static_cast<std::uint16_t>(column_ - 1),
                             kind});
    sheet.text += text;
    sheet.has_numbers = sheet.has_numbers || is_number(text) || text.starts_with('=');
    if (hidden_) sheet.hidden_rows.add(row_);
    hidden_ = false;
  }

  const XmlArchive& archive_;
  const SharedParts& shared_;
  std::uint32_t row_ = 0;
  std::size_t column_ = 0;  ///< from 1
  std::size_t spanned_ = 0;
  std::string letters_, type_, value_, formula_, formula_group_;
  std::map<std::string, bool> summary_groups_;
  NumberStyle style_ = NumberStyle::plain;
  bool hidden_ = false;
  bool phonetic_ = false;
  bool summary_ = false;
};

}  // namespace

SharedParts read_shared_parts(XmlArchive& archive, const std::string& strings_part,
                              const std::string& styles_part) {
  SharedParts shared;
  if (archive.has(strings_part)) shared.strings = read_strings(archive, strings_part);
  if (archive.has(styles_part)) shared.styles = read_styles(archive, styles_part);
  return shared;
}

Sheet read_sheet(XmlArchive& archive, const std::string& part, const SharedParts& shared) {
  SheetBuilder builder(archive, shared);
  archive.parse(
      part,
      {[&](std::string_view element, const Attributes& attributes) { builder.open(element, attributes); },
       [&](std::string_view element, std::string_view text) { builder.close(element, text); }});
  return std::move(builder.sheet);
}

}  // namespace weibullkit::tables
