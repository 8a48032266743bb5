#include "formats/label_choice.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

/// Of the sign that ends the column's name, which may hold one itself, as "Status (1=failed)" does.
std::size_t position_of_equals(const TableReader& file, std::string_view option) {
  std::size_t equals = option.find('=');
  for (const Column& column : file.columns()) {
    if (column.label.find('=') == std::string::npos) continue;
    if (option.starts_with(column.label)) return option.find('=', column.label.size());
    if (fold(column.label) == fold(option)) equals = std::string_view::npos;
  }
  return equals;
}

}  // namespace

std::optional<LabelChoice> read_label_choice(const WholeTable& table, std::string_view option,
                                             bool any_case) {
  const TableReader& file = table.file();
  const std::size_t equals = position_of_equals(file, option);
  if (equals == std::string_view::npos) return std::nullopt;
  LabelChoice choice{.negated = option.substr(0, equals).ends_with('!')};
  const std::string_view name = trim(option.substr(0, equals - (choice.negated ? 1 : 0)));
  if (name.ends_with('<') || name.ends_with('>'))
    fail("{} compares by size, but rows are chosen by their labels, with = or !=", excerpt(option));
  choice.column = file.require(name);
  std::map<std::string_view, std::size_t> first_rows;
  for (std::size_t row = 0; row < table.size(); ++row)
    first_rows.try_emplace(table.text(row, choice.column), row);

  const std::string_view list = option.substr(equals + 1);
  for (std::size_t start = 0, end = 0; start <= list.size(); start = end + 1) {
    // A comma parts two labels, unless a cell is written with it.
    const auto label = [&] { return trim(list.substr(start, end - start)); };
    const std::size_t comma = std::min(list.find(',', start), list.size());
    for (end = list.size(); end > comma && !first_rows.contains(label());) end = list.rfind(',', end - 1);
    const std::string_view wanted = label();
    const auto is_wanted = [&](std::string_view cell, std::size_t row) {
      if (cell == wanted || wanted.empty()) return cell == wanted || tables::is_missing(cell);
      if (const auto number = parse_number(wanted, '.'))
        return table.likely_number(row, choice.column) == number;
      return label_key(cell) == label_key(wanted) ||
             (any_case && !fold(cell).empty() && fold(cell) == fold(wanted));
    };
    bool found = false;
    std::vector<std::string> some;
    for (const auto& [cell, row] : first_rows) {
      if (some.size() < 12) some.push_back(excerpt(cell));
      if (!is_wanted(cell, row)) continue;
      choice.cells.insert(cell);
      found = true;
    }
    if (found) continue;
    choice.absent =
        fmt::format("no cell under {} is {}; there are {}{}", excerpt(file.columns()[choice.column].label),
                    excerpt(wanted), join(some), some.size() < first_rows.size() ? ", ..." : "");
  }
  return choice;
}

std::string label_key(std::string_view label) {
  const auto number = parse_likely_number(label);
  if (number && *number == std::floor(*number) && label.size() < 16) return fmt::format("{}", *number + 0.0);
  if (label.ends_with('.')) label.remove_suffix(1);
  const bool plain_words = label.find_first_of("+-<>*'%#/.,") == std::string_view::npos &&
                           label.find("\u2212") == std::string_view::npos &&
                           label.find("\u2013") == std::string_view::npos;
  if (number || !plain_words || fold(label).size() < 3) return std::string(label);
  return join(words_of(label), " ");
}

}  // namespace weibullkit
