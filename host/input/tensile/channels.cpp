#include "input/tensile/channels.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::tensile {
namespace {

constexpr std::string_view force_words = "force load kraft standardkraft last charge effort fuerza forza";
constexpr std::string_view stress_words = "stress spannung contrainte sigma";
constexpr std::string_view gauge_words =
    "extensometer extensometre extenso ext clip gauge gage feindehnung ave dic";
constexpr std::string_view strain_words = "strain dehnung deformation eps epsilon";
constexpr std::string_view stretch_words = "elongation allongement verlangerung standardweg";
constexpr std::string_view crosshead_words =
    "crosshead cross traverse traversenweg stroke position displacement disp deplacement lvdt actuator "
    "extension "
    "travel weg course grip";
constexpr std::string_view other_words =
    "transverse lateral radial width diameter thickness querdehnung rate speed command setpoint error true "
    "plastic wahre vraie";

bool has_dimension(const Column& column, Dimension dimension) {
  const auto unit = find_unit(column.unit);
  return unit && unit->dimension == dimension;
}

/// The one column of the highest rank above 0.
template <class Rank>
std::size_t best_column(const TableReader& table, std::string_view what, std::string_view flag, Rank rank) {
  std::vector<std::string> all;
  std::vector<std::string> tied;
  std::size_t best = 0;
  int highest = 1;
  for (std::size_t j = 0; j < table.columns().size(); ++j) {
    const Column& column = table.columns()[j];
    if (all.size() < 30) all.push_back(excerpt(column.label));
    const int value = column.numeric && !has_word(column.label, other_words) ? rank(j, column) : 0;
    if (value < highest) continue;
    if (value > highest) tied.clear();
    tied.push_back(excerpt(column.label));
    highest = value;
    best = j;
  }
  if (tied.empty())
    fail("{}: no column is marked as {}; name it with {}. The columns are {}", table.name(), what, flag,
         join(all));
  if (tied.size() > 1)
    fail("{}: each of {} may be {}; choose one with {}", table.name(), join(tied), what, flag);
  return best;
}

struct UnitRule {
  std::string_view flag;
  Dimension one, other;
  std::string_view examples;
};

Channel with_unit(const TableReader& table, std::size_t column, const std::string& given,
                  const UnitRule& rule) {
  const Column& heading = table.columns()[column];
  if (has_word(heading.label, "true wahre vraie")) {
    fail(
        "{}: {} holds true values, but the curve must be that of force and extension, or of engineering "
        "stress and strain",
        table.name(), excerpt(heading.label));
  }
  const std::string& name = given.empty() ? heading.unit : given;
  const auto unit = is_among(name, "1 - –") ? Unit{Dimension::strain, 1} : find_unit(name);
  if (unit && (unit->dimension == rule.one || unit->dimension == rule.other)) return {column, name, *unit};
  fail("{}: {}; give {} with one such as {}", table.name(),
       name.empty() ? excerpt(heading.label) + " has no unit"
                    : fmt::format("{} cannot be the unit of {}", excerpt(name), excerpt(heading.label)),
       rule.flag, rule.examples);
}

}  // namespace

bool is_crosshead(const Column& column) {
  // Zwick's "standard travel" is the test's chosen strain signal, whichever sensor gives it.
  if (has_word(column.label, gauge_words) || fold(column.name) == "standardtravel") return false;
  return has_word(column.label, crosshead_words);
}

Channel find_force(const TableReader& table, const TensileFileOptions& options, bool has_area) {
  const auto rank = [&](std::size_t, const Column& column) {
    const bool force = has_dimension(column, Dimension::force);
    if (force || has_dimension(column, Dimension::stress)) {
      return (force == has_area ? 5 : 3) +
             (has_word(column.label, force ? force_words : stress_words) ? 1 : 0);
    }
    if (has_word(column.label, force_words)) return has_area ? 2 : 1;
    return has_word(column.label, stress_words) ? (has_area ? 1 : 2) : 0;
  };
  const std::size_t column = options.force.empty()
                                 ? best_column(table, "the force or the engineering stress", "--force", rank)
                                 : table.require(options.force);
  return with_unit(table, column, options.force_unit,
                   {"--force-unit", Dimension::force, Dimension::stress, "N, kN, lbf, MPa or ksi"});
}

Channel find_strain(const TableReader& table, const TensileFileOptions& options, std::size_t force_column) {
  const auto rank = [&](std::size_t j, const Column& column) {
    const bool relative = has_dimension(column, Dimension::strain);
    const bool stretches = relative || has_dimension(column, Dimension::length);
    if (j == force_column || (!stretches && find_unit(column.unit))) return 0;
    // Of two columns from one sensor, the strain needs no gauge length.
    const int bonus = relative ? 1 : 0;
    if (is_crosshead(column)) return 2 + bonus;
    if (has_word(column.label, gauge_words)) return 8 + bonus;
    if (has_word(column.label, strain_words)) return 6 + bonus;
    if (has_word(column.label, stretch_words) || fold(column.name) == "standardtravel") return 4 + bonus;
    return stretches ? 1 : 0;
  };
  const std::size_t column = options.strain.empty()
                                 ? best_column(table, "the strain or the extension", "--strain", rank)
                                 : table.require(options.strain);
  if (column == force_column) fail("--force and --strain name the same column");
  return with_unit(table, column, options.strain_unit,
                   {"--strain-unit", Dimension::strain, Dimension::length, "%, mm/mm, um/m, mm or in"});
}

std::optional<std::size_t> find_travel(const TableReader& table, std::size_t strain_column) {
  std::optional<std::size_t> found;
  for (std::size_t j = 0; j < table.columns().size(); ++j) {
    const Column& column = table.columns()[j];
    if (j == strain_column || !column.numeric || !is_crosshead(column) || has_word(column.label, other_words))
      continue;
    if (has_word(column.label, "crosshead traverse traversenweg stroke")) return j;
    if (!found) found = j;
  }
  return found;
}

}  // namespace weibullkit::tensile
