#include "formats/table/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace weibullkit::tables {
namespace {

std::string key_of(const Row& row) {
  const auto filled = std::ranges::find_if(row.cells, [](const Cell& cell) { return !cell.text.empty(); });
  return filled == row.cells.end() ? "" : letters_of(filled->text);
}

Column make_column(std::size_t position, std::string_view label, std::string_view unit) {
  const NameAndUnit parts = split_unit(label);
  unit = without_brackets(unit);
  std::string chosen(unit.empty() ? parts.unit : unit);
  const auto in_label = find_unit(parts.unit);
  const auto in_row = find_unit(unit);
  if (in_label && !in_row) chosen = parts.unit;
  if (in_label && in_row && in_label->factor != in_row->factor)
    chosen = fmt::format("{} or {}", parts.unit, unit);
  return {.label = label.empty() ? fmt::format("column {}", position + 1) : std::string(label),
          .name = std::string(parts.name),
          .unit = chosen};
}

void mark_numeric(std::span<const Row> data, std::vector<Column>& columns) {
  std::vector<int> numbers_ahead(columns.size());
  for (const Row& row : data) {
    for (std::size_t j = 0; j < std::min(columns.size(), row.cells.size()) && !row.comment; ++j) {
      if (is_missing(row.text(j))) continue;
      const bool number = is_number(row.text(j));
      numbers_ahead[j] += number ? 1 : -1;
      columns[j].numeric |= number;
    }
  }
  for (std::size_t j = 0; j < columns.size(); ++j) columns[j].numeric &= numbers_ahead[j] >= 0;
}

}  // namespace

Header::Header(const RowSource& source, const Layout& layout) {
  const std::span<const Row> rows = source.head;
  for (const Row& row : rows.first(layout.header.value_or(layout.first_data))) {
    title.push_back({row.line, {}});
    for (std::size_t j = 0; j < row.width(); ++j) title.back().cells.emplace_back(row.text(j));
    if (!row.comment && !key_of(row).empty()) title_keys_.insert(key_of(row));
    if (fits(row, layout)) title_lines_like_data.push_back(row.line);
  }
  std::vector<std::string_view> labels;
  if (layout.header) {
    labels = header_labels(rows[*layout.header], layout.data_width);
    names_ = signature(rows[*layout.header]);
  }
  for (const std::size_t position : layout.under_header) under_.insert(signature(rows[position]));

  const std::span<const Row> data = rows.subspan(layout.first_data);
  std::size_t width = std::max<std::size_t>(labels.size(), 1);
  // A cell without a name is a column of its own where the separator cannot be part of a number or of a name.
  const bool cuts_cleanly = source.separator != Separator::comma && !is_aligned(source.separator);
  for (const Row& row : data) {
    if ((!layout.header || cuts_cleanly) && !row.comment) width = std::max(width, row.width());
  }
  if (layout.header && source.separator == Separator::comma && !rows[*layout.header].comment) {
    width = rows[*layout.header].cells.size();
  }
  for (std::size_t j = 0; j < width; ++j) {
    columns.push_back(
        make_column(j, j < labels.size() ? labels[j] : "", layout.units ? rows[*layout.units].text(j) : ""));
  }
  mark_numeric(data, columns);
}

bool Header::title_is_repeated_by(const Row& row) const {
  return !names_.empty() && title_keys_.contains(key_of(row));
}

std::string Header::signature(const Row& row) {
  std::string joined;
  for (std::size_t j = 0; j < row.width(); ++j) {
    joined += fold(row.text(j)) + (row.text(j).find('%') == std::string_view::npos ? "|" : "%|");
  }
  return joined;
}

}  // namespace weibullkit::tables
