#include "input/tensile/dimensions.hpp"

#include <algorithm>
#include <numbers>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::tensile {
namespace {

/// "Area (mm²); 12,5", "Area: 12.5 mm2" or "S0=12.5mm^2".
struct Entry {
  std::string key;
  double number = 0;
  std::optional<Unit> unit;
};

std::optional<Entry> parse_entry(const TitleLine& line) {
  const std::string text = join(line.cells, "\t");
  std::size_t start = 1;
  while (start < text.size() && !(is_digit(text[start]) && std::string_view("\t :=,;").find(
                                                               text[start - 1]) != std::string_view::npos))
    ++start;
  if (start >= text.size()) return std::nullopt;
  std::size_t end = std::min(text.find_first_not_of("0123456789.,eE+-", start), text.size());
  while (!is_digit(text[end - 1])) --end;
  const auto number = parse_likely_number(text.substr(start, end - start));
  const auto bare = [](std::string_view part) {
    part.remove_prefix(std::min(part.find_first_not_of("\t :=,;\"#"), part.size()));
    return part.substr(0, part.find_last_not_of("\t :=,;\"") + 1);
  };
  const std::string_view after = bare(std::string_view(text).substr(end));
  // More figures would be a number cut at its comma, or the values of several specimens.
  if (!number || *number <= 0 || (!after.empty() && is_digit(after.front()))) return std::nullopt;
  std::string key(bare(std::string_view(text).substr(0, start)));
  std::ranges::replace(key, '\t', ' ');
  const NameAndUnit parts = split_unit(key);
  const auto unit = find_unit(after.substr(0, after.find('\t')));
  return Entry{key, *number, unit ? unit : find_unit(parts.unit)};
}

struct Quantity {
  std::string_view name;
  std::string_view words;
  Dimension dimension;
  std::string_view flag;
};

constexpr Quantity area{"area",
                        "area section crosssection s0 so querschnitt querschnittsflache anfangsquerschnitt",
                        Dimension::area, "--area"};
constexpr Quantity width{"width", "width breite probenbreite largeur b0", Dimension::length, "--area"};
constexpr Quantity thickness{"thickness", "thickness dicke probendicke epaisseur", Dimension::length,
                             "--area"};
constexpr Quantity diameter{"diameter", "diameter durchmesser probendurchmesser diametre d0",
                            Dimension::length, "--area"};
constexpr Quantity gauge{"gauge length",
                         "gauge gage gaugelength gagelength l0 lo le messlange anfangsmesslange",
                         Dimension::length, "--gauge-length"};

constexpr std::string_view other_dimensions =
    "final after fracture fractured break reduction change grip grips neck necked bruch nach inner outer "
    "wall parallel";

bool is_about(const Entry& entry, const Quantity& quantity) {
  if (!has_word(entry.key, quantity.words) || has_word(entry.key, other_dimensions)) return false;
  if (&quantity == &gauge && has_word(entry.key, "width thickness diameter area section")) return false;
  return entry.unit && entry.unit->dimension == quantity.dimension;
}

std::optional<Measure> find_in_title(const TableReader& table, const Quantity& quantity) {
  std::optional<Measure> found;
  for (const TitleLine& line : table.title()) {
    const auto entry = parse_entry(line);
    if (!entry || !is_about(*entry, quantity)) continue;
    const double value = entry->number * entry->unit->factor;
    if (found && std::abs(value - found->value) > 1e-3 * value) {
      fail("{}:{}: this {} differs from that on {}; give the right one with {}", table.name(), line.line,
           quantity.name, found->origin, quantity.flag);
    }
    if (!found) found = {value, fmt::format("line {}", line.line)};
  }
  return found;
}

}  // namespace

std::optional<Measure> area_in_title(const TableReader& table) {
  if (auto given = find_in_title(table, area)) return given;
  const auto wide = find_in_title(table, width);
  const auto thick = find_in_title(table, thickness);
  const auto round = find_in_title(table, diameter);
  if (wide && thick && !round) {
    return Measure{wide->value * thick->value,
                   fmt::format("the width on {} and the thickness on {}", wide->origin, thick->origin)};
  }
  // A diameter with a thickness may be a tube's.
  const auto mentions_wall = [](const TitleLine& line) {
    return has_word(join(line.cells), "wall inner tube");
  };
  if (!round || wide || thick || std::ranges::any_of(table.title(), mentions_wall)) return std::nullopt;
  return Measure{std::numbers::pi / 4 * round->value * round->value, "the diameter on " + round->origin};
}

std::optional<Measure> gauge_length_in_title(const TableReader& table) { return find_in_title(table, gauge); }

}  // namespace weibullkit::tensile
