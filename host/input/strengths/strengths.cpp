#include "input/strengths/strengths.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <utility>

#include "input/strengths/survey.hpp"
#include "support/fail.hpp"
#include "support/merged_warnings.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace strengths {
namespace {

/// Some programs write the number of values before them.
void warn_of_leading_count(Survey& survey, const std::vector<double>& values) {
  if (values.size() < 4 || values.front() != static_cast<double>(values.size() - 1)) return;
  const auto [least, most] = std::ranges::minmax(std::span(values).subspan(1));
  if (values.front() > least / 2 && values.front() < 2 * most) return;
  const std::size_t line = survey.table.line(survey.rows.front());
  survey.warn("the first value, {}, is the number of those that follow; if it is not a specimen, {}",
              values.front(),
              values.size() == survey.rows.size() ? "give " + survey.line_option("first_line", line + 1)
                                                  : "remove it");
}

/// Tests that were stopped at one value show as a tie at the top.
void warn_of_tie_at_the_top(Survey& survey, const Sample& sample) {
  if (!sample.failed.empty() || !sample.counts.empty() || survey.options.stop_at ||
      !(survey.options.failed + survey.options.censored).empty())
    return;
  const double most = std::ranges::max(sample.values);
  const auto at_top = std::ranges::count(sample.values, most);
  // Two specimens seldom fail at the same round number, such as 1e7 cycles.
  const double digit = std::pow(10, std::floor(std::log10(most)));
  if (at_top < (most >= 1000 && std::fmod(most, digit / 2) == 0 ? 2 : 3)) return;
  std::map<double, std::ptrdiff_t> ties;
  for (const double value : sample.values) {
    if (value < most && 2 * ++ties[value] >= at_top) return;
  }
  if (ties.empty()) return;
  survey.warn(
      "the highest value, {0}, occurs {1} times and was read as failures. If the tests were stopped there, "
      "give {2}, or write {0}+; if not, give {3}",
      most, at_top, survey.number_option("stop_at", most), survey.none("failed"));
}

/// A wide table's groups are named by their headings or, where those repeat, by the line above them.
std::vector<std::string> names_of_columns(Survey& survey, const Columns& columns) {
  std::vector<std::string> names;
  for (const std::size_t j : columns) {
    const Column& column = survey.file.columns()[j];
    names.push_back(column.name.empty() || !find_unit(unit_of_values(column)) ? column.label : column.name);
  }
  const auto all_differ = [&] { return std::set(names.begin(), names.end()).size() == names.size(); };
  const bool repeat = !all_differ();
  for (std::size_t k = 0; k < columns.size() && repeat; ++k) {
    if (const std::string& above = survey.file.columns()[columns[k]].heading; !above.empty())
      names[k] = above;
  }
  if (!all_differ())
    survey.ask({}, "two of {} have the same name; give each group its own", survey.labels(columns));
  return names;
}

void describe_columns(Survey& survey, Strengths& read) {
  const Roles& roles = survey.roles;
  const std::vector<Column>& columns = survey.file.columns();
  const bool several = roles.values.size() > 1;
  for (const std::size_t j : roles.values) {
    std::string unit = survey[j].durations ? "h" : several ? unit_of_values(columns[j]) : columns[j].unit;
    if (is_among(unit, "- – 1")) unit.clear();
    if (are_different_units(unit, read.unit))
      survey.stop("{} are in several units; convert the values to one, or choose one column with {}",
                  survey.labels(roles.values), survey.option("column", "NAME"));
    if (read.unit.empty() && (!several || find_unit(unit))) read.unit = unit;
  }
  const auto label = [&](std::optional<std::size_t> column) { return column ? columns[*column].label : ""; };
  read.column = !several ? label(roles.values.front()) : survey.options.wide ? "" : "all";
  for (const std::size_t j : roles.groups) read.group += (read.group.empty() ? "" : ", ") + columns[j].label;
  read.count = label(roles.count ? roles.count : roles.failure_count);
  read.origin = label(roles.origin);
  read.lower = label(roles.lower);
  read.upper = roles.lower ? read.column : "";
  read.failed = label(roles.status && !roles.yes_is_survivor ? roles.status : roles.failure_count);
  read.censored = label(roles.status && roles.yes_is_survivor ? roles.status
                        : roles.stopped_values                ? roles.stopped_values
                                                              : roles.survivor_count);
  // Survivors may also be marked in the values or among the origins.
  if (!read.sample.failed.empty() && !roles.tells_survivors())
    read.censored = label(roles.origin ? roles.origin : roles.values.front());
  if (survey.options.wide) read.sample.group_names = names_of_columns(survey, roles.values);
  if (several && !survey.options.wide && !survey.name(roles.values.back()).empty() && !roles.pools_as_told &&
      roles.groups.empty()) {
    survey.warn(
        "the columns {} were pooled as failures. If one holds survivors, give {}; {}{} pools them without "
        "this warning",
        survey.labels(roles.values), survey.option("censored", "NAME"),
        survey.for_fit ? survey.option("wide") + " makes each a group; " : "", survey.none("group"));
  }
}

std::string summary_of(const Survey& survey, const Strengths& read) {
  const Sample& sample = read.sample;
  const Roles& roles = survey.roles;
  if (roles.values.size() > 1 && !survey.file.has_header() && !survey.options.wide)
    return fmt::format("Read a list of {} values from {}.", sample.values.size(), read.source);
  std::vector<std::string> parts = {
      roles.lower
          ? fmt::format("intervals from {} to {}", excerpt(read.lower), excerpt(read.upper))
          : (survey.options.wide ? "a group from each of " : "values from ") + survey.labels(roles.values)};
  if (survey[roles.values.front()].durations) parts.back() += " in hours";
  if (roles.failure_count) {
    parts.push_back(fmt::format("the number that failed {} each from {}", roles.count ? "before" : "at",
                                excerpt(read.failed)));
    parts.push_back(roles.count ? "the number inspected from " + excerpt(read.count)
                                : "that of survivors from " + excerpt(read.censored));
  } else if (!sample.failed.empty()) {
    parts.push_back(fmt::format("{} from {} ({} {})", read.failed.empty() ? "survivors" : "failures",
                                excerpt(read.failed + read.censored), std::ranges::count(sample.failed, 0),
                                sample.values.size() == read.rows ? "of the rows survived" : "values"));
  }
  if (survey.options.stop_at) parts.push_back(fmt::format("tests stopped at {}", *survey.options.stop_at));
  if (roles.count && !roles.failure_count) parts.push_back("counts from " + excerpt(read.count));
  if (!roles.groups.empty())
    parts.push_back(
        fmt::format("groups from {} ({})", survey.labels(roles.groups), sample.group_names.size()));
  if (roles.origin)
    parts.push_back(fmt::format("origins from {} ({})", excerpt(read.origin), sample.origin_names.size()));
  const Columns unread = survey.unused([](const Profile& p) { return p.filled > 0; });
  return fmt::format("Read {} row{} of {}{}: {}.{}", read.rows, read.rows == 1 ? "" : "s", read.source,
                     survey.options.where.empty() ? "" : " where " + join(survey.options.where, " and "),
                     join(parts), unread.empty() ? "" : " Not used: " + survey.labels(unread) + ".");
}

Strengths read_one_table(Input input, StrengthOptions options, Purpose purpose) {
  if (options.last_line > 0) options.table.last_line = options.last_line;
  if (unwrap_bracketed_list(input, options.table) && options.column.empty()) options.column = "all";
  WholeTable table(std::move(input), options.table);
  Survey survey(table, options, purpose);
  assign_roles(survey);
  check_heading(survey);
  Strengths read{.source = table.file().name(), .options = options};
  read_specimens(survey, read);
  check_unread_columns(survey, read.sample);
  describe_columns(survey, read);
  survey.settle();
  read.summary = summary_of(survey, read);
  warn_of_leading_count(survey, read.sample.values);
  warn_of_tie_at_the_top(survey, read.sample);
  read.warnings = std::move(survey.warnings);
  for (std::string& warning : table.file().warnings()) read.warnings.push_back(std::move(warning));
  return read;
}

/// Appends a sheet's specimens as a group, or as several if it has groups of its own.
void append_sheet(const Sample& part, const std::string& sheet, Sample& all) {
  const auto first_group = static_cast<std::uint32_t>(all.group_names.size());
  if (part.groups.empty()) all.group_names.push_back(sheet);
  for (const std::string& name : part.group_names)
    all.group_names.push_back(fmt::format("{}: {}", sheet, name));
  std::vector<std::int32_t> origins;
  for (const std::string& name : part.origin_names) {
    const auto known = std::ranges::find(all.origin_names, fold(name), fold);
    origins.push_back(static_cast<std::int32_t>(known - all.origin_names.begin()));
    if (known == all.origin_names.end()) all.origin_names.push_back(name);
  }
  for (std::size_t i = 0; i < part.values.size(); ++i) {
    all.values.push_back(part.values[i]);
    all.lower.push_back(part.lower.empty() ? part.values[i] : part.lower[i]);
    all.failed.push_back(part.failed.empty() ? 1 : part.failed[i]);
    all.counts.push_back(part.counts.empty() ? 1 : part.counts[i]);
    all.groups.push_back(first_group + (part.groups.empty() ? 0 : part.groups[i]));
    if (!part.origins.empty())
      all.origins.push_back(part.origins[i] < 0 ? -1 : origins[static_cast<std::size_t>(part.origins[i])]);
  }
}

Strengths read_every_sheet(const Input& input, const std::vector<std::string>& sheets,
                           StrengthOptions options) {
  Strengths all{.source = input.name(), .options = options};
  std::set<std::string> value_columns;
  std::vector<std::string> questions;
  for (const std::string& sheet : sheets) {
    options.table.sheet = sheet;
    Strengths part;
    try {
      part = read_one_table(input, options, Purpose::one_of_sheets);
    } catch (const InputError& error) {
      questions.push_back(for_one_sheet(error.what(), options.table));
    }
    if (are_different_units(part.unit, all.unit))
      fail("{}: the values are in {}, but those before it in {}; convert them to one unit", part.source,
           part.unit, all.unit);
    append_sheet(part.sample, sheet, all.sample);
    all.rows += part.rows;
    for (const std::string& warning : part.warnings)
      all.warnings.push_back(for_one_sheet(warning, options.table));
    if (value_columns.insert(fold(part.column)).second)
      all.summary += (all.summary.empty() ? "" : ", ") + excerpt(part.column);
    for (const auto label :
         {&Strengths::column, &Strengths::unit, &Strengths::group, &Strengths::failed, &Strengths::censored,
          &Strengths::count, &Strengths::origin, &Strengths::lower, &Strengths::upper}) {
      if ((all.*label).empty()) all.*label = part.*label;
    }
  }
  if (!questions.empty()) throw InputError(join(questions, "\n"));
  all.warnings = merged_warnings(all.warnings);
  if (value_columns.size() > 1)
    all.warnings.push_back(
        fmt::format("{}: the sheets name their values differently: {}", all.source, all.summary));
  all.summary = fmt::format("Read {} rows of {}: a group from each of {} sheets{}.", all.rows, all.source,
                            sheets.size(), all.column.empty() ? "" : ", values from " + all.summary);
  if (const auto survivors = std::ranges::count(all.sample.failed, 0))
    all.summary += fmt::format(" {} of the rows survived.", survivors);
  if (all.sample.lower == all.sample.values) all.sample.lower.clear();
  if ((all.failed + all.censored).empty()) all.sample.failed.clear();
  if (all.count.empty()) all.sample.counts.clear();
  return all;
}

}  // namespace
}  // namespace strengths

