#include "input/strengths/specimens.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "input/strengths/groups.hpp"
#include "input/strengths/statistics.hpp"
#include "input/strengths/status.hpp"

namespace weibullkit::strengths {
namespace {

constexpr double max_count = 1e12;

/// A failure between `lower` and `value`, which may be equal, or a survivor of `value`.
struct Observation {
  double lower = 0;
  double value = 0;
  bool failed = true;
};

/// The last values of a column, which may be statistics that nothing else gave away.
struct ColumnEnd {
  static constexpr std::size_t kept = 3;
  Statistics above;
  std::deque<std::pair<double, std::size_t>> last;  ///< with their lines
  std::size_t line_above = 0;

  void add(double value, std::size_t line) {
    last.emplace_back(value, line);
    if (last.size() > kept) pass();
  }

  void pass() {
    above.add(last.front().first);
    line_above = last.front().second;
    last.pop_front();
  }
};

class SpecimenReader {
 public:
  SpecimenReader(TableReader& table, const Survey& survey, const Roles& roles, Strengths& read)
      : table_(table),
        survey_(survey),
        roles_(roles),
        read_(read),
        sample_(read.sample),
        ends_(roles.values.size()),
        watch_notes_((!roles.tells_survivors() || roles.word) && survey.options.failed != "none" &&
                     survey.options.censored != "none") {
    if (roles.status) status_.emplace(survey, *roles.status, roles.yes_is_survivor, roles.word);
    if (roles.group) groups_.emplace(table, *roles.group);
    if (roles.origin) origins_.emplace(table, *roles.origin);
  }

  void read() {
    const std::size_t last_line = survey_.options.last_line;
    while (table_.line() != last_line || last_line == 0) {
      if (!table_.next() || (last_line > 0 && table_.line() > last_line)) break;
      if (survey_.lines_of_statistics.contains(table_.line())) continue;
      if (!read_row()) blank_rows_.add(table_.line());
      previous_line_ = table_.line();
    }
    if (sample_.values.empty()) survey_.ask("there is no value under {}", survey_.labels(roles_.values));
    if (groups_) sample_.group_names = groups_->finish(read_.warnings);
    if (origins_) sample_.origin_names = origins_->finish(read_.warnings);
    if (origins_ && sample_.origin_names.empty())
      survey_.ask("no failure has an origin under {}", survey_.label(*roles_.origin));
    if (!roles_.tells_survivors() && std::ranges::count(sample_.failed, 0) == 0) sample_.failed.clear();
    if (sample_.lower == sample_.values) sample_.lower.clear();
    warn();
  }

 private:
  /// False if the row has no value.
  bool read_row() {
    if (roles_.group && !(survey_[*roles_.group].heads_blocks && table_.text(*roles_.group).empty())) {
      group_name_ = table_.text(*roles_.group);
    } else if (roles_.group) {
      unnamed_groups_.add(table_.line());
    }
    const auto has_value = [&](std::size_t j) {
      const bool padding = roles_.values.size() > 1 || roles_.stopped_values || roles_.lower
                               ? table_.missing(j)
                               : table_.text(j).empty() || table_.text(j) == "-";
      return !padding && !table_.continues_merge(j);
    };
    const bool has_stopped = roles_.stopped_values && has_value(*roles_.stopped_values);
    const bool has_lower =
        roles_.lower && has_value(*roles_.lower) && parse_likely_number(table_.text(*roles_.lower)) != 0.0;
    if (!has_stopped && !has_lower && std::ranges::none_of(roles_.values, has_value)) return false;
    check_labels();
    const std::size_t had = sample_.values.size();
    for (std::size_t k = 0; k < roles_.values.size(); ++k) {
      if (!roles_.lower && !has_value(roles_.values[k])) continue;
      column_group_ = static_cast<std::uint32_t>(k);
      const Observation seen = roles_.lower ? read_interval() : read_value(roles_.values[k]);
      ends_[k].add(seen.value, table_.line());
      if (roles_.failure_count) {
        add_tallies(seen.value);
      } else {
        add(with_status(seen), roles_.count ? read_count(*roles_.count) : 1);
      }
    }
    if (has_stopped) {
      const double value = read_value(*roles_.stopped_values).value;
      add({value, value, false}, roles_.count ? read_count(*roles_.count) : 1);
    }
    if (sample_.values.size() == had) uncounted_rows_.add(table_.line());
    read_.rows += sample_.values.size() > had ? 1 : 0;
    return true;
  }

