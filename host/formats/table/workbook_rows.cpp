// The rows of an .xlsx workbook: finding its sheets, and choosing one.
#include <algorithm>
#include <map>

#include "formats/table/rows.hpp"
#include "formats/table/sheet.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::tables {
namespace {

constexpr std::size_t max_sheets = 1000;

struct SheetName {
  std::string name;
  std::string part;
  bool hidden = false;
};

struct Contents {
  std::vector<SheetName> sheets;
  std::string strings = "xl/sharedStrings.xml";
  std::string styles = "xl/styles.xml";
};

Contents read_contents(XmlArchive& archive) {
  if (!archive.has("xl/workbook.xml")) {
    fail("{}: this zip archive is not an .xlsx workbook; save the table as .xlsx or CSV", archive.name());
  }
  Contents contents;
  std::map<std::string, std::string, std::less<>> worksheets;
  archive.parse("xl/_rels/workbook.xml.rels", {[&](std::string_view, const XmlHandler::Attributes& link) {
                  const std::string target(link["Target"]);
                  const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
                  if (link["Type"].ends_with("/worksheet")) worksheets.emplace(link["Id"], part);
                  if (link["Type"].ends_with("/sharedStrings")) contents.strings = part;
                  if (link["Type"].ends_with("/styles")) contents.styles = part;
                }});
  archive.parse("xl/workbook.xml", {[&](std::string_view element, const XmlHandler::Attributes& sheet) {
                  const auto found = worksheets.find(sheet["id"]);
                  if (element != "sheet" || found == worksheets.end()) return;
                  if (contents.sheets.size() == max_sheets)
                    fail("{}: more sheets than the limit of {}", archive.name(), max_sheets);
                  contents.sheets.push_back({std::string(sheet["name"]), found->second,
                                             is_among(sheet["state"], "hidden veryHidden")});
                }});
  if (contents.sheets.empty()) archive.fail_damaged("it has no sheet");
  return contents;
}

const SheetName& named_sheet(const std::vector<SheetName>& sheets, const std::string& wanted,
                             const std::string& file) {
  const auto exact = std::ranges::find(sheets, wanted, &SheetName::name);
  if (exact != sheets.end()) return *exact;
  // Words alone would not tell "-20 C" from "20 C".
  const auto alike = [&](const SheetName& s) {
    return s.name.size() == wanted.size() && fold(s.name) == fold(wanted);
  };
  if (std::ranges::count_if(sheets, alike) == 1) return *std::ranges::find_if(sheets, alike);
  std::vector<std::string> names;
  for (const SheetName& sheet : sheets) {
    names.push_back(excerpt(sheet.name));
    if (std::to_string(names.size()) == wanted) return sheet;
  }
  fail("{}: there is no sheet {}; the sheets are {}", file, excerpt(wanted), join(names));
}

class WorkbookRows : public RowSource {
 public:
  WorkbookRows(Input input, const TableOptions& options) {
    XmlArchive archive(std::move(input));
    const Contents contents = read_contents(archive);
    shared_ = read_shared_parts(archive, contents.strings, contents.styles);
    const SheetName& chosen = options.sheet.empty()
                                  ? load_only_table(archive, contents.sheets, options)
                                  : named_sheet(contents.sheets, options.sheet, archive.name());
    if (!options.sheet.empty()) sheet_ = read_sheet(archive, chosen.part, shared_);
    name = contents.sheets.size() == 1 ? archive.name()
                                       : fmt::format("{}, sheet {}", archive.name(), excerpt(chosen.name));
    separator = Separator::workbook;
    if (sheet_.hidden_rows.count() > 0) {
      warnings.push_back(fmt::format(
          "{}: hidden or filtered rows were read like the others ({}); delete them to leave them out", name,
          sheet_.hidden_rows.text()));
    }
    std::size_t size = 0;
    for (Row row; head.size() < head_rows && size < head_bytes && read_row(row); row = Row()) {
      for (const Cell& cell : row.cells) size += 1 + cell.text.size();
      head.push_back(std::move(row));
    }
    position_ = 0;
  }

  bool next(Row& row) override { return read_row(row); }

 private:
  /// Loads the one visible sheet that holds numbers.
  const SheetName& load_only_table(XmlArchive& archive, const std::vector<SheetName>& sheets,
                                   const TableOptions& options) {
    const SheetName* chosen = nullptr;
    for (const SheetName& candidate : sheets) {
      if (candidate.hidden) continue;
      Sheet sheet = read_sheet(archive, candidate.part, shared_);
      if (!sheet.has_numbers) continue;
      if (chosen != nullptr) {
        fail("{}: the sheets {} and {} both hold numbers; choose one with {}", archive.name(),
             excerpt(chosen->name), excerpt(candidate.name), option_text(options, "sheet", "NAME"));
      }
      chosen = &candidate;
      sheet_ = std::move(sheet);
    }
    if (chosen == nullptr) fail("{}: no visible sheet holds a number", archive.name());
    return *chosen;
  }

  bool read_row(Row& row) {
    const std::vector<Sheet::Entry>& entries = sheet_.entries;
    if (position_ == entries.size()) return false;
    row.line = entries[position_].row;
    row.cells.clear();
    for (; position_ < entries.size() && entries[position_].row == row.line; ++position_) {
      const Sheet::Entry& entry = entries[position_];
      row.cells.resize(entry.column + 1U);
      row.cells.back() = {entry.kind == Sheet::Kind::shared_text
                              ? std::string_view(shared_.strings[entry.start])
                              : std::string_view(sheet_.text).substr(entry.start, entry.size),
                          entry.kind == Sheet::Kind::number};
    }
    row.comment = row.text(0).starts_with("# ");
    return true;
  }

  SharedParts shared_;
  Sheet sheet_;
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> open_workbook(Input input, const TableOptions& options) {
  return std::make_unique<WorkbookRows>(std::move(input), options);
}

}  // namespace weibullkit::tables

std::vector<std::string> weibullkit::sheets_with_numbers(Input& input) {
  using namespace tables;
  if (input.peek(4) != "PK\x03\x04") return {};
  XmlArchive archive(std::move(input));
  input = Input(archive.bytes(), archive.name());
  const Contents contents = read_contents(archive);
  const SharedParts shared = read_shared_parts(archive, contents.strings, contents.styles);
  std::vector<std::string> names;
  for (const SheetName& sheet : contents.sheets) {
    if (!sheet.hidden && read_sheet(archive, sheet.part, shared).has_numbers) names.push_back(sheet.name);
  }
  return names;
}