Strengths read_strengths(const std::filesystem::path& path, const StrengthOptions& options) {
  return read_strengths(Input(path), options);
}

Strengths read_strengths(Input input, const StrengthOptions& options) {
  const std::string& wanted = options.table.sheet;
  const std::vector<std::string> sheets =
      wanted.empty() || wanted == "all" ? sheets_with_numbers(input) : std::vector<std::string>();
  if (wanted.empty() && sheets.size() > 1) {
    std::vector<std::string> names(std::min<std::size_t>(sheets.size(), 8));
    std::ranges::transform(std::span(sheets).first(names.size()), names.begin(), excerpt);
    fail("{}: the sheets {}{} hold numbers; choose one with {}, or give {} to make each a group",
         input.name(), join(names), names.size() < sheets.size() ? ", ..." : "",
         option_text(options.table, "sheet", "NAME"), option_text(options.table, "sheet", "all"));
  }
  if (wanted == "all" && !sheets.empty() && std::ranges::count(sheets, "all") == 0)
    return strengths::read_every_sheet(input, sheets, options);
  return strengths::read_one_table(std::move(input), options, strengths::Purpose::fit);
}

Strengths read_fracture_loads(const std::filesystem::path& path, const StrengthOptions& options) {
  return strengths::read_one_table(Input(path), options, strengths::Purpose::campaign);
}

}  // namespace weibullkit
