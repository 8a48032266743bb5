#include "formats/whole_table.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "formats/table/cells.hpp"
#include "formats/table/decimal.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace weibullkit {

WholeTable::WholeTable(Input input, const TableOptions& options)
    : file_(std::move(input), options), marks_(file_.marks()) {
  while (file_.next()) {
    const tables::Row& row = file_.row();
    for (const tables::Cell& each : std::span(row.cells).first(row.width())) {
      cells_.push_back({text_.size(), each.text.size(), each.typed, each.merged});
      text_ += each.text;
    }
    rows_.push_back({row.line, cells_.size()});
  }
}

WholeTable::HeldCell WholeTable::cell(std::size_t row, std::size_t column) const {
  if (const auto heads = heads_.find(column); heads != heads_.end()) row = heads->second[row];
  const std::size_t position = (row == 0 ? 0 : rows_[row - 1].end) + column;
  return position < rows_[row].end ? cells_[position] : HeldCell();
}

std::string_view WholeTable::text(std::size_t row, std::size_t column) const {
  const HeldCell held = cell(row, column);
  return std::string_view(text_).substr(held.start, held.size);
}

std::string WholeTable::lines(const RowList& rows) const {
  LineList list;
  for (const std::size_t row : rows) list.add(line(row));
  return list.text();
}

void WholeTable::spread_block_labels(const RowList& rows, std::size_t column) {
  const auto is_gap = [&](std::size_t i) {
    return i < rows.size() && tables::is_missing(text(rows[i], column));
  };
  // Each label stands once, with a gap under it.
  std::set<std::string_view> labels;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (is_gap(i) ? i == 0 : !labels.insert(text(rows[i], column)).second || !is_gap(i + 1)) return;
  }
  if (labels.size() < 2) return;
  RowList heads(size());
  std::iota(heads.begin(), heads.end(), 0);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (is_gap(i)) heads[rows[i]] = heads[rows[i - 1]];
  }
  heads_[column] = std::move(heads);
}

std::optional<double> WholeTable::number(std::size_t row, std::size_t column, std::string_view part) {
  return marks_.read(column, {part, cell(row, column).typed != 0});
}

std::optional<double> WholeTable::likely_number(std::size_t row, std::size_t column) const {
  const auto bound = tables::parse_bound(text(row, column));
  const std::string_view written = bound ? bound->number : text(row, column);
  const char mark = cell(row, column).typed != 0 ? '.' : marks_.mark_of(column);
  if (const auto number = mark != 0 ? parse_number(written, mark) : std::nullopt) return number;
  const auto guess = parse_likely_number(written);
  return guess ? guess : parse_hours(written);
}

bool unwrap_bracketed_list(Input& input, TableOptions& options) {
  constexpr std::size_t longest_list = 1 << 20;
  constexpr std::size_t none = std::string::npos;
  const std::string_view bytes = input.peek(longest_list);
  if (bytes.size() == longest_list || bytes.starts_with("PK") ||
      bytes.substr(0, 200).find_first_of("[({") == none)
    return false;
  std::string text;
  LineReader lines(Input(std::string(bytes), input.name()), options.encoding);
  for (std::string_view line; lines.next(line);) text.append(line).append("\n");
  const std::size_t open = std::string_view(text).substr(0, text.find('\n')).find_last_of("[({");
  const std::size_t close = text.find_first_of("])}", open);
  if (close == none || text.find_first_not_of("])}; \t\n", close) != none) return false;
  std::string list = text.substr(open + 1, close - open - 1);
  // Commas beside semicolons, or both with and without a space, may be decimal marks or part rows.
  bool bare_comma = false;
  for (std::size_t at = list.find(','); at != none; at = list.find(',', at + 1))
    bare_comma |= is_digit(list[at + 1]);
  if ((list.find(',') != none && list.find(';') != none) || (bare_comma && list.find(' ') != none))
    return false;
  std::ranges::replace_if(
      list, [](char c) { return c == ',' || c == ';' || c == '\t'; }, ' ');
  if (list.find_first_not_of("0123456789.+-eE \n") != none) return false;
  input = Input(std::move(list), input.name());
  options.decimal = "point";
  options.separator = "space";
  options.header = "none";
  options.encoding.clear();
  return true;
}

std::string unit_of_values(const Column& column) {
  const auto unit = find_unit(column.unit);
  const bool of_heading = !column.name.empty() && is_digit(column.name.back()) &&
                          !column.label.ends_with(')') && !column.label.ends_with(']') &&
                          column.label != column.name && unit;
  return of_heading ? "" : column.unit;
}

}  // namespace weibullkit
