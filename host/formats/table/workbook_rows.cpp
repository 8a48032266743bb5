// The rows of a workbook: choosing a sheet, and giving its cells.
#include <algorithm>

#include "formats/table/rows.hpp"
#include "formats/table/sheet.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::tables {
namespace {

/// An OpenDocument file says so in its manifest. Excel's encrypted files are no zip archives at all.
bool is_encrypted(XmlArchive& archive) {
  const std::string manifest = "META-INF/manifest.xml";
  // Old programs declared a document type there, which is refused, so the manifest is only searched.
  return archive.has(manifest) && archive.holds(manifest, "encryption-data");
}

std::unique_ptr<Workbook> workbook_in(XmlArchive& archive) {
  if (is_encrypted(archive)) fail("{}: this is {}", archive.name(), encrypted_workbook);
  std::unique_ptr<Workbook> book = open_xlsx(archive);
  if (!book) book = open_ods(archive);
  if (!book || book->tabs.empty()) {
    fail("{}: this zip archive is not an .xlsx or .ods workbook; save the table as one, or as CSV",
         archive.name());
  }
  return book;
}

std::size_t named_sheet(const std::vector<Workbook::Tab>& tabs, const std::string& wanted,
                        const std::string& file) {
  const auto position = [&](auto tab) { return static_cast<std::size_t>(tab - tabs.begin()); };
  const auto exact = std::ranges::find(tabs, wanted, &Workbook::Tab::name);
  if (exact != tabs.end()) return position(exact);
  // Words alone would not tell "-20 C" from "20 C".
  const auto alike = [&](const Workbook::Tab& tab) {
    return tab.name.size() == wanted.size() && fold(tab.name) == fold(wanted);
  };
  if (std::ranges::count_if(tabs, alike) == 1) return position(std::ranges::find_if(tabs, alike));
  std::vector<std::string> names;
  for (const Workbook::Tab& tab : tabs) {
    names.push_back(excerpt(tab.name));
    if (std::to_string(names.size()) == wanted) return names.size() - 1;
  }
  fail("{}: there is no sheet {}; the sheets are {}", file, excerpt(wanted), join(names));
}

class WorkbookRows : public RowSource {
 public:
  WorkbookRows(Input input, const TableOptions& options) : last_line_(options.last_line) {
    XmlArchive archive(std::move(input));
    name = archive.name();
    const std::unique_ptr<Workbook> book = workbook_in(archive);
    const std::size_t chosen = options.sheet.empty() ? load_only_table(*book, options)
                                                     : named_sheet(book->tabs, options.sheet, name);
    if (!options.sheet.empty()) sheet_ = book->take(chosen);
    if (book->tabs.size() > 1) name += ", sheet " + excerpt(book->tabs[chosen].name);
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
  std::size_t load_only_table(Workbook& book, const TableOptions& options) {
    std::optional<std::size_t> chosen;
    for (std::size_t tab = 0; tab < book.tabs.size(); ++tab) {
      if (book.tabs[tab].hidden) continue;
      Sheet sheet = book.take(tab);
      if (!sheet.has_numbers()) continue;
      if (chosen) {
        fail("{}: the sheets {} and {} both hold numbers; choose one with {}", name,
             excerpt(book.tabs[*chosen].name), excerpt(book.tabs[tab].name),
             option_text(options, "sheet", "NAME"));
      }
      chosen = tab;
      sheet_ = std::move(sheet);
    }
    if (!chosen) fail("{}: no visible sheet holds a number", name);
    return *chosen;
  }

  bool read_row(Row& row) {
    const std::vector<Sheet::Entry>& entries = sheet_.entries();
    if (position_ == entries.size() || (last_line_ > 0 && entries[position_].row > last_line_)) return false;
    row.line = entries[position_].row;
    row.cells.clear();
    for (; position_ < entries.size() && entries[position_].row == row.line; ++position_) {
      const Sheet::Entry& entry = entries[position_];
      row.cells.resize(entry.column + 1U);
      row.cells.back() = {sheet_.text(entry), entry.kind == Sheet::Kind::number, entry.merged};
    }
    row.comment = row.text(0).starts_with("# ");
    return true;
  }

  std::size_t last_line_;
  Sheet sheet_;
  std::size_t position_ = 0;
};

}  // namespace

std::unique_ptr<RowSource> open_workbook(Input input, const TableOptions& options) {
  return std::make_unique<WorkbookRows>(std::move(input), options);
}

}  // namespace weibullkit::tables

std::vector<std::string> weibullkit::sheets_with_numbers(Input& input) {
  if (input.peek(4) != "PK\x03\x04") return {};
  tables::XmlArchive archive(std::move(input));
  input = Input(archive.bytes(), archive.name());
  const auto book = tables::workbook_in(archive);
  std::vector<std::string> names;
  for (std::size_t tab = 0; tab < book->tabs.size(); ++tab) {
    // A lone sheet is not read twice: if it holds no number, its reader will say so.
    if (!book->tabs[tab].hidden && (book->tabs.size() == 1 || book->take(tab).has_numbers()))
      names.push_back(book->tabs[tab].name);
  }
  return names;
}
