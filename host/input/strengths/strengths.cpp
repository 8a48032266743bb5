#include "input/strengths/strengths.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "input/strengths/groups.hpp"
#include "input/strengths/roles.hpp"
#include "input/strengths/status.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

using namespace strengths;

constexpr double max_count = 1e12;

double positive_value(TableReader& table, std::size_t column) {
  const double value = table.number(column);
  if (value <= 0)
    table.fail(
        fmt::format("{} is not above zero, as a strength or a life must be", excerpt(table.text(column))));
  return value;
}

/// Collects the rows of a table whose columns have their roles.
class SampleReader {
 public:
  SampleReader(TableReader& table, const Roles& roles, const StrengthOptions& options, Strengths& result)
      : table_(table),
        roles_(roles),
        sample_(result.sample),
        warnings_(result.warnings),
        watch_notes_(options.failed != "none" && options.censored != "none") {
    if (roles.status) status_.emplace(table, *roles.status, roles.yes_is_survivor);
    if (roles.group) groups_.emplace(table, *roles.group);
  }

  void read() {
    while (table_.next()) read_row();
    if (sample_.values.empty()) fail("{}: there is no value under {}", table_.name(), label(roles_.value));
    if (groups_) sample_.group_names = groups_->finish(warnings_);
    warn_if(blank_rows_, "rows without a value were left out");
    warn_if(uncounted_rows_, "rows with a count of 0 were left out");
    if (all_were_named_ && 2 * unnamed_rows_.count() < sample_.values.size()) {
      warn_if(unnamed_rows_, "the last rows have no name, unlike the others, but were read as specimens");
    }
    LineList repeats;
    for (const std::size_t line : table_.repeated_headers()) repeats.add(line);
    if (!roles_.group)
      warn_if(repeats, "the header is repeated, and the rows above and below it were pooled");
  }

 private:
  std::string label(std::size_t column) const { return excerpt(table_.columns()[column].label); }

  void warn_if(const LineList& lines, std::string_view what) {
    if (lines.count() > 0) warnings_.push_back(fmt::format("{}: {} ({})", table_.name(), what, lines.text()));
  }

  void read_row() {
    const std::string_view cell = table_.text(roles_.value);
    if (cell.empty() || cell == "-") {
      blank_rows_.add(table_.line());
      return;
    }
    const double value = positive_value(table_, roles_.value);
    check_labels();
    watch_names();
    const bool failed = !status_ || status_->failed();
    if (!status_ && watch_notes_) check_notes();
    if (roles_.count) {
      const std::uint64_t count = read_count();
      if (count == 0) {
        uncounted_rows_.add(table_.line());
        return;
      }
      sample_.counts.push_back(count);
    }
    sample_.values.push_back(value);
    if (status_) sample_.failed.push_back(failed ? 1 : 0);
    if (roles_.group) sample_.groups.push_back(groups_->read());
  }

  /// The label of a row of statistics stands to the left of its figure.
  void check_labels() const {
    for (std::size_t j = 0; j < table_.columns().size(); ++j) {
      if (j == roles_.group || !is_summary_label(table_.text(j))) continue;
      // "Max" may be an operator and "average" a remark.
      if (table_.columns()[j].numeric || j == 0 || (j < roles_.value && table_.text(0).empty()) ||
          is_only_text(j)) {
        table_.fail(fmt::format("this row is labelled {}, so it is a statistic and not a specimen; remove it",
                                excerpt(table_.text(j))));
      }
    }
  }

  /// In a table whose first column names every specimen, rows without a name at the end may be statistics.
  void watch_names() {
    if (roles_.uses(0)) return;
    if (table_.text(0).empty()) {
      unnamed_rows_.add(table_.line());
    } else {
      all_were_named_ &= unnamed_rows_.count() == 0;
    }
  }

  /// Whether the row is empty but for its value and `column`, which has no name.
  bool is_only_text(std::size_t column) const {
    for (std::size_t j = 0; j < table_.columns().size(); ++j) {
      if (j != column && j != roles_.value && !table_.text(j).empty()) return false;
    }
    return table_.columns()[column].name.empty();
  }

  void check_notes() const {
    for (std::size_t j = 0; j < table_.columns().size(); ++j) {
      if (roles_.uses(j) || is_number(table_.text(j)) || !mentions_survival(table_.text(j))) continue;
      table_.fail(
          fmt::format("{} under {} suggests that this specimen did not fail; mark survivors in a column "
                      "named by --failed or "
                      "--censored, or give --failed none if every specimen failed",
                      excerpt(table_.text(j)), label(j)));
    }
  }

  std::uint64_t read_count() {
    const double count = table_.number(*roles_.count);
    if (count < 0 || count > max_count || count != std::floor(count)) {
      table_.fail(
          fmt::format("{} under {} is not a number of specimens, from 0 to 1e12; if the column holds no "
                      "counts, give --count none",
                      excerpt(table_.text(*roles_.count)), label(*roles_.count)));
    }
    return static_cast<std::uint64_t>(count);
  }

  TableReader& table_;
  const Roles& roles_;
  Sample& sample_;
  std::vector<std::string>& warnings_;
  bool watch_notes_;
  std::optional<StatusColumn> status_;
  std::optional<GroupColumn> groups_;
  LineList blank_rows_, uncounted_rows_, unnamed_rows_;
  bool all_were_named_ = true;
};

