#include "solvers/curve_file.hpp"

#include <algorithm>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

constexpr std::string_view time_names = "time t inst instant temps zeit times steptime totaltime";
constexpr std::string_view strain_names =
    "strain totalstrain truestrain axialstrain eps epsilon dehnung deformation";

[[noreturn]] void fail_to_find(const TableReader& table, std::string_view what, std::string_view remedy) {
  std::vector<std::string> labels;
  for (const Column& column : table.columns()) labels.push_back(excerpt(column.label));
  fail("{}: cannot tell which column holds {}, among {}. Give {}", table.name(), what, join(labels), remedy);
}

std::optional<std::size_t> only_named(const TableReader& table, std::string_view names) {
  const auto matches = [&](const Column& column) { return is_among(fold(column.name), names); };
  if (std::ranges::count_if(table.columns(), matches) != 1) return std::nullopt;
  return std::ranges::find_if(table.columns(), matches) - table.columns().begin();
}

/// The column, and whether it holds strains.
std::pair<std::size_t, bool> find_abscissa(const TableReader& table, const CurveColumns& wanted) {
  if (!wanted.time_column.empty()) return {table.require(wanted.time_column), false};
  if (!wanted.strain_column.empty()) return {table.require(wanted.strain_column), true};
  if (const auto time = only_named(table, time_names)) return {*time, false};
  if (const auto strain = only_named(table, strain_names)) return {*strain, true};
  if (!table.has_header() && table.columns().size() == 2) return {0, false};
  fail_to_find(table, "the time",
               "time_column = \"NAME\", or strain_column = \"NAME\" for a curve against strain");
}

std::size_t find_values(const TableReader& table, const CurveColumns& wanted, std::size_t abscissa,
                        std::vector<std::string>& warnings) {
  if (!wanted.column.empty()) return table.require(wanted.column);
  if (const auto named = table.find(wanted.output)) return *named;
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < table.columns().size(); ++k) {
    if (k != abscissa && table.columns()[k].numeric) others.push_back(k);
  }
  const std::string_view other_quantities = "stress plasticstrain strain force load displacement";
  if (others.size() != 1 || is_among(fold(table.columns()[others[0]].name), other_quantities)) {
    fail_to_find(table, excerpt(wanted.output), "column = \"NAME\"");
  }
  if (table.has_header()) {
    warnings.push_back(fmt::format("{}: the column {} was read as {}; say so with column = \"NAME\"",
                                   table.name(), excerpt(table.columns()[others[0]].label), wanted.output));
  }
  return others[0];
}

void to_pure_strain(const TableReader& table, std::size_t index, std::vector<double>& strains) {
  const Column& column = table.columns()[index];
  double divisor = 1;
  if (column.label.find('%') != std::string::npos || column.unit == "%" || fold(column.unit) == "percent") {
    divisor = 100;
  } else if (column.unit == "mm/m" || column.unit == "‰") {
    divisor = 1e3;
  } else if (column.unit == "µm/m" || column.unit == "μm/m" ||
             is_among(column.unit, "um/m microstrain µε με")) {
    divisor = 1e6;
  } else if (!fold(column.unit).empty() && !is_among(fold(column.unit), "1 mm inin mmmm")) {
    fail("{}: the strain in {} has the unknown unit {}. Allowed: none, mm/mm, %, mm/m, um/m", table.name(),
         excerpt(column.name), excerpt(column.unit));
  } else if (column.unit == "mm") {
    fail("{}: {} is a length, not a strain. Divide it by the gauge length", table.name(),
         excerpt(column.label));
  }
  for (double& strain : strains) strain /= divisor;
}

std::vector<std::string_view> fields_of(std::string_view line) {
  std::vector<std::string_view> fields;
  for (line = trim(line); !line.empty(); line = trim(line.substr(fields.back().size()))) {
    fields.push_back(line.substr(0, line.find(' ')));
  }
  return fields;
}

double calculix_number(const LineReader& lines, std::string_view line, std::size_t column) {
  const std::vector<std::string_view> fields = fields_of(line);
  const std::optional<double> number =
      column <= fields.size() ? parse_fortran_number(fields[column - 1]) : std::nullopt;
  if (!number || !lines.line_was_ended())
    lines.fail(fmt::format("no complete number at position {} of {}", column, excerpt(line)));
  return *number;
}

}  // namespace

CurveTable read_curve_table(const std::filesystem::path& path, const CurveColumns& columns) {
  TableReader table(path, columns.table);
  const auto [abscissa, against_strain] = find_abscissa(table, columns);
  CurveTable curve{against_strain};
  const std::size_t values = find_values(table, columns, abscissa, curve.warnings);
  if (values == abscissa)
    fail("{}: the column {} is given for both axes", table.name(), excerpt(table.columns()[values].label));
  NumberColumns numbers = read_numbers(table, {abscissa, values});
  curve.x = std::move(numbers.values[0]);
  curve.values = std::move(numbers.values[1]);
  curve.lines = std::move(numbers.lines);
  curve.label = table.columns()[values].label;
  if (against_strain) to_pure_strain(table, abscissa, curve.x);
  if (columns.output == "plastic_strain") to_pure_strain(table, values, curve.values);
  std::ranges::move(table.warnings(), std::back_inserter(curve.warnings));
  return curve;
}

ComputedCurve read_calculix_curve(const std::filesystem::path& path, const std::string& block,
                                  std::size_t column) {
  return read_calculix_curve(Input(path), block, column);
}

ComputedCurve read_calculix_curve(Input input, const std::string& block, std::size_t column) {
  constexpr std::string_view before_time = " and time ";
  LineReader lines(std::move(input));
  ComputedCurve curve{{0}, {0}};
  const std::string wanted = " " + join(words_of(block), " ") + " ";
  for (std::string_view line; lines.next(line);) {
    const std::size_t at = line.find(before_time);
    if (at == std::string_view::npos) continue;
    if ((" " + join(words_of(line.substr(0, at)), " ") + " ").find(wanted) == std::string::npos) continue;
    const double time = calculix_number(lines, line.substr(at + before_time.size()), 1);
    if (time <= curve.time.back()) {
      lines.fail(fmt::format("a second block matches {} at time {}; give more of the heading, with the set",
                             excerpt(block), time));
    }
    do {
      if (!lines.next(line)) lines.fail("the file ends after a heading");
    } while (trim(line).empty());
    curve.time.push_back(time);
    curve.values.push_back(calculix_number(lines, line, column));
  }
  if (curve.time.size() == 1) fail("{}: no block's heading holds {}", lines.name(), excerpt(block));
  return curve;
}

}  // namespace weibullkit
