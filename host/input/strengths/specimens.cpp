// Reading the rows of a table whose columns have their roles.

#include <algorithm>
#include <cmath>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "input/strengths/survey.hpp"
#include "support/names.hpp"

namespace weibullkit::strengths {
namespace {

/// A failure between `lower` and `value`, which may be equal, or a survivor of `value`.
struct Observation {
  double lower = 0;
  double value = 0;
  bool failed = true;
};

/// Numbered in order of first appearance.
struct Labels {
  std::vector<std::string> names;
  std::map<std::string, std::uint32_t, std::less<>> by_spelling, by_key;
};

/// A faulty cell is asked about once for each column, and stands in as 1 so that the reading can go on.
class SpecimenReader {
 public:
  SpecimenReader(Survey& survey, Strengths& read)
      : survey_(survey), roles_(survey.roles), sample_(read.sample) {}

  /// Returns the number of rows that gave specimens.
  std::size_t read() {
    survey_.outcomes.resize(survey_.table.size());
    for (const std::size_t row : survey_.rows) {
      row_ = row;
      const std::size_t had = sample_.values.size();
      if (!read_row()) {
        blank_rows_.push_back(row);
      } else if (sample_.values.size() == had) {
        uncounted_rows_.push_back(row);
      }
    }
    if (sample_.values.empty()) survey_.stop("there is no value under {}", survey_.labels(roles_.values));
    if (roles_.origin) sample_.origin_names = labels_[*roles_.origin].names;
    if (roles_.origin && sample_.origin_names.empty())
      survey_.ask({*roles_.origin}, "no failure has an origin under {}", survey_.label(*roles_.origin));
    if (!roles_.tells_survivors() && std::ranges::count(sample_.failed, 0) == 0) sample_.failed.clear();
    if (sample_.lower == sample_.values) sample_.lower.clear();
    warn();
    return survey_.rows.size() - blank_rows_.size() - uncounted_rows_.size();
  }

 private:
  std::string_view text(std::size_t column) const { return survey_.table.text(row_, column); }

  template <class... Args>
  double refuse(std::size_t column, fmt::format_string<Args...> message, Args&&... args) {
    survey_.ask_at(survey_.table.line(row_), {column}, message, std::forward<Args>(args)...);
    return 1;
  }

