#include "input/strengths/profile.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"

namespace weibullkit::strengths {
namespace {

bool is_running(const std::vector<double>& numbers) {
  std::size_t steps = 0;
  for (std::size_t i = 1; i < numbers.size(); ++i) steps += numbers[i] == numbers[i - 1] + 1 ? 1 : 0;
  if (numbers.size() < 3) return steps == 1 && numbers.front() <= 1;
  // A table sorted by strength has its specimen numbers shuffled.
  const std::set<double> sorted(numbers.begin(), numbers.end());
  const bool shuffled = numbers.size() > 4 && sorted.size() == numbers.size() &&
                        *sorted.rbegin() - *sorted.begin() + 1 == static_cast<double>(sorted.size());
  return shuffled || 10 * steps >= 7 * (numbers.size() - 1);
}

/// Whether sorted whole numbers are 1, 2, 3... of a few groups together.
bool are_places_in_groups(const std::vector<double>& sorted) {
  const auto times = [&](double place) {
    return std::ranges::upper_bound(sorted, place) - std::ranges::lower_bound(sorted, place);
  };
  if (sorted.front() != 1 || sorted.back() <= static_cast<double>(times(1)) || times(1) > 2 * times(4))
    return false;
  return std::ranges::all_of(sorted,
                             [&](double place) { return place == 1 || times(place) <= times(place - 1); });
}

}  // namespace

Profile::Profile(const WholeTable& table, const RowList& rows, std::size_t column) {
  const Column& heading = table.file().columns()[column];
  label = excerpt(heading.label);
  hint = hint_of(heading);
  sense = sense_of(heading);
  for (const std::size_t row : rows) {
    cells.push_back(table.text(row, column));
    numbers.push_back(table.likely_number(row, column).value_or(NAN));
  }
  if (const auto unit = find_unit(heading.unit)) dimension = unit->dimension;
  std::ranges::replace_if(cells, tables::is_missing, "");
  std::set<std::string_view> kinds(cells.begin(), cells.end());
  kinds.erase("");
  distinct = kinds.size();
  filled = cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
  const auto mostly = [&](auto test) {
    return std::cmp_greater(2 * std::ranges::count_if(cells, test), filled);
  };
  uncomputed = mostly([](std::string_view cell) { return cell.starts_with('='); });
  durations = mostly([](std::string_view cell) { return parse_hours(cell).has_value(); });
  numbered = mostly(has_digit);
  measured = heading.numeric || mostly(tables::is_measurement);
  if (!measured && mostly(tables::is_date)) hint = Hint::date;
  judge_numbers(measured && !durations);
  judge_marks();
  const auto second_block = std::ranges::find_if(cells, [&](auto cell) { return cell != cells[0]; });
  shuffled = std::find(second_block, cells.end(), cells[0]) != cells.end();
  names_each_row = running || (3 * distinct > 2 * cells.size() && std::ranges::count(cells, cells[0]) == 1);
}

void Profile::judge_numbers(bool numeric) {
  std::vector<double> found = present_numbers();
  if (found.empty()) return;
  whole = numeric && std::ranges::all_of(found, [](double x) { return x == std::floor(x); });
  running = whole && is_running(found);
  std::ranges::sort(found);
  running |= whole && (hint == Hint::none || hint == Hint::identifier) && are_places_in_groups(found);
  least = found.front();
  median = found[found.size() / 2];
  most = found.back();
}

void Profile::judge_marks() {
  const bool has_f = std::ranges::any_of(cells, [](auto cell) { return cell == "F" || cell == "f"; });
  std::size_t marked = 0;
  for (const std::string_view cell : cells) {
    const Mark mark = mark_of(cell);
    marks |= 1U << static_cast<unsigned>(mark);
    marked += mark == Mark::unknown ? 0 : 1;
    // A lone S or C may be a grade or a site.
    const bool letter = cell.size() == 1 && sense == Sense::unknown && !has_f;
    says_outcome |= (mark == Mark::survivor || mark == Mark::s) && !letter;
  }
  needs_sense = has(Mark::yes) || has(Mark::no) || has(Mark::t) || has(Mark::n);
  // Counts are mostly 1 as well.
  flags = 4 * marked > 3 * filled && (most <= 1 || sense != Sense::unknown);
  says_outcome = flags && (says_outcome || (has(Mark::in_service) && has(Mark::failure)));
  running &= !flags;
}

bool Profile::may_count() const {
  constexpr double largest_usual_count = 200;
  return whole && !running && least >= 0 && most > 1 && median <= largest_usual_count && !dimension;
}

bool Profile::holds_origins() const {
  return hint == Hint::origin ||
         (hint != Hint::group && hint != Hint::remark && std::ranges::any_of(cells, names_origin));
}

std::vector<double> Profile::present_numbers() const {
  std::vector<double> present = numbers;
  std::erase_if(present, [](double x) { return std::isnan(x); });
  return present;
}

std::optional<bool> Profile::marks_failure(std::string_view cell, bool yes_is_survivor) const {
  const Mark mark = mark_of(cell);
  if ((mark == Mark::s && (has(Mark::n) || has(Mark::t))) || (mark == Mark::n && has(Mark::s)))
    return std::nullopt;
  if (mark == Mark::yes || mark == Mark::t) return !yes_is_survivor;
  if (mark == Mark::no || mark == Mark::n || (mark == Mark::f && has(Mark::t))) return yes_is_survivor;
  if (mark != Mark::unknown) return mark == Mark::failure || mark == Mark::f;
  // People mark only the few specimens that survived. Once failures are marked too, a blank is an omission.
  if (!cell.empty() || has(Mark::failure) || has(Mark::f) || has(Mark::no) || has(Mark::n))
    return std::nullopt;
  return yes_is_survivor || (has(Mark::survivor) && !has(Mark::yes)) ? std::optional(true) : std::nullopt;
}

bool lies_below(const Profile& low, const Profile& high) {
  bool below = false;
  for (std::size_t i = 0; i < low.numbers.size(); ++i) {
    if (low.numbers[i] > high.numbers[i] && high.numbers[i] != -1) return false;
    below |= low.numbers[i] < high.numbers[i];
  }
  return below;
}

}  // namespace weibullkit::strengths