/// A spreadsheet's footer may have lost its label. Its mean or sum gives it away.
void warn_of_unlabelled_footer(Strengths& read) {
  const std::vector<double>& values = read.sample.values;
  if (values.size() > 1000) return;  // too many to have been summed up by hand
  constexpr std::size_t footer_rows = 3;
  for (std::size_t n = std::max<std::size_t>(values.size(), 4 + footer_rows) - footer_rows; n < values.size();
       ++n) {
    const auto above = std::span(values).first(n);
    const double sum = std::accumulate(above.begin(), above.end(), 0.0);
    const double mean = sum / static_cast<double>(n);
    const auto [least, most] = std::ranges::minmax(above);
    const bool is_mean = std::abs(values[n] - mean) < 5e-4 * (most - least);
    if (!is_mean && std::abs(values[n] - sum) > 1e-4 * sum) continue;
    read.warnings.push_back(fmt::format(
        "{}: {}, near the end, is the {} of the values above it; if it is not a specimen, remove it",
        read.source, values[n], is_mean ? "mean" : "sum"));
  }
}

/// Some programs write the number of values before them.
void warn_of_leading_count(Strengths& read) {
  const std::vector<double>& values = read.sample.values;
  if (values.size() < 4 || values.front() != static_cast<double>(values.size() - 1)) return;
  const auto [least, most] = std::ranges::minmax(std::span(values).subspan(1));
  if (values.front() > least / 2 && values.front() < 2 * most) return;
  read.warnings.push_back(fmt::format(
      "{}: the first value, {}, is the number of those that follow; if it is not a specimen, remove it",
      read.source, values.front()));
}

/// Numbers side by side on one line, without a header, are a list.
bool is_list(const TableReader& table, const StrengthOptions& options) {
  if (options.column == "all") return !table.find("all");
  if (!options.column.empty() || table.columns().size() < 2) return false;
  for (std::size_t j = 0; j < table.columns().size(); ++j) {
    if (table.preview(j).size() > 1) return false;
  }
  return !table.has_header();
}

void read_list(TableReader& table, const StrengthOptions& options, Strengths& read) {
  for (const std::string& option : {options.group, options.failed, options.censored, options.count}) {
    if (!option.empty() && option != "none")
      fail("{}: a plain list of values has no column {}", table.name(), excerpt(option));
  }
  while (table.next()) {
    for (std::size_t j = 0; j < table.columns().size(); ++j) {
      if (!table.text(j).empty()) read.sample.values.push_back(positive_value(table, j));
    }
  }
  read.rows = table.rows();
  read.column = "all";
  read.summary = fmt::format("Read a list of {} values from {}.", read.sample.values.size(), table.name());
}

void describe(const TableReader& table, const Roles& roles, Strengths& read) {
  const auto label = [&](std::optional<std::size_t> column) {
    return column ? table.columns()[*column].label : "";
  };
  const Sample& sample = read.sample;
  read.rows = sample.values.size();
  read.column = label(roles.value);
  read.unit = table.columns()[roles.value].unit;
  read.group = label(roles.group);
  read.count = label(roles.count);
  (roles.yes_is_survivor ? read.censored : read.failed) = label(roles.status);

  std::vector<std::string> parts = {"values from " + excerpt(read.column)};
  if (roles.status) {
    parts.push_back(fmt::format("{} from {} ({} of the rows survived)",
                                roles.yes_is_survivor ? "survivors" : "failures",
                                excerpt(label(roles.status)), std::ranges::count(sample.failed, 0)));
  }
  if (roles.count) parts.push_back("counts from " + excerpt(read.count));
  if (roles.group)
    parts.push_back(fmt::format("groups from {} ({})", excerpt(read.group), sample.group_names.size()));
  std::vector<std::string> unread;
  for (std::size_t j = 0; j < table.columns().size() && unread.size() <= 8; ++j) {
    if (!roles.uses(j) && !table.preview(j).empty())
      unread.push_back(unread.size() < 8 ? excerpt(label(j)) : "...");
  }
  read.summary = fmt::format("Read {} row{} of {}: {}.{}", read.rows, read.rows == 1 ? "" : "s", table.name(),
                             join(parts), unread.empty() ? "" : " Not used: " + join(unread) + ".");
}

}  // namespace

Strengths read_strengths(const std::filesystem::path& path, const StrengthOptions& options) {
  return read_strengths(Input(path), options);
}

Strengths read_fracture_loads(const std::filesystem::path& path, const StrengthOptions& options) {
  return read_strengths(path, options);
}

Strengths read_strengths(Input input, const StrengthOptions& options) {
  if (options.wide || !(options.origin + options.lower + options.upper).empty())
    fail("origins, intervals and wide tables cannot be read yet");
  TableReader table(std::move(input), options.table);
  Strengths read{.source = table.name()};
  if (is_list(table, options)) {
    read_list(table, options, read);
  } else {
    const Roles roles = assign_roles(table, options, read.warnings);
    SampleReader(table, roles, options, read).read();
    describe(table, roles, read);
  }
  warn_of_leading_count(read);
  warn_of_unlabelled_footer(read);
  for (std::string& warning : table.warnings()) read.warnings.push_back(std::move(warning));
  return read;
}

}  // namespace weibullkit