  /// False if the row has no value.
  bool read_row() {
    const auto has_value = [&](std::size_t j) {
      const bool padded = roles_.values.size() > 1 || roles_.stopped_values || roles_.lower;
      return !(padded ? tables::is_missing(text(j)) : text(j).empty() || text(j) == "-") &&
             !survey_.table.continues_merge(row_, j);
    };
    const bool has_stopped = roles_.stopped_values && has_value(*roles_.stopped_values);
    const bool has_lower =
        roles_.lower && has_value(*roles_.lower) && parse_likely_number(text(*roles_.lower)) != 0.0;
    if (!has_stopped && !has_lower && std::ranges::none_of(roles_.values, has_value)) return false;
    for (std::size_t k = 0; k < roles_.values.size(); ++k) {
      if (!roles_.lower && !has_value(roles_.values[k])) continue;
      column_group_ = static_cast<std::uint32_t>(k);
      const Observation seen = roles_.lower ? read_interval() : read_value(roles_.values[k]);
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
    return true;
  }

  double read_number(std::size_t column, std::string_view part) {
    const bool durations = survey_[column].durations;
    if (const auto value = durations ? parse_hours(part) : survey_.table.number(row_, column, part))
      return *value;
    if (survey_.is_in_question(column)) {
      // Which column holds the values may be in question too; the decimal mark is another matter.
      if (is_number(part) && !std::exchange(has_asked_about_marks_, true))
        survey_.ask_at(survey_.table.line(row_), {}, "{}", survey_.table.number_fault(column, part));
      return 1;
    }
    has_asked_about_marks_ |= is_number(part);
    if (!durations &&
        (part.empty() || is_number(part) || part.starts_with('=') || part.starts_with(tables::total_mark)))
      return refuse(column, "{}", survey_.table.number_fault(column, part));
    const std::string ending = row_ > 0 ? ", or if no specimen follows, give " +
                                              survey_.line_option("last_line", survey_.table.line(row_ - 1))
                                        : "";
    return refuse(column,
                  "{} under {} is not a {}; correct it{}. A specimen that did not fail must stay in the "
                  "table, with its value written as 700+",
                  excerpt(part), survey_.label(column), durations ? "duration" : "number", ending);
  }

  double positive(double value, std::size_t column) {
    return value > 0 ? value
                     : refuse(column, "{} is not above zero, as a strength or a life must be",
                              excerpt(text(column)));
  }

  Observation read_value(std::size_t column) {
    auto bound = tables::parse_bound(text(column));
    if (bound && !bound->above && !survey_.for_fit) bound.reset();
    const double value = positive(read_number(column, bound ? bound->number : text(column)), column);
    return {bound && !bound->above ? 0 : value, value, !bound || !bound->above};
  }

  Observation read_interval() {
    const std::size_t upper_column = roles_.values.front();
    const auto end = [&](std::size_t column, double if_open) {
      const std::string_view cell = text(column);
      return tables::is_missing(cell) || is_among(fold(cell), "inf infinity ∞") ? if_open
                                                                                : read_number(column, cell);
    };
    const double lower = end(*roles_.lower, 0);
    double upper = end(upper_column, HUGE_VAL);
    if (upper == -1) upper = HUGE_VAL;  // as WeibullR marks a survivor
    if (lower < 0 || lower > upper || (lower == 0 && std::isinf(upper))) {
      refuse(upper_column,
             "no specimen can fail between {} and {}; the lower end must be from 0 to the upper one, which "
             "is empty for a survivor",
             excerpt(text(*roles_.lower)), excerpt(text(upper_column)));
    }
    return std::isinf(upper) ? Observation{lower, lower, false}
                             : Observation{lower, positive(upper, upper_column)};
  }

  bool read_status(std::size_t column) {
    if (roles_.yes_labels) return roles_.yes_labels->takes(survey_.table, row_) != roles_.yes_is_survivor;
    const std::string_view cell = text(column);
    if (const auto failed = survey_[column].marks_failure(cell, roles_.yes_is_survivor)) return *failed;
    refuse(column,
           "{} under {} {}; write 1/0, yes/no, true/false, F/S or failed/survived, or name the word or code "
           "for a survivor with {}{}",
           cell.empty() ? "the empty cell" : excerpt(cell), survey_.label(column),
           mark_of(cell) == Mark::unknown ? "does not say whether the specimen failed"
                                          : "is ambiguous beside the other letters in its column",
           survey_.option("censored", column, "=WORD"),
           is_number(cell) && !roles_.yes_is_survivor
               ? ". If the column counts failures, give " + survey_.option("count", column) + " instead"
               : "");
    return true;
  }

  /// The status, the origin and the value may each say whether the specimen failed, and must agree.
  Observation with_status(Observation seen) {
    const bool stopped = !seen.failed || (roles_.origin && names_survivor(text(*roles_.origin)));
    const bool failed = roles_.status ? read_status(*roles_.status) : !stopped;
    if ((failed && stopped) || (!failed && seen.lower != seen.value))
      refuse(roles_.status.value_or(roles_.values.front()),
             "this row marks its specimen both as a failure and as a survivor; correct one of the cells");
    seen.failed = failed;
    return seen;
  }

  void add_tallies(double value) {
    const std::uint64_t failures = read_count(*roles_.failure_count);
    const std::uint64_t others =
        read_count(roles_.survivor_count ? *roles_.survivor_count : roles_.count.value_or(0));
    if (!roles_.survivor_count && failures > others)
      refuse(*roles_.failure_count, "{} failures under {} are more than the {} specimens of this row",
             failures, survey_.label(*roles_.failure_count), others);
    add({roles_.survivor_count ? value : 0, value}, failures);
    add({value, value, false}, roles_.survivor_count ? others : others - failures);
  }

  void add(Observation seen, std::uint64_t count) {
    if (count == 0) return;
    if (seen.lower >= survey_.options.stop_at.value_or(HUGE_VAL)) seen = {seen.lower, seen.lower, false};
    survey_.outcomes[row_] = !seen.failed               ? Outcome::survived
                             : seen.lower == seen.value ? Outcome::failed
                             : seen.lower == 0          ? Outcome::failed_before
                                                        : Outcome::failed_between;
    sample_.values.push_back(seen.value);
    sample_.lower.push_back(seen.lower);
    sample_.failed.push_back(seen.failed ? 1 : 0);
    if (roles_.count || roles_.failure_count) sample_.counts.push_back(count);
    if (!roles_.groups.empty() || survey_.options.wide)
      sample_.groups.push_back(survey_.options.wide ? column_group_ : read_group());
    if (roles_.origin) sample_.origins.push_back(seen.failed ? read_origin(*roles_.origin) : -1);
  }

  std::uint32_t read_label(std::size_t column) {
    constexpr std::size_t max_labels = 100'000;
    Labels& labels = labels_[column];
    const std::string_view name = text(column);
    if (const auto known = labels.by_spelling.find(name); known != labels.by_spelling.end())
      return known->second;
    if (name.empty() || name == "-") {
      refuse(column, "the group under {} is missing; write it in every row, or leave such rows out with {}",
             survey_.label(column), survey_.option("where", column, "!="));
    }
    if (labels.by_spelling.size() == max_labels) survey_.stop("more groups than the limit of {}", max_labels);
    const auto [entry, is_new] =
        labels.by_key.emplace(label_key(name), static_cast<std::uint32_t>(labels.names.size()));
    if (is_new) labels.names.emplace_back(name);
    if (!is_new && labels.by_spelling.size() == labels.names.size())  // The first such pair is enough.
      survey_.warn("{} on line {} was taken as the group {}", excerpt(name), survey_.table.line(row_),
                   excerpt(labels.names[entry->second]));
    return labels.by_spelling[std::string(name)] = entry->second;
  }

  std::uint32_t read_group() {
    std::vector<std::string> names;
    for (const std::size_t j : roles_.groups) names.push_back(labels_[j].names[read_label(j)]);
    const auto [entry, is_new] = groups_.try_emplace(names, static_cast<std::uint32_t>(groups_.size()));
    if (is_new) sample_.group_names.push_back(join(names));
    return entry->second;
  }

  std::int32_t read_origin(std::size_t column) {
    const std::string_view name = text(column);
    const bool known =
        roles_.known_origins ? roles_.known_origins->takes(survey_.table, row_) : !names_unknown_origin(name);
    if (name == "0" && roles_.may_miss_survivors && !roles_.known_origins) {
      refuse(column, "0 under {} often marks a survivor; give {} if it does, or {} if it is an origin",
             survey_.label(column), survey_.option("censored", column, "=0"), survey_.none("failed"));
    }
    if (!known && name != "?" && tables::is_missing(name) && roles_.may_miss_survivors)
      rows_without_origin_.push_back(row_);
    return known ? static_cast<std::int32_t>(read_label(column)) : -1;
  }

  std::uint64_t read_count(std::size_t column) {
    constexpr double max_count = 1e12;
    double count =
        roles_.survivor_count && tables::is_missing(text(column)) ? 0 : read_number(column, text(column));
    if (count < 0 || count > max_count || count != std::floor(count)) {
      count = refuse(
          column,
          "{} under {} is not a number of specimens, from 0 to 1e12; if the column holds no counts, give {}",
          excerpt(text(column)), survey_.label(column), survey_.none("count"));
    }
    return static_cast<std::uint64_t>(count);
  }

  void warn() {
    const auto warn_of = [&](const RowList& rows, std::string_view what) {
      if (!rows.empty()) survey_.warn("{} ({})", what, survey_.table.lines(rows));
    };
    warn_of(blank_rows_, "rows without a value were left out");
    warn_of(uncounted_rows_, "rows with a count of 0 were left out");
    for (const std::size_t j : roles_.groups) {
      if (survey_.table.heads_blocks(j))
        survey_.warn("rows without a group under {} were given that of the row above", survey_.label(j));
    }
    warn_of(rows_without_origin_,
            "rows without an origin were read as failures of unknown origin; if they survived, write "
            "'suspended' there");
    LineList repeats;
    for (const std::size_t line : survey_.file.repeated_headers()) {
      if (line > survey_.table.line(survey_.rows.front()) && line < survey_.table.line(survey_.rows.back()))
        repeats.add(line);
    }
    if (repeats.count() > 0 && roles_.groups.empty() && !roles_.pools_as_told)
      survey_.warn("the header is repeated, and the rows above and below it were pooled ({})",
                   repeats.text());
  }

  Survey& survey_;
  const Roles& roles_;
  Sample& sample_;
  std::map<std::size_t, Labels> labels_;                      ///< by column
  std::map<std::vector<std::string>, std::uint32_t> groups_;  ///< by their labels
  std::size_t row_ = 0;
  std::uint32_t column_group_ = 0;
  bool has_asked_about_marks_ = false;
  RowList blank_rows_, uncounted_rows_, rows_without_origin_;
};

}  // namespace

void read_specimens(Survey& survey, Strengths& read) { read.rows = SpecimenReader(survey, read).read(); }

}  // namespace weibullkit::strengths
