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

constexpr std::size_t option_sets = 25;

/// The length picks the options, so that every byte stays part of the file.
StrengthOptions options_for(std::size_t size) {
  switch (size % option_sets) {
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
    case 7:
      return {.wide = true};
    case 8:
      return {.origin = "2"};
    case 9:
      return {.lower = "1", .upper = "2"};
    case 10:
      return {.table = {.sheet = "all"}};
    case 11:
      return {.failed = "3", .count = "2"};
    case 12:
      return {.failed = "2", .censored = "3"};
    case 13:
      return {.censored = "2=0", .origin = "2", .last_line = 6};
    case 14:
      return {.group = "1"};
    case 15:
      return {.group = "1", .subgroups = {"2"}, .where = {"1!=A,1"}};
    case 16:
      return {.table = {.first_line = 4}, .stop_at = 500};
    case 17:
      return {.origin = "1=A", .where = {"2=1,"}, .skip_lines = std::vector<std::size_t>{3}};
    case 18:
      return {.table = {.header = "1", .first_line = 3, .last_line = 9}};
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
  for (const std::size_t size : {sample.failed.size(), sample.counts.size(), sample.groups.size(),
                                 sample.lower.size(), sample.origins.size()}) {
    require(size == 0 || size == sample.values.size());
  }
  for (std::size_t i = 0; i < sample.values.size(); ++i) {
    const bool failed = sample.failed.empty() || sample.failed[i] == 1;
    if (!sample.lower.empty())
      require(sample.lower[i] == sample.values[i] ||
              (failed && sample.lower[i] >= 0 && sample.lower[i] < sample.values[i]));
    if (!sample.origins.empty())
      require(sample.origins[i] == -1 || (failed && sample.origins[i] < std::ssize(sample.origin_names)));
  }
  require(!sample.values.empty());
}

}  // namespace

void read_as_table(const std::string& bytes, const std::string& encoding) {
  compare_shortcut(bytes);
  StrengthOptions options = options_for(bytes.size());
  options.table.encoding = encoding;
  if (bytes.size() % option_sets == 6) {
    TableReader table(Input(bytes, "fuzz"), options.table);
    read_every_number(table);
  } else {
    check(read_strengths(Input(bytes, "fuzz"), options).sample);
  }
}

}  // namespace weibullkit::fuzz
