#include <algorithm>

#include "report/render/render.hpp"
#include "report/render/safe_text.hpp"
#include "report/render/table_view.hpp"

namespace weibullkit::report {
namespace {

/// Adds a column to `lines`: the heading, its rule, then the cells.
void append_column(std::vector<std::string>& lines, const ColumnView& column) {
  std::size_t width = display_width(column.heading);
  for (const std::string& cell : column.cells) width = std::max(width, display_width(cell));
  const auto aligned = [&](const std::string& text) {
    const std::string padding(width - display_width(text), ' ');
    return (column.numeric ? padding + text : text + padding) + "  ";
  };
  lines[0] += aligned(column.heading);
  lines[1] += aligned(std::string(width, '-'));
  for (std::size_t i = 0; i < column.cells.size(); ++i) lines[i + 2] += aligned(column.cells[i]);
}

std::string paragraphs(const std::vector<std::string>& lines, const TextOptions& options) {
  std::string text;
  for (const std::string& line : lines) text += wrapped(printable(line), options.width);
  return text;
}

std::string table_text(const Table& table, const TextOptions& options) {
  const TableView view = options.details ? view_of(table, Reach::details, table.size())
                                         : view_of(table, Reach::terminal, table.terminal_rows);
  std::vector<std::string> lines(view.rows + 2);
  for (const ColumnView& column : view.columns) append_column(lines, column);
  if (view.gap < view.rows) lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(view.gap) + 2, "...");

  std::string text = table.title.empty() ? "" : paragraphs({table.title}, options);
  for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  return text + paragraphs(view.notes, options);
}

}  // namespace

std::string render_text(const Document& document, const TextOptions& options) {
  std::string text = paragraphs({document.title}, options);
  if (!document.answer.empty()) text += '\n' + paragraphs(document.answer, options);
  for (const Table& table : document.tables) {
    if (table.reach <= (options.details ? Reach::details : Reach::terminal))
      text += '\n' + table_text(table, options);
  }
  if (!document.conclusion.empty()) text += '\n' + paragraphs(document.conclusion, options);
  return text;
}

}  // namespace weibullkit::report
