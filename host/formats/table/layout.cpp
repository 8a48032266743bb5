#include "formats/table/layout.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {
namespace {

using Rows = std::span<const Row>;

bool is_decoration(const Row& row) { return row.comment || is_rule(row); }

/// The commonest pattern of numbers is that of the data. Each number counts, so that a long title of single
/// values does not outweigh a short table; of equals the later wins, since titles come first.
void find_typical_row(Rows rows, Layout& layout) {
  std::map<std::vector<std::size_t>, std::size_t> weights;
  std::size_t heaviest = 0;
  for (const Row& row : rows) {
    std::vector<std::size_t> pattern;
    for (std::size_t j = 0; j < row.cells.size() && !row.comment; ++j) {
      if (is_number(row.text(j))) pattern.push_back(j);
    }
    const std::size_t weight = weights[pattern] += pattern.size();
    if (weight == 0 || weight < heaviest) continue;
    heaviest = weight;
    layout.number_columns = pattern;
  }
  std::map<std::size_t, std::size_t> widths;
  for (const Row& row : rows) {
    if (fits(row, layout)) ++widths[row.width()];
  }
  const auto commonest = std::ranges::max_element(widths, {}, [](const auto& entry) { return entry.second; });
  if (commonest != widths.end()) layout.data_width = commonest->first;
}

template <class Test>
bool any_number_column(const Row& row, const Layout& layout, Test test) {
  return std::ranges::any_of(layout.number_columns,
                             [&](std::size_t j) { return static_cast<bool>(test(row.text(j))); });
}

bool is_types_row(const Row& row) {
  return std::ranges::all_of(row.cells, [](const Cell& cell) {
    return cell.text.empty() || is_among(cell.text, "R I C K8 K16 K24 K32 K80");
  });
}

/// `names` is the row that would then be the header.
bool is_units_row(const Row& row, const Row& names, const Layout& layout) {
  std::size_t units = 0;
  std::size_t others = 0;
  for (std::size_t j = 0; j < row.cells.size(); ++j) {
    const std::string_view cell = row.text(j);
    if (cell.empty() || is_among(cell, "- – 1 /") || has_word(cell, "unit units einheit unite")) continue;
    if (is_number(without_brackets(cell)) || names.text(j).empty()) return false;
    const bool unit = find_unit(cell) || without_brackets(cell) != cell;
    ++(unit ? units : others);
  }
  const auto has_letters = [](std::string_view cell) { return !is_number(cell) && !is_missing(cell); };
  return units > 0 && units >= others && any_number_column(row, layout, has_letters);
}

/// Whether `row` could name the columns of numbers. One may go without, as an index does.
bool names_numbers(const Row& row, const Layout& layout) {
  const auto unnamed =
      std::ranges::count_if(layout.number_columns, [&](auto j) { return row.text(j).empty(); });
  return !is_decoration(row) && !any_number_column(row, layout, is_number) &&
         2 * static_cast<std::size_t>(unnamed) <= layout.number_columns.size();
}

/// The letters of the cells of a column, in the rows that look like data.
std::set<std::string> labels_in(Rows rows, std::size_t column, const Layout& layout) {
  std::set<std::string> labels;
  for (const Row& row : rows) {
    if (fits(row, layout)) labels.insert(letters_of(row.text(column)));
  }
  return labels;
}

/// Title lines such as "Temperature; 20" look like the rows of a table such as "A1; 412". They are told apart
/// by a header under them, and by keys that are words, each used once and unlike the labels in the table.
std::size_t skip_keyed_title(Rows rows, std::size_t first, const Layout& layout) {
  std::set<std::string> keys;
  std::size_t start = first;
  constexpr std::size_t longest_title = 100;
  for (std::size_t i = first; i + 1 < rows.size() && i < first + longest_title; ++i) {
    if (is_decoration(rows[i])) continue;
    const std::string key = letters_of(rows[i].text(0));
    if (fits(rows[i], layout) && (key.size() < 3 || !keys.insert(key).second)) break;
    if (!names_numbers(rows[i], layout) || any_number_column(rows[i], layout, starts_like_number) ||
        any_number_column(rows[i], layout, is_missing) || !fits(rows[i + 1], layout)) {
      continue;
    }
    const std::set<std::string> labels = labels_in(rows.subspan(i + 1), 0, layout);
    const auto is_label = [&](const std::string& k) { return labels.contains(k); };
    if ((key.empty() || !is_label(key)) && std::ranges::none_of(keys, is_label)) start = i + 1;
  }
  return start;
}

std::optional<std::size_t> row_above(Rows rows, std::size_t position) {
  while (position-- > 0) {
    if (!is_decoration(rows[position])) return position;
  }
  return std::nullopt;
}

/// Whether the row just above the data is a row of data with a gap or a slip in it. It must then be read, and
/// reported, rather than taken for the header.
bool is_faulty_data(Rows rows, std::size_t position, const Layout& layout) {
  const Row& row = rows[position];
  const auto above = row_above(rows, position);
  if (above && is_units_row(row, rows[*above], layout)) return false;
  if (any_number_column(row, layout, is_number) || any_number_column(row, layout, parse_bound)) return true;
  const auto marked_missing = [](std::string_view cell) { return !cell.empty() && is_missing(cell); };
  // Beside a name with a unit, or several names, "?" is a channel that nobody named.
  const auto has_unit = [](std::string_view cell) { return find_unit(split_unit(cell).unit); };
  const auto names =
      std::ranges::count_if(layout.number_columns, [&](auto j) { return !is_missing(row.text(j)); });
  if (!above)
    return any_number_column(row, layout, marked_missing) && names < 2 &&
           !any_number_column(row, layout, has_unit);
  if (rows[*above].width() < layout.data_width) return false;
  if (!any_number_column(row, layout, [](auto cell) { return !is_missing(cell); })) return true;
  constexpr std::size_t looked_at = 8;
  for (std::size_t j = 0; j < std::min(row.cells.size(), looked_at); ++j) {
    const std::string_view cell = row.text(j);
    const Rows below = rows.subspan(position + 1, std::min(looked_at, rows.size() - position - 1));
    // "Specimen 1" is like "Specimen 2", but the header "Specimen" is not.
    const auto alike = [&](const Row& other) {
      return other.text(j) == cell ||
             (is_digit(cell.back()) && letters_of(other.text(j)) == letters_of(cell));
    };
    if (!cell.empty() &&
        std::ranges::any_of(below, [&](const Row& r) { return fits(r, layout) && alike(r); })) {
      return true;
    }
  }
  return false;
}

/// NumPy and gnuplot write the names as a comment.
std::optional<std::size_t> find_commented_header(Rows rows, const Layout& layout) {
  for (std::size_t i = rows.size(); i-- > 0;) {
    if (!is_decoration(rows[i])) break;
    const auto labels = header_labels(rows[i], layout.data_width);
    const auto is_name = [](std::string_view label) {
      return label == "#" || (!letters_of(label).empty() && words_of(label).size() <= 4);
    };
    if (rows[i].comment && rows[i].width() + (rows[i].text(0) == "#" ? 0 : 1) > 1 &&
        labels.size() == layout.data_width && std::ranges::all_of(labels, is_name)) {
      return i;
    }
  }
  return std::nullopt;
}

/// Channels may be named by numbers. The units under them show that they are names.
bool has_numbered_names(const Row& names, const Row& units, const Layout& layout) {
  const auto known =
      std::ranges::count_if(units.cells, [](const Cell& cell) { return find_unit(cell.text).has_value(); });
  return names.width() == units.width() && !fits(names, layout) &&
         2 * static_cast<std::size_t>(known) > units.width();
}

/// The rows before `start` are those that the user left out, which may lie between the header and the data.
void find_header(Rows rows, std::size_t start, Layout& layout) {
  std::size_t top_row = layout.first_data;
  std::optional<std::size_t> header = row_above(rows, top_row);
  while (header && *header < start &&
         (!names_numbers(rows[*header], layout) || is_faulty_data(rows, *header, layout)))
    header = row_above(rows, top_row = *header);
  while (header && layout.under_header.size() < 2) {
    const auto above = row_above(rows, *header);
    if (!above ||
        !(names_numbers(rows[*above], layout) || has_numbered_names(rows[*above], rows[*header], layout)))
      break;
    if (is_types_row(rows[*header]) && rows[*above].width() == rows[*header].width()) {
      layout.under_header.push_back(*header);
    } else if (!layout.units && is_units_row(rows[*header], rows[*above], layout)) {
      layout.under_header.push_back(*header);
      layout.units = header;
    } else {
      break;
    }
    header = above;
  }
  // A row of several names is the header even if it is too short, so that the extra cells are reported.
  if (header && (names_numbers(rows[*header], layout) || rows[*header].width() > 1)) layout.header = header;
  if (!layout.header) layout.header = find_commented_header(rows.first(top_row), layout);
}

Layout layout_under(Rows rows, std::size_t header_line, std::size_t start) {
  Layout layout{.starts_as_told = start > 0};
  const auto header = std::ranges::find(rows, header_line, &Row::line);
  if (header != rows.end()) {
    layout.header = static_cast<std::size_t>(header - rows.begin());
    layout.first_data = *layout.header + 1;
  }
  find_typical_row(rows.subspan(std::max(layout.first_data, start)), layout);
  for (; layout.header && layout.first_data < rows.size(); ++layout.first_data) {
    const Row& row = rows[layout.first_data];
    if (is_decoration(row)) continue;
    const bool units = !layout.units && is_units_row(row, *header, layout);
    if (!units && !is_types_row(row)) break;
    if (units) layout.units = layout.first_data;
    layout.under_header.push_back(layout.first_data);
  }
  layout.first_data = std::max(layout.first_data, start);
  return layout;
}

}  // namespace

