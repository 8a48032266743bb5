#include "formats/table/sheet.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/units.hpp"
#include "support/fail.hpp"

namespace weibullkit::tables {

Sheet::Entry Sheet::stored(std::string_view text, Kind kind) {
  if (text_.size() > max_unpacked_bytes) fail("{}: the sheet holds too much text; save it as CSV", file_);
  text_ += text;
  return {.start = static_cast<std::uint32_t>(text_.size() - text.size()),
          .size = static_cast<std::uint32_t>(text.size()),
          .kind = kind};
}

void Sheet::add_copy(Place place, Entry entry) {
  const bool same_row = !entries_.empty() && entries_.back().row == place.row;
  spanned_ += place.column - (same_row ? entries_.back().column + 1U : 0);
  if (spanned_ > max_sheet_cells)
    fail("{}: a sheet may span at most {} cells; save it as CSV", file_, max_sheet_cells);
  entry.row = place.row;
  entry.column = static_cast<std::uint16_t>(place.column - 1);
  entries_.push_back(entry);
}

void Sheet::add_text(Place place, std::string_view text) {
  if (!text.empty()) add_copy(place, stored(text, Kind::own_text));
}

void Sheet::add_shared(Place place, std::uint32_t index) {
  if (!(*shared_)[index].empty()) add_copy(place, {.start = index, .kind = Kind::shared_text});
}

void Sheet::add_number(Place place, std::string_view written, NumberStyle style) {
  constexpr double longest_days = 1e9;
  const auto value = parse_fortran_number(written);
  if (!value) {
    add_text(place, written);
  } else if (style == NumberStyle::plain) {
    add_copy(place, stored(fmt::format("{}", *value), Kind::number));
  } else if (style == NumberStyle::percent) {
    add_text(place, fmt::format("{:.12g}%", 100 * *value));
  } else if (style == NumberStyle::duration && *value >= 0 && *value < longest_days) {
    const long long milliseconds = std::llround(*value * 86'400'000);
    add_text(place, fmt::format("{}:{:02}:{:02}{}", milliseconds / 3'600'000, milliseconds / 60'000 % 60,
                                milliseconds / 1000 % 60,
                                milliseconds % 1000 == 0 ? "" : fmt::format(".{:03}", milliseconds % 1000)));
  } else {
    add_text(place, fmt::format("date {}", *value));
  }
}

void Sheet::replace_by_text(std::size_t entry, std::string_view text) {
  const Entry old = std::exchange(entries_[entry], stored(text, Kind::own_text));
  entries_[entry].row = old.row;
  entries_[entry].column = old.column;
}

std::string_view Sheet::text(const Entry& entry) const {
  return entry.kind == Kind::shared_text ? std::string_view((*shared_)[entry.start])
                                         : std::string_view(text_).substr(entry.start, entry.size);
}

bool Sheet::has_numbers() const {
  return std::ranges::any_of(entries_, [&](const Entry& entry) {
    return is_number(text(entry)) || parse_hours(text(entry)) || text(entry).starts_with('=');
  });
}

bool Sheet::is_row_of_units(const std::vector<Entry>& row) const {
  const auto is_unit = [&](const Entry& cell) {
    return find_unit(text(cell)) || without_brackets(text(cell)) != text(cell);
  };
  return std::ranges::any_of(row, is_unit) &&
         std::ranges::none_of(row, [&](const Entry& cell) { return is_number(text(cell)); });
}

void Sheet::fill_merges(std::vector<Merge> merges) {
  std::erase_if(merges, [](const Merge& merge) { return merge.last_row <= merge.first.row; });
  if (merges.empty()) return;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> last_rows;
  for (const Merge& merge : merges) last_rows[{merge.first.row, merge.first.column}] = merge.last_row;
  const std::vector<Entry> written = std::exchange(entries_, {});
  spanned_ = 0;
  std::map<std::uint16_t, Entry> open;  // by column; `row` is where the merge ends
  for (auto next = written.begin(); next != written.end();) {
    const std::uint32_t row = next->row;
    std::erase_if(open, [&](const auto& merge) { return merge.second.row < row; });
    std::vector<Entry> cells;
    for (; next != written.end() && next->row == row; ++next) {
      if (!open.contains(next->column)) cells.push_back(*next);  // what a merge covers cannot be seen
    }
    // A heading merged with the row of units below it is not a unit.
    if (!cells.empty() && !is_row_of_units(cells)) {
      for (const auto& merge : open) cells.push_back(merge.second);
    }
    std::ranges::sort(cells, {}, &Entry::column);
    for (Entry cell : cells) {
      add_copy({row, cell.column + 1U}, cell);
      const auto last = last_rows.find({row, cell.column + 1U});
      if (last == last_rows.end() || cell.merged) continue;
      cell.row = last->second;
      cell.merged = true;
      open[cell.column] = cell;
    }
  }
}

std::optional<std::uint32_t> to_index(std::string_view text) {
  std::uint32_t value = 0;
  const char* end = text.data() + text.size();
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage)
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

Place take_place(std::string_view& text) {
  constexpr std::uint32_t beyond_any_column = 1 << 20;
  Place place;
  for (; !text.empty() && text.front() >= 'A' && text.front() <= 'Z'; text.remove_prefix(1)) {
    place.column =
        std::min(26 * place.column + static_cast<std::uint32_t>(text.front() - 'A' + 1), beyond_any_column);
  }
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  place.row = to_index(text.substr(0, digits)).value_or(0);
  text.remove_prefix(digits);
  return place;
}

bool sums_up_column(std::string formula, Place place) {
  const auto holds = [&](std::string_view part) { return formula.find(part) != std::string::npos; };
  if (holds("!")) return false;  // of another sheet
  std::erase(formula, '$');
  // SUBTOTAL(103,[strength]) takes a whole column of a table by its name.
  bool takes_column =
      formula.find('(') < formula.find('[') && holds("[") && !holds("#This Row") && !holds("@");
  bool takes_own_row = false;
  for (std::string_view rest = formula; !rest.empty();) {
    const std::size_t before = rest.size();
    const Place first = take_place(rest);
    Place last = first;
    if (rest.starts_with(':')) last = take_place(rest = rest.substr(1));
    if (rest.size() == before) rest.remove_prefix(1);
    if (first.column == 0 || first.row == 0 || rest.starts_with('(')) continue;
    takes_column |= first.column <= place.column && place.column <= last.column && first.row < last.row;
    takes_own_row |= first.row == place.row && last.row == place.row;
  }
  // A5/PRODUCT(B1:B2) is a specimen's own result, but AVERAGEIF(A2:A9,A12,B2:B9) is that of a group.
  const bool by_condition = holds("AVERAGEIF") || holds("SUMIF") || holds("COUNTIF");
  return takes_column && (!takes_own_row || by_condition);
}

std::string as_one_line(std::string text) {
  for (std::size_t at = 0; (at = text.find_first_of("\r\n", at)) != std::string::npos; ++at) {
    text[at] = text[at] == '\r' && text[at + 1] == '\n' ? '\r' : ' ';
  }
  std::erase(text, '\r');
  return std::string(trim(text));
}

}  // namespace weibullkit::tables
