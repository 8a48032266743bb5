#include <algorithm>
#include <array>
#include <cmath>

#include "formats/numbers.hpp"
#include "formats/table/plain_rows.hpp"
#include "formats/text.hpp"
#include "fuzz.hpp"
#include "input/strengths/strengths.hpp"

namespace weibullkit::fuzz {
namespace {

/// The length picks the options, so that every byte stays part of the file.
StrengthOptions options_for(std::size_t size) {
  switch (size % 12) {
    case 0:
      return {.column = "2", .group = "1"};
    case 1:
      return {.column = "all"};
    case 2:
      return {.censored = "2", .table = {.decimal = "comma"}};
    case 3:
      return {.count = "2", .table = {.header = "2"}};
    case 4:
      return {.table = {.separator = "space", .header = "none"}};
    case 5:
      return {.table = {.sheet = "2"}};
    default:
      return {};
  }
}

void read_every_number(TableReader& table) {
  while (table.next()) {
    for (std::size_t j = 0; j < table.columns().size(); ++j) {
      if (table.columns()[j].numeric) require(std::isfinite(table.optional_number(j).value_or(0)));
    }
  }
}

/// A reader takes the shortcut only after thousands of rows, so it is called directly.
void compare_shortcut(const std::string& bytes) {
  const std::string lines = bytes + "\n";
  const std::array<tables::PlainColumn, 3> columns = {
      {{true, CellKind::number, '.', 0}, {}, {true, CellKind::whole_number, 0, 1}}};
  std::string_view rest = lines;
  std::vector<double> values;
  tables::take_plain_rows(rest, ',', columns, 2, values);
  if (!values.empty())
    require(parse_number(trim(std::string_view(lines).substr(0, lines.find(','))), '.') == values[0]);
}

void check(const Sample& sample) {
  require(std::ranges::all_of(sample.values, [](double x) { return x > 0 && std::isfinite(x); }));
  require(std::ranges::all_of(sample.groups, [&](std::size_t g) { return g < sample.group_names.size(); }));
  for (const std::size_t size : {sample.failed.size(), sample.counts.size(), sample.groups.size()}) {
    require(size == 0 || size == sample.values.size());
  }
  require(!sample.values.empty());
}

}  // namespace

void read_as_table(const std::string& bytes) {
  compare_shortcut(bytes);
  const StrengthOptions options = options_for(bytes.size());
  if (bytes.size() % 12 == 6) {
    TableReader table(Input(bytes, "fuzz"));
    read_every_number(table);
  } else {
    check(read_strengths(Input(bytes, "fuzz"), options).sample);
  }
}

}  // namespace weibullkit::fuzz