bool fits(const Row& row, const Layout& layout) {
  return !row.comment && !layout.number_columns.empty() &&
         std::ranges::all_of(layout.number_columns, [&](std::size_t j) { return is_number(row.text(j)); });
}

Layout find_layout(Rows rows, const TableOptions& options) {
  // A first line beyond these rows has no say in the layout.
  const auto told = std::ranges::lower_bound(rows, options.first_line, {}, &Row::line);
  const auto start = static_cast<std::size_t>(told == rows.end() ? 0 : told - rows.begin());
  if (const auto header_line = header_line_of(options)) return layout_under(rows, *header_line, start);
  Layout layout{.starts_as_told = start > 0};
  find_typical_row(rows.subspan(start), layout);
  if (layout.number_columns.empty()) {
    // No number at all. Under a header, the caller can name the cell at fault.
    const auto first = std::ranges::find_if_not(rows, is_decoration);
    return first == rows.end() ? layout : layout_under(rows, first->line, start);
  }
  const auto first =
      std::ranges::find_if(rows.subspan(start), [&](const Row& row) { return fits(row, layout); });
  layout.first_data = skip_keyed_title(rows, static_cast<std::size_t>(first - rows.begin()), layout);
  for (auto above = row_above(rows, layout.first_data);
       above && *above >= start && is_faulty_data(rows, *above, layout); above = row_above(rows, *above)) {
    layout.first_data = *above;
  }
  find_header(rows, start, layout);
  return layout;
}

std::optional<std::size_t> header_line_of(const TableOptions& options) {
  if (options.header.empty()) return std::nullopt;
  if (options.header == "none") return 0;
  std::size_t line = 0;
  const char* end = options.header.data() + options.header.size();
  if (std::from_chars(options.header.data(), end, line).ptr != end || line == 0) {
    fail("the header must be a line number or 'none', not {}", excerpt(options.header));
  }
  return line;
}

std::vector<std::string_view> header_labels(const Row& header, std::size_t data_width) {
  std::vector<std::string_view> labels;
  labels.reserve(header.width());
  for (std::size_t j = 0; j < header.width(); ++j) labels.push_back(header.text(j));
  if (!header.comment || labels.empty()) return labels;
  if (labels.front() != "#") {
    labels.front() = trim(labels.front().substr(std::min<std::size_t>(1, labels.front().size())));
  } else if (labels.size() > data_width) {
    labels.erase(labels.begin());
  }
  return labels;
}

}  // namespace weibullkit::tables