  std::string or_end_above() const {
    return previous_line_ > 0 && survey_.for_fit
               ? ", or if no specimen follows, " + survey_.end_at(previous_line_)
               : "";
  }

  double positive(double value, std::size_t column) const {
    if (value <= 0)
      table_.fail(
          fmt::format("{} is not above zero, as a strength or a life must be", excerpt(table_.text(column))));
    return value;
  }

  Observation read_value(std::size_t column) {
    const std::string_view cell = table_.text(column);
    if (const auto bound = tables::parse_bound(cell); bound && (bound->above || survey_.for_fit)) {
      const double value = positive(table_.number(column, bound->number), column);
      return {bound->above ? value : 0, value, !bound->above};
    }
    if (!is_number(cell) && !cell.starts_with('=') && !cell.starts_with(tables::total_mark)) {
      table_.fail(
          fmt::format("{} under {} is not a number; correct it{}. A specimen that did not fail must stay in "
                      "the table, with its value written as 700+",
                      excerpt(cell), survey_.label(column), or_end_above()));
    }
    const double value = positive(table_.number(column), column);
    return {value, value};
  }

  Observation read_interval() {
    const auto end = [&](std::size_t column, double if_open) {
      const std::string_view cell = table_.text(column);
      return table_.missing(column) || is_among(fold(cell), "inf infinity ∞") ? if_open
                                                                              : table_.number(column);
    };
    const double lower = end(*roles_.lower, 0);
    const double upper = end(roles_.values.front(), std::numeric_limits<double>::infinity());
    if (lower < 0 || lower > upper || (lower == 0 && std::isinf(upper))) {
      table_.fail(
          fmt::format("no specimen can fail between {} and {}; the lower end must be from 0 to the upper "
                      "one, which is empty for a survivor",
                      excerpt(table_.text(*roles_.lower)), excerpt(table_.text(roles_.values.front()))));
    }
    return std::isinf(upper) ? Observation{lower, lower, false}
                             : Observation{lower, positive(upper, roles_.values.front())};
  }

  /// The status, the origin and the value may each say whether the specimen failed, and must agree.
  Observation with_status(Observation seen) {
    const bool stopped = !seen.failed || (roles_.origin && names_survivor(table_.text(*roles_.origin)));
    const bool failed = status_ ? status_->failed() : !stopped;
    if ((failed && stopped) || (!failed && seen.lower != seen.value))
      table_.fail(
          "this row marks its specimen both as a failure and as a survivor; correct one of the cells");
    if (failed && watch_notes_) check_notes();
    seen.failed = failed;
    return seen;
  }

  void add_tallies(double value) {
    const std::uint64_t failures = read_count(*roles_.failure_count);
    const std::uint64_t others =
        read_count(roles_.survivor_count ? *roles_.survivor_count : roles_.count.value_or(0));
    if (!roles_.survivor_count && failures > others)
      table_.fail(fmt::format("{} failures under {} are more than the {} specimens of this row", failures,
                              survey_.label(*roles_.failure_count), others));
    add({roles_.survivor_count ? value : 0, value}, failures);
    add({value, value, false}, roles_.survivor_count ? others : others - failures);
  }

  void add(const Observation& seen, std::uint64_t count) {
    if (count == 0) return;
    sample_.values.push_back(seen.value);
    sample_.lower.push_back(seen.lower);
    sample_.failed.push_back(seen.failed ? 1 : 0);
    if (roles_.count || roles_.failure_count) sample_.counts.push_back(count);
    if (groups_ || survey_.options.wide)
      sample_.groups.push_back(groups_ ? groups_->read(group_name_) : column_group_);
    if (origins_) sample_.origins.push_back(seen.failed ? read_origin(*roles_.origin) : -1);
  }

  std::int32_t read_origin(std::size_t column) {
    const std::string_view name = table_.text(column);
    if (name == "0" && !status_ && watch_notes_) {
      table_.fail(fmt::format(
          "0 under {} often marks a survivor; give {} if it does, or {} if it is an origin",
          survey_.label(column), survey_.option("censored", column, "0"), survey_.option("failed", "none")));
    }
    const bool unknown =
        table_.missing(column) || fold(name).empty() ||
        is_among(fold(name),
                 "unknown unidentified undetermined notfound unclear unbekannt inconnu inconnue desconocido");
    if (!unknown) return static_cast<std::int32_t>(origins_->read(name));
    if (name != "?" && table_.missing(column) && watch_notes_ && !status_)
      rows_without_origin_.add(table_.line());
    return -1;
  }

