#include "input/tensile/tensile.hpp"

#include <algorithm>
#include <cmath>

#include "formats/text.hpp"
#include "input/tensile/channels.hpp"
#include "input/tensile/dimensions.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

using namespace tensile;

constexpr std::size_t max_curve_points = 10'000'000;

/// The flag's value, or else the title's. A flag wins, but not in silence.
template <class Finder>
std::optional<Measure> dimension(const TableReader& table, std::optional<double> given, std::string_view flag,
                                 Finder in_title, std::vector<std::string>& warnings) {
  if (!given) return in_title(table);
  try {
    const std::optional<Measure> written = in_title(table);
    if (written && std::abs(written->value - *given) > 5e-3 * *given) {
      warnings.push_back(fmt::format("{}: {} {:g} was used, although the title gives {:g} ({})", table.name(),
                                     flag, *given, written->value, written->origin));
    }
  } catch (const InputError&) {
    warnings.push_back(
        fmt::format("{}: the title gives several values for {}, and none was used", table.name(), flag));
  }
  return Measure{*given, std::string(flag)};
}

/// Whether an extension is the crosshead's travel under another name: it follows it even while elastic,
/// when the machine takes up most of the travel.
bool follows_travel(const Record& record, double gauge_length) {
  const double strength = std::ranges::max(record.stress);
  const auto change_agrees = [&](double share) {
    const auto row = std::ranges::find_if(record.stress, [&](double s) { return s >= share * strength; }) -
                     record.stress.begin();
    const double travel = std::abs(record.travel[row] - record.travel[0]);
    return std::abs(std::abs(record.strain[row] - record.strain[0]) * gauge_length - travel) < 0.08 * travel;
  };
  return strength > 0 && change_agrees(0.5) && change_agrees(1);
}

struct Scaled {
  std::size_t column = 0;
  double factor = 1;
};

void read_rows(TableReader& table, Scaled force, Scaled strain, std::optional<Scaled> travel,
               TensileFile& file) {
  Record& record = file.record;
  LineList without_force;
  const auto value = [&](Scaled channel) {
    return channel.factor * table.optional_number(channel.column).value_or(NAN);
  };
  while (table.next()) {
    if (table.missing(force.column)) {
      without_force.add(table.line());
      continue;
    }
    if (record.stress.size() == max_curve_points)
      table.fail(fmt::format("more points than the limit of {}", max_curve_points));
    record.stress.push_back(value(force));
    record.strain.push_back(value(strain));
    if (travel) record.travel.push_back(value(*travel));
  }
  if (record.stress.empty()) fail("{}: no row has a force", table.name());
  if (without_force.count() > 0) {
    file.warnings.push_back(
        fmt::format("{}: rows without a force were left out ({})", table.name(), without_force.text()));
  }
}

}  // namespace

TensileFile read_tensile(Input input, const TensileFileOptions& options) {
  TableReader table(std::move(input), options.table);
  TensileFile file{.source = table.name(), .used = {.table = options.table}};
  const auto label = [&](const Channel& channel) { return table.columns()[channel.column].label; };

  const auto area = dimension(table, options.area, "--area", area_in_title, file.warnings);
  const Channel force = find_force(table, options, area.has_value());
  const Channel strain = find_strain(table, options, force.column);
  const bool needs_area = force.unit.dimension == Dimension::force;
  const bool needs_length = strain.unit.dimension == Dimension::length;
  const auto length = needs_length ? dimension(table, options.gauge_length, "--gauge-length",
                                               gauge_length_in_title, file.warnings)
                                   : std::nullopt;
  if ((needs_area && !area) || (needs_length && !length)) {
    const bool no_area = needs_area && !area;
    const bool no_length = needs_length && !length;
    fail("{}: the file does not give the specimen's {}{}{}", table.name(),
         no_area ? "cross-section (give --area in mm²)" : "", no_area && no_length ? " or its " : "",
         no_length ? fmt::format("gauge length, which turns {} into a strain (give --gauge-length in mm)",
                                 excerpt(label(strain)))
                   : "");
  }
  if (options.area && !needs_area)
    file.warnings.push_back(fmt::format("--area was not used, since {} is a stress", excerpt(label(force))));
  if (options.gauge_length && !needs_length) {
    file.warnings.push_back(
        fmt::format("--gauge-length was not used, since {} is a strain", excerpt(label(strain))));
  }

  std::optional<Scaled> travel;
  if (const auto column = find_travel(table, strain.column)) {
    travel = {*column, find_unit(table.columns()[*column].unit).value_or(Unit{}).factor};
  }
  read_rows(table, {force.column, force.unit.factor / (needs_area ? area->value : 1)},
            {strain.column, strain.unit.factor / (needs_length ? length->value : 1)}, travel, file);
  file.record.strain_is_travel = is_crosshead(table.columns()[strain.column]) ||
                                 (travel && length && follows_travel(file.record, length->value));

  file.used = {label(force), label(strain), force.unit_name, strain.unit_name, {}, {}, options.table};
  file.summary =
      fmt::format("Read {} rows of {}: {} in {} and {} in {}", file.record.stress.size(), table.name(),
                  excerpt(label(force)), force.unit_name, excerpt(label(strain)), strain.unit_name);
  if (needs_area) {
    file.used.area = area->value;
    file.summary += fmt::format("; area {:g} mm² from {}", area->value, area->origin);
  }
  if (needs_length) {
    file.used.gauge_length = length->value;
    file.summary += fmt::format("; gauge length {:g} mm from {}", length->value, length->origin);
  }
  file.summary += '.';
  for (std::string& warning : table.warnings()) file.warnings.push_back(std::move(warning));
  return file;
}

}  // namespace weibullkit
