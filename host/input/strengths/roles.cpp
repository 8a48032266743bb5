// Deciding which column of a table of specimens holds what.
#include <algorithm>

#include "input/strengths/survey.hpp"
#include "support/fail.hpp"

namespace weibullkit::strengths {
namespace {

/// Whether most upper ends are also lower ends, as the steps of one series of inspections are.
bool are_steps(const Profile& low, const Profile& high) {
  const std::set<std::string_view> starts(low.cells.begin(), low.cells.end());
  const auto shared =
      std::ranges::count_if(high.cells, [&](auto cell) { return !cell.empty() && starts.contains(cell); });
  return shared > 1 && 2 * static_cast<std::size_t>(shared) > high.filled;
}

bool tells_its_sense(const Profile& p) {
  return !p.needs_sense || p.sense == Sense::failed || p.sense == Sense::survived;
}

/// Whether `witness` marks the same specimens as survivors, by its flags or by a word such as "run-out".
bool confirms_status(const Profile& witness, const Profile& status, bool yes_is_survivor) {
  const bool by_flags =
      witness.flags && witness.sense != Sense::unknown &&
      (tells_its_sense(witness) || (tells_its_sense(status) && witness.sense == Sense::status));
  if (!by_flags && std::ranges::none_of(witness.cells, mentions_survival)) return false;
  for (std::size_t i = 0; i < status.cells.size(); ++i) {
    const auto failed = by_flags ? witness.marks_failure(witness.cells[i], witness.sense == Sense::survived)
                                 : !mentions_survival(witness.cells[i]);
    if (failed != status.marks_failure(status.cells[i], yes_is_survivor)) return false;
  }
  return true;
}

bool is_named(Survey& survey, const std::string& option) {
  return !option.empty() && (option != "none" || survey.file.find(option));
}
bool seeks_status(Survey& survey) { return survey.options.failed.empty() && survey.options.censored.empty(); }

/// Numbers side by side on one line, without a header, are a list.
bool is_list(Survey& survey) {
  if (!survey.options.column.empty() || is_named(survey, survey.options.lower))
    return survey.options.column == "all" && !survey.file.find("all");
  return survey.width() > 1 && survey.rows.size() == 1 && !survey.file.has_header();
}

void check_options(Survey& survey) {
  const StrengthOptions& options = survey.options;
  if (is_named(survey, options.lower) != is_named(survey, options.upper))
    fail("give {} and {} together", survey.option("lower", "NAME"), survey.option("upper", "NAME"));
  if (!options.column.empty() && ((options.wide && !is_list(survey)) || is_named(survey, options.lower)))
    fail("leave out {}: the other options already say where the values are",
         survey.option("column", options.column));
  if (options.stop_at && !(*options.stop_at > 0))
    fail("the value at which tests were stopped must be above zero");
  for (const std::string& option :
       {options.failed, options.count, options.origin, options.lower, options.wide ? options.censored : ""}) {
    if (survey.roles.several_values && is_named(survey, option))
      survey.stop(
          "with several values in a row, one column {} cannot describe them all; write a survivor as 700+",
          excerpt(option));
  }
}

std::size_t take(Survey& survey, std::size_t column) {
  if (survey.roles.uses(column))
    survey.stop("{} is given two roles; each option needs a column of its own", survey.label(column));
  return column;
}

std::optional<std::size_t> take(Survey& survey, const std::string& option) {
  return is_named(survey, option) ? std::optional(take(survey, survey.file.require(option))) : std::nullopt;
}

void take_group(Survey& survey, const std::string& option) {
  if (survey.options.wide && is_named(survey, option))
    fail("leave out {}: with {}, the columns are the groups", survey.option("group", option),
         survey.option("wide"));
  if (const auto column = take(survey, option)) survey.roles.groups.push_back(*column);
  survey.roles.pools_as_told |= option == "none";
}

void take_status(Survey& survey, const std::string& option) {
  Roles& roles = survey.roles;
  if (!roles.several_values) roles.yes_labels = survey.read_choice(option, true);
  if (roles.yes_labels) {
    roles.status = take(survey, roles.yes_labels->column);
    return;
  }
  const std::size_t column = take(survey, survey.file.require(option));
  const Profile& p = survey[column];
  if (roles.yes_is_survivor && p.measured && !p.flags && p.least > 0 && (p.least > 2 || !p.whole) &&
      !roles.lower) {
    roles.stopped_values = column;
  } else if (roles.several_values) {
    survey.stop("{} does not hold the values of survivors; write a survivor as 700+", p.label);
  } else if (!roles.yes_is_survivor && roles.count && p.whole && p.least >= 0 && p.most > 1 && !roles.lower &&
             survey.for_fit) {
    roles.failure_count = column;
  } else if (p.needs_sense && p.sense == (roles.yes_is_survivor ? Sense::failed : Sense::survived)) {
    survey.stop("by its name, 1 or yes under {} marks a {}; give {} instead, or {} if the name misleads",
                p.label, roles.yes_is_survivor ? "failure" : "survivor",
                survey.option(roles.yes_is_survivor ? "failed" : "censored", column),
                survey.label_option(roles.yes_is_survivor ? "censored" : "failed", column, "WORD"));
  } else {
    roles.status = column;
  }
}

void take_named(Survey& survey) {
  Roles& roles = survey.roles;
  const StrengthOptions& options = survey.options;
  if (const auto value = roles.several_values
                             ? std::nullopt
                             : take(survey, is_named(survey, options.upper) ? options.upper : options.column))
    roles.values = {*value};
  roles.lower = take(survey, options.lower);
  take_group(survey, options.group);
  for (const std::string& subgroup : options.subgroups) take_group(survey, subgroup);
  roles.count = take(survey, options.count);
  if (is_named(survey, options.failed) && is_named(survey, options.censored)) {
    roles.failure_count = take(survey, options.failed);
    roles.survivor_count = take(survey, options.censored);
    if (!survey[*roles.failure_count].whole || !survey[*roles.survivor_count].whole || roles.count ||
        roles.lower) {
      fail("give {} or {}; both go together only if they count the failures and the survivors at each value",
           survey.option("failed", "NAME"), survey.option("censored", "NAME"));
    }
  } else if (is_named(survey, options.failed) || is_named(survey, options.censored)) {
    roles.yes_is_survivor = is_named(survey, options.censored);
    take_status(survey, roles.yes_is_survivor ? options.censored : options.failed);
  }
  if (!is_named(survey, options.origin)) return;
  roles.known_origins = survey.read_choice(options.origin, false);
  const std::size_t origin =
      roles.known_origins ? roles.known_origins->column : survey.file.require(options.origin);
  // A column of origins may name the survivors too.
  roles.origin = roles.yes_labels && roles.status == origin ? origin : take(survey, origin);
}

void check_formulas(Survey& survey) {
  const bool value_is_known =
      !survey.roles.values.empty() ||
      !survey.unused([](const Profile& p) { return p.measured && p.hint == Hint::value; }).empty();
  for (std::size_t j = 0; j < survey.width(); ++j) {
    const Profile& p = survey[j];
    if (!p.uncomputed) continue;
    const bool is_count =
        (p.hint == Hint::count || p.hint == Hint::maybe_count) && survey.options.count.empty();
    const std::string way_out = p.sense != Sense::unknown && seeks_status(survey) ? survey.none("failed")
                                : is_count                                        ? survey.none("count")
                                : value_is_known                                  ? ""
                                                 : survey.option("column", "NAME");
    const std::string cause =
        fmt::format("the formulas under {} were never computed, or all gave 0", p.label);
    if (survey.roles.uses(j) || !way_out.empty())
      survey.stop("{}; open the file in a spreadsheet program and save it again{}", cause,
                  survey.roles.uses(j) ? "" : ", or if the column does not matter, give " + way_out);
    survey.warn("{}, so the column was not looked at", cause);
  }
}

void find_count(Survey& survey) {
  const Columns found = survey.unused([](const Profile& p) { return p.hint == Hint::count && p.filled > 0; });
  if (found.size() != 1 || survey.width() == 1) return;
  const Profile& p = survey[found.front()];
  // A test frequency or a running number may go by the same name. They are asked about later.
  const bool frequency =
      p.distinct == 1 && p.median != 1 && fold(survey.name(found.front())).starts_with("freq");
  if (!p.running && !frequency) survey.roles.count = found.front();
}

void take_intervals(Survey& survey, std::size_t low, std::size_t high, bool named) {
  Roles& roles = survey.roles;
  const auto is_end = [&](std::size_t j) { return j == low || j == high; };
  const Columns other_values = survey.unused(
      [](const Profile& p) { return p.measured && (p.hint == Hint::value || p.hint == Hint::likely_value); });
  if (!std::ranges::all_of(roles.values.empty() ? other_values : roles.values, is_end) ||
      is_end(roles.count.value_or(survey.width())) || std::ranges::any_of(roles.groups, is_end))
    return;
  const std::string advice =
      fmt::format("{} and {} look like the ends of intervals; give {} if each specimen failed between them",
                  survey.label(low), survey.label(high),
                  survey.both(survey.option("lower", low), survey.option("upper", high)));
  if (!roles.values.empty()) return survey.warn("{}, in place of the column", advice);
  // Lower and upper yield stresses are two results of one specimen, and share no value.
  const auto is_bare = [&](std::size_t j) {
    return words_of(survey.name(j)).size() == 1 && !has_word(survey.name(j), "left right");
  };
  if (!named || !(are_steps(survey[low], survey[high]) || (is_bare(low) && is_bare(high))))
    survey.ask({low, high}, "{}, or else choose the values with {}", advice, survey.option("column", "NAME"));
  roles.lower = take(survey, low);
  roles.values = {take(survey, high)};
}

void find_intervals(Survey& survey) {
  if (!survey.options.lower.empty() || !survey.options.upper.empty()) return;
  for (std::size_t j = 0; j + 1 < survey.width(); ++j) {
    for (const auto& [low, high] : {std::pair(j, j + 1), std::pair(j + 1, j)}) {
      const auto is_end = [&](const Profile& p) {
        return p.measured && !p.flags && !p.durations && p.sense == Sense::unknown;
      };
      if (!is_end(survey[low]) || !is_end(survey[high]) || survey[low].least < 0 ||
          !lies_below(survey[low], survey[high]))
        continue;
      const bool named =
          has_word(survey.name(low), "lower from left") && has_word(survey.name(high), "upper to right");
      if (named || are_steps(survey[low], survey[high])) take_intervals(survey, low, high, named);
      if (survey.roles.lower) return;
    }
  }
}

void find_status(Survey& survey) {
  Columns found;
  for (const std::size_t j : survey.unused([](const Profile& p) { return p.sense != Sense::unknown; })) {
    const Profile& p = survey[j];
    // A column named "failed" with a slip in it is still the status, and the slip is reported.
    const auto bounds_it = [&](const Profile& q) {
      return p.most > 1 && q.may_count() && q.least > 2 && q.hint != Hint::likely_value;
    };
    const bool slip = is_among(fold(survey.name(j)), "failed censored") && p.most <= 2 && p.filled > 0 &&
                      survey.unused(bounds_it).empty();
    if (slip || (p.flags && p.most <= 1)) found.push_back(j);
  }
  if (found.empty()) {
    found = survey.unused([](const Profile& p) { return p.says_outcome && !p.needs_sense; });
    // F and C may be two materials.
    std::erase_if(found, [&](std::size_t j) {
      return survey[j].hint == Hint::group && !has_word(survey.name(j), "type condition");
    });
  }
  if (found.empty()) return;
  const std::size_t column =
      std::ranges::min(found, {}, [&](std::size_t j) { return !tells_its_sense(survey[j]); });
  const Profile& p = survey[column];
  survey.roles.status = column;
  survey.roles.yes_is_survivor = p.sense == Sense::survived;
  const Columns witnesses = survey.unused([](const Profile& other) { return other.filled > 0; });
  const auto is_confirmed_as = [&](bool yes_is_survivor) {
    return std::ranges::any_of(witnesses,
                               [&](std::size_t j) { return confirms_status(survey[j], p, yes_is_survivor); });
  };
  const auto agrees = [&](std::size_t j) {
    return j == column || confirms_status(survey[j], p, survey.roles.yes_is_survivor);
  };
  if (!std::ranges::all_of(found, agrees)) {
    survey.ask(found, "each of {} may tell failures from survivors; choose one with {} or {}",
               survey.labels(found), survey.option("failed", "NAME"), survey.option("censored", "NAME"));
  } else if (p.sense == Sense::unknown) {
    if (std::ranges::all_of(p.cells, [](auto cell) { return cell.size() < 3; }) && !is_confirmed_as(false))
      survey.warn("F under {} was read as a failure, and S or C as a survivor; if not, give {}", p.label,
                  survey.none("failed"));
  } else if (tells_its_sense(p) || is_confirmed_as(false)) {
    return;
  } else if (is_confirmed_as(true)) {
    survey.roles.yes_is_survivor = true;
  } else if (p.sense == Sense::contested) {
    ask_for_sense(survey, column, "is coded both ways by different programs");
  } else {
    survey.warn("1 or yes under {} was read as a failure; if it marks a survivor, give {}, or else {}",
                p.label, survey.option("censored", column), survey.option("failed", column));
  }
}

/// Survivors' values beside the failures', as `reliability` takes them. In the same rows as plain values,
/// they might be the planned ends of those tests.
void find_stopped_values(Survey& survey) {
  const Columns found = survey.unused(
      [](const Profile& p) { return p.sense == Sense::survived && p.measured && !p.flags && p.least > 0; });
  if (found.size() != 1) return;
  const Profile& stopped = survey[found.front()];
  const Profile& value = survey[survey.roles.values.front()];
  bool share_rows = false;
  for (std::size_t i = 0; i < value.cells.size(); ++i)
    share_rows |= !value.cells[i].empty() && !stopped.cells[i].empty();
  const bool like_counts = stopped.may_count() && stopped.most < value.median;
  if (like_counts || (share_rows && !survey.roles.several_values && value.sense != Sense::failed)) return;
  survey.roles.stopped_values = found.front();
  if (share_rows && !survey.roles.several_values) {
    survey.warn("each number under {} was read as another specimen, which survived; if not, give {}",
                stopped.label, survey.none("failed"));
  }
}

}  // namespace

bool Roles::uses(std::size_t column) const {
  const auto single = {stopped_values, lower, origin, count, status, failure_count, survivor_count};
  return std::ranges::binary_search(values, column) || is_group(column) ||
         std::ranges::count(single, std::optional(column)) > 0;
}

bool Roles::is_group(std::size_t column) const { return std::ranges::count(groups, column) > 0; }

void assign_roles(Survey& survey) {
  Roles& roles = survey.roles;
  roles.several_values = survey.options.wide || is_list(survey);
  check_options(survey);
  take_named(survey);
  check_formulas(survey);
  if (roles.several_values) {
    choose_value_columns(survey);
  } else {
    if (survey.options.count.empty() && !roles.failure_count) find_count(survey);
    if (survey.for_fit && !roles.lower) find_intervals(survey);
    if (seeks_status(survey)) find_status(survey);
    if (roles.values.empty()) choose_value_column(survey);
  }
  if (seeks_status(survey) && !roles.status && !roles.lower && !survey.options.wide)
    find_stopped_values(survey);
  roles.may_miss_survivors = seeks_status(survey) && !roles.tells_survivors();
}

}  // namespace weibullkit::strengths