  std::uint64_t read_count(std::size_t column) {
    const double count = roles_.survivor_count && table_.missing(column) ? 0 : table_.number(column);
    if (count < 0 || count > max_count || count != std::floor(count)) {
      table_.fail(fmt::format(
          "{} under {} is not a number of specimens, from 0 to 1e12; if the column holds no counts, give {}",
          excerpt(table_.text(column)), survey_.label(column), survey_.option("count", "none")));
    }
    return static_cast<std::uint64_t>(count);
  }

  /// The label of a row of statistics stands to the left of its figure. "Max" may be an operator and
  /// "average" a remark.
  void check_labels() const {
    const std::size_t value = roles_.values.front();
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      if (j == roles_.group || !is_summary_label(table_.text(j))) continue;
      if (!table_.columns()[j].numeric && j > 0 && !(j < value && table_.text(0).empty()) && !is_only_text(j))
        continue;
      table_.fail(fmt::format("this row is labelled {}, so it is a statistic and not a specimen; remove it{}",
                              excerpt(table_.text(j)), or_end_above()));
    }
  }

  /// Whether the row is empty but for its value and `column`, which has no name.
  bool is_only_text(std::size_t column) const {
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      if (j != column && j != roles_.values.front() && !table_.text(j).empty()) return false;
    }
    return survey_.name(column).empty();
  }

  void check_notes() const {
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      const std::string_view cell = table_.text(j);
      if ((roles_.uses(j) && j != roles_.status && j != roles_.origin) || is_number(cell) ||
          !mentions_survival(cell))
        continue;
      const bool origins =
          survey_.for_fit && !roles_.origin && survey_[j].distinct > 2 && names_survivor(cell);
      const std::string remedy =
          status_ || roles_.values.size() > 1
              ? "mark every survivor in the same way"
              : fmt::format("give {}{} to read it as a survivor",
                            origins ? survey_.option("origin", j) +
                                          " if the other words tell how each one failed, or else "
                                    : "",
                            survey_.option("censored", j, cell));
      table_.fail(fmt::format(
          "{} under {} suggests that this specimen did not fail; {}. If every specimen failed, give {}",
          excerpt(cell), survey_.label(j), remedy, survey_.option("failed", "none")));
    }
  }

  void warn_if(const LineList& lines, std::string_view what) const {
    if (lines.count() > 0) survey_.warn("{} ({})", what, lines.text());
  }

  void warn() {
    warn_if(blank_rows_, "rows without a value were left out");
    warn_if(uncounted_rows_, "rows with a count of 0 were left out");
    warn_if(unnamed_groups_, "rows without a group were given that of the row above");
    warn_if(rows_without_origin_,
            "rows without an origin were read as failures of unknown origin; if they survived, write "
            "'suspended' there");
    LineList repeats;
    for (const std::size_t line : table_.repeated_headers()) repeats.add(line);
    if (!roles_.group)
      warn_if(repeats, "the header is repeated, and the rows above and below it were pooled");
    if (!sample_.counts.empty() || roles_.lower || survey_.options.last_line > 0) return;
    // A row that is numbered like the others needs more than a fair match.
    const bool numbered = !survey_.options.wide &&
                          (survey_[0].running || (!survey_[0].measured && !survey_[0].has_few_kinds()));
    for (ColumnEnd& end : ends_) {
      for (; !end.last.empty(); end.pass()) {
        const auto match = end.above.match(end.last.front().first);
        if (!match || match->chance > (end.last.size() > 1 || !is_among(match->name, "mean sum count") ? 1e-3
                                       : numbered                                                      ? 0.01
                                                  : 0.05))
          continue;
        survey_.warn("{} on line {} is the {} of the values above it; if it is not a specimen, {}",
                     end.last.front().first, end.last.front().second, match->name,
                     ends_.size() > 1 ? "remove it" : survey_.end_at(end.line_above));
        break;
      }
    }
  }

  TableReader& table_;
  const Survey& survey_;
  const Roles& roles_;
  Strengths& read_;
  Sample& sample_;
  std::vector<ColumnEnd> ends_;
  bool watch_notes_;
  std::optional<StatusColumn> status_;
  std::optional<GroupColumn> groups_, origins_;
  std::string group_name_;
  std::uint32_t column_group_ = 0;
  std::size_t previous_line_ = 0;
  LineList blank_rows_, uncounted_rows_, unnamed_groups_, rows_without_origin_;
};

}  // namespace

void read_specimens(TableReader& table, const Survey& survey, const Roles& roles, Strengths& read) {
  SpecimenReader(table, survey, roles, read).read();
}

}  // namespace weibullkit::strengths
