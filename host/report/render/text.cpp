#include <algorithm>

#include "report/render/render.hpp"
#include "report/render/safe_text.hpp"
#include "report/render/table_view.hpp"

namespace weibullkit::report {
namespace {

std::size_t width_of(const ColumnView& column) {
  std::size_t width = display_width(column.heading);
  for (const std::string& cell : column.cells) width = std::max(width, display_width(cell));
  return width;
}

/// Adds a column to `lines`: the heading, its rule, then the cells.
void append_column(std::vector<std::string>& lines, const ColumnView& column) {
  const std::size_t width = width_of(column);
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
  std::string text = table.title.empty() ? "" : paragraphs({table.title}, options);
  // Columns that do not fit go on in a further block, which repeats those that name the rows.
  const std::size_t labels =
      view.columns.size() > 2 && view.columns[0].numeric && !view.columns[1].numeric ? 2 : 1;
  for (std::size_t next = std::min(labels, view.columns.size()), blocks = 0;
       blocks == 0 || next < view.columns.size(); ++blocks) {
    std::vector<std::string> lines(view.rows + 2);
    for (std::size_t i = 0; i < labels && i < view.columns.size(); ++i) append_column(lines, view.columns[i]);
    for (const std::size_t first = next; next < view.columns.size(); ++next) {
      if (next > first && lines[1].size() + width_of(view.columns[next]) > options.width) break;
      append_column(lines, view.columns[next]);
    }
    if (view.gap < view.rows) lines.insert(lines.begin() + static_cast<std::ptrdiff_t>(view.gap) + 2, "...");
    if (blocks > 0) text += '\n';
    for (const std::string& line : lines) text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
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
