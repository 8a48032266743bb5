// Excel's workbooks (Office Open XML).
#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "formats/table/cells.hpp"
#include "formats/table/sheet.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

using Attributes = XmlHandler::Attributes;

NumberStyle style_of_code(std::string_view code) {
  char closing = 0;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (closing != 0) {
      if (c == closing) closing = 0;
    } else if (c == '"' || c == '[') {
      // [h] counts hours beyond a day. Other brackets hold colours and languages.
      const std::size_t end = code.find_first_not_of("hmsHMS", i + 1);
      if (c == '[' && end > i + 1 && end < code.size() && code[end] == ']') return NumberStyle::duration;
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
      const bool clock = code.find(':', i) != std::string_view::npos &&
                         code.find_first_of("dyDY", i) == std::string_view::npos;
      return clock ? NumberStyle::duration : NumberStyle::date;
    }
  }
  return NumberStyle::plain;
}

NumberStyle built_in_style(std::uint32_t id) {
  if (id == 9 || id == 10) return NumberStyle::percent;
  if (id == 20 || id == 21 || (id >= 45 && id <= 47)) return NumberStyle::duration;
  return id >= 14 && id <= 22 ? NumberStyle::date : NumberStyle::plain;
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

/// Excel writes a character that XML cannot hold as _x000D_, and an underscore before such text as _x005F_.
std::string unescaped(std::string_view text) {
  constexpr std::size_t escape_size = 7;
  std::string plain;
  while (!text.empty()) {
    std::uint16_t code = 0;
    const char* digits = &text.front() + std::min<std::size_t>(2, text.size());
    if (text.size() >= escape_size && text.starts_with("_x") && text[escape_size - 1] == '_' &&
        std::from_chars(digits, digits + 4, code, 16).ptr == digits + 4 && code > 0 && code < 0xD800) {
      append_utf8(plain, code);
      text.remove_prefix(escape_size);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return as_one_line(std::move(plain));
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
  for (std::string& text : strings) text = unescaped(text);
  return strings;
}

/// What all sheets refer to.
struct SharedParts {
  Sheet::Strings strings = std::make_shared<std::vector<std::string>>();
  std::vector<NumberStyle> styles;
  bool wants_computing = false;  ///< written by a library, which may store 0 for every formula
};

class XlsxSheetBuilder {
 public:
  XlsxSheetBuilder(const XmlArchive& archive, const SharedParts& shared)
      : archive_(archive), shared_(shared), sheet_(archive.name(), shared.strings) {}

  void open(std::string_view element, const Attributes& attributes) {
    if (element == "row") open_row(attributes);
    if (element == "c") open_cell(attributes);
    if (element == "f") formula_group_ = attributes["si"];
    if (element == "rPh") phonetic_ = true;
    if (element == "mergeCell") add_merge(attributes["ref"]);
  }

  void close(std::string_view element, std::string_view text) {
    if (element == "v" || (element == "t" && !phonetic_)) value_ += text;
    if (element == "rPh") phonetic_ = false;
    if (element == "f") close_formula(text);
    if (element == "c") close_cell();
  }

  Sheet finish() {
    for (const auto& [entry, formula] : zero_formulas_) {
      if (!computed_columns_.contains(sheet_.entries()[entry].column + 1U))
        sheet_.replace_by_text(entry, formula);
    }
    sheet_.fill_merges(std::move(merges_));
    return std::move(sheet_);
  }

 private:
  void open_row(const Attributes& attributes) {
    const std::uint32_t row = to_index(attributes["r"]).value_or(place_.row + 1);
    if (row <= place_.row) archive_.fail_damaged("its rows are out of order");
    place_ = {row, 0};
    in_cell_ = false;
    hidden_ = is_among(attributes["hidden"], "1 true");
  }

  void open_cell(const Attributes& attributes) {
    std::string_view reference = attributes["r"];
    const std::uint32_t named = take_place(reference).column;
    const std::uint32_t column = named == 0 ? place_.column + 1 : named;
    if (place_.row == 0 || column <= place_.column || column > max_table_columns)
      archive_.fail_damaged("a cell is out of place");
    place_.column = column;
    type_ = attributes["t"];
    const std::size_t style = to_index(attributes["s"]).value_or(0);
    style_ = style < shared_.styles.size() ? shared_.styles[style] : NumberStyle::plain;
    value_.clear();
    formula_.clear();
    summary_ = false;
    in_cell_ = true;
  }

  void add_merge(std::string_view range) {
    const Place first = take_place(range);
    if (range.starts_with(':')) merges_.push_back({first, take_place(range = range.substr(1)).row});
  }

  /// A formula that was dragged across several cells is written out only in the first.
  void close_formula(std::string_view text) {
    formula_ = "=" + std::string(text);
    summary_ = sums_up_column(formula_, place_);
    if (formula_group_.empty()) return;
    if (!text.empty()) summary_groups_[formula_group_] = summary_;
    summary_ = summary_groups_[formula_group_];
  }

  void close_cell() {
    if (!std::exchange(in_cell_, false)) archive_.fail_damaged("a cell is out of place");
    const std::size_t entry = sheet_.entries().size();
    add_cell(trim(value_));
    if (entry == sheet_.entries().size()) return;
    if (std::exchange(hidden_, false)) sheet_.hidden_rows.add(place_.row);
    if (formula_.empty() || summary_ || !shared_.wants_computing) return;
    if (value_ == "0" && type_ != "b") {
      zero_formulas_.emplace_back(entry, formula_);
    } else {
      computed_columns_.insert(place_.column);
    }
  }

  void add_cell(std::string_view value) {
    const bool numeric = type_.empty() || type_ == "n";
    if (numeric && summary_) {
      sheet_.add_text(place_, std::string(total_mark) + formula_.substr(1));
    } else if (value.empty()) {
      if (numeric) sheet_.add_text(place_, formula_);
    } else if (numeric) {
      sheet_.add_number(place_, value, style_);
    } else if (type_ == "s") {
      const auto index = to_index(value);
      if (!index || *index >= shared_.strings->size())
        archive_.fail_damaged("a cell refers to text that is missing");
      sheet_.add_shared(place_, *index);
    } else {
      sheet_.add_text(place_, type_ != "b" ? unescaped(value) : value == "0" ? "FALSE" : "TRUE");
    }
  }

  const XmlArchive& archive_;
  const SharedParts& shared_;
  Sheet sheet_;
  Place place_;
  std::string type_, value_, formula_, formula_group_;
  std::map<std::string, bool> summary_groups_;
  std::vector<Merge> merges_;
  std::vector<std::pair<std::size_t, std::string>> zero_formulas_;
  std::set<std::uint32_t> computed_columns_;
  NumberStyle style_ = NumberStyle::plain;
  bool in_cell_ = false;
  bool hidden_ = false;
  bool phonetic_ = false;
  bool summary_ = false;
};

struct PartLink {
  std::string id, type, part;
};

/// The parts that `owner` refers to; those of the package itself if it is empty.
std::vector<PartLink> links_of(XmlArchive& archive, const std::filesystem::path& owner) {
  std::vector<PartLink> links;
  const std::string list = (owner.parent_path() / "_rels" / owner.filename()).string() + ".rels";
  if (!archive.has(list)) return links;
  archive.parse(
      list, {[&](std::string_view, const Attributes& link) {
        const std::string_view type = link["Type"];
        links.push_back({std::string(link["Id"]), std::string(type.substr(type.rfind('/') + 1)),
                         (owner.parent_path() / link["Target"]).lexically_normal().relative_path().string()});
      }});
  return links;
}

std::string linked_part(const std::vector<PartLink>& links, std::string_view type, const std::string& usual) {
  const auto found = std::ranges::find(links, type, &PartLink::type);
  return found == links.end() ? usual : found->part;
}

class XlsxWorkbook : public Workbook {
 public:
  XlsxWorkbook(XmlArchive& archive, const std::string& root) : archive_(archive) {
    const std::vector<PartLink> links = links_of(archive, root);
    std::map<std::string, std::string, std::less<>> worksheets;
    for (const PartLink& link : links) {
      if (link.type == "worksheet") worksheets.emplace(link.id, link.part);
    }
    archive.parse(
        root, {[&](std::string_view element, const Attributes& attributes) {
          if (element == "calcPr") shared_.wants_computing = is_among(attributes["fullCalcOnLoad"], "1 true");
          const auto found = worksheets.find(attributes["id"]);
          if (element != "sheet" || found == worksheets.end()) return;
          if (tabs.size() == max_sheets)
            fail("{}: more sheets than the limit of {}", archive.name(), max_sheets);
          tabs.push_back({unescaped(attributes["name"]), is_among(attributes["state"], "hidden veryHidden")});
          parts_.push_back(found->second);
        }});
    const std::string strings = linked_part(links, "sharedStrings", "xl/sharedStrings.xml");
    const std::string styles = linked_part(links, "styles", "xl/styles.xml");
    if (archive.has(strings))
      shared_.strings = std::make_shared<std::vector<std::string>>(read_strings(archive, strings));
    if (archive.has(styles)) shared_.styles = read_styles(archive, styles);
  }

  Sheet take(std::size_t tab) override {
    XlsxSheetBuilder builder(archive_, shared_);
    archive_.parse(
        parts_[tab],
        {[&](std::string_view element, const Attributes& attributes) { builder.open(element, attributes); },
         [&](std::string_view element, std::string_view text) { builder.close(element, text); }});
    return builder.finish();
  }

 private:
  XmlArchive& archive_;
  SharedParts shared_;
  std::vector<std::string> parts_;
};

}  // namespace

std::unique_ptr<Workbook> open_xlsx(XmlArchive& archive) {
  const std::string root = linked_part(links_of(archive, ""), "officeDocument", "xl/workbook.xml");
  if (!archive.has(root) || root.ends_with(".bin")) return nullptr;
  return std::make_unique<XlsxWorkbook>(archive, root);
}

}  // namespace weibullkit::tables
