#include "input/strengths/roles.hpp"

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "formats/text.hpp"

namespace weibullkit::strengths {
namespace {

bool holds_counts(const Profile& p) { return p.whole && p.least >= 0 && p.most > 1; }

/// Whether most upper ends are also lower ends, as the steps of one series of inspections are.
bool are_steps(const Profile& low, const Profile& high) {
  const std::set<std::string_view> starts(low.cells.begin(), low.cells.end());
  const auto shared =
      std::ranges::count_if(high.cells, [&](auto cell) { return !cell.empty() && starts.contains(cell); });
  return shared > 1 && 2 * static_cast<std::size_t>(shared) > high.filled;
}

class Assigner {
 public:
  explicit Assigner(const Survey& survey) : survey_(survey), options_(survey.options) {}

  Roles assign() {
    const bool several = options_.wide || is_list();
    check_options(several);
    take_named(several);
    check_formulas();
    if (several) {
      choose_value_columns(survey_, roles_);
    } else {
      if (options_.count.empty() && !roles_.failure_count) find_count();
      if (survey_.for_fit && !roles_.lower) find_intervals();
      if (seeks_status()) find_status();
      if (roles_.values.empty()) choose_value_column(survey_, roles_);
    }
    if (seeks_status() && !roles_.status && !roles_.lower && !options_.wide) find_stopped_values(several);
    roles_.several_values = several;
    roles_.may_miss_survivors = seeks_status() && !roles_.tells_survivors();
    check_heading(survey_, roles_);
    check_unread_columns(survey_, roles_);
    return roles_;
  }

 private:
  bool is_named(const std::string& option) const {
    return !option.empty() && (option != "none" || survey_.table.find(option));
  }
  bool seeks_status() const { return options_.failed.empty() && options_.censored.empty(); }
  Columns free(auto test) const { return free_columns(survey_, roles_, test); }

  /// Numbers side by side on one line, without a header, are a list.
  bool is_list() const {
    if (!options_.column.empty() || is_named(options_.lower))
      return options_.column == "all" && !survey_.table.find("all");
    return survey_.width() > 1 && survey_.rows.size() == 1 && !survey_.table.has_header();
  }

  void check_options(bool several) const {
    if (is_named(options_.lower) != is_named(options_.upper))
      fail("give {} and {} together", survey_.option("lower", "NAME"), survey_.option("upper", "NAME"));
    if (!options_.column.empty() && (options_.wide || is_named(options_.lower)))
      fail("leave out {}: the other options already say where the values are",
           survey_.option("column", options_.column));
    if (options_.wide && is_named(options_.group))
      fail("leave out {}: with {}, the columns are the groups", survey_.option("group", options_.group),
           survey_.option("wide"));
    for (const std::string& option : {options_.failed, options_.count, options_.origin, options_.lower,
                                      options_.wide ? options_.censored : ""}) {
      if (several && is_named(option))
        survey_.ask(
            "with several values in a row, one column {} cannot describe them all; write a survivor as 700+",
            excerpt(option));
    }
  }

  std::size_t take(std::size_t column) const {
    if (roles_.uses(column))
      survey_.ask("{} is given two roles; each option needs a column of its own", survey_.label(column));
    return column;
  }

  std::optional<std::size_t> take(const std::string& option) const {
    return is_named(option) ? std::optional(take(survey_.table.require(option))) : std::nullopt;
  }

  void take_named(bool several) {
    if (const auto value =
            several ? std::nullopt : take(is_named(options_.upper) ? options_.upper : options_.column))
      roles_.values = {*value};
    roles_.lower = take(options_.lower);
    roles_.group = take(options_.group);
    roles_.count = take(options_.count);
    if (is_named(options_.failed) && is_named(options_.censored)) {
      roles_.failure_count = take(options_.failed);
      roles_.survivor_count = take(options_.censored);
      if (!survey_[*roles_.failure_count].whole || !survey_[*roles_.survivor_count].whole || roles_.count ||
          roles_.lower) {
        fail(
            "give {} or {}; both go together only if they count the failures and the survivors at each value",
            survey_.option("failed", "NAME"), survey_.option("censored", "NAME"));
      }
    } else if (is_named(options_.failed) || is_named(options_.censored)) {
      roles_.yes_is_survivor = is_named(options_.censored);
      take_status(roles_.yes_is_survivor ? options_.censored : options_.failed, several);
    }
    // A column of origins may name the survivors too.
    const bool shared =
        roles_.word && is_named(options_.origin) && roles_.status == survey_.table.require(options_.origin);
    roles_.origin = shared ? roles_.status : take(options_.origin);
  }

  void take_status(const std::string& option, bool several) {
    const std::size_t equals = option.rfind('=');
    const auto whole_name = survey_.table.find(option);
    if (equals != std::string::npos && !several &&
        !(whole_name && survey_.label(*whole_name).find('=') != std::string::npos)) {
      roles_.status = take(survey_.table.require(trim(std::string_view(option).substr(0, equals))));
      roles_.word = trim(std::string_view(option).substr(equals + 1));
      return;
    }
    const std::size_t column = take(survey_.table.require(option));
    const Profile& p = survey_[column];
    if (roles_.yes_is_survivor && p.measured && !p.flags && p.least > 0 && (p.least > 2 || !p.whole) &&
        !roles_.lower) {
      roles_.stopped_values = column;
    } else if (several) {
      survey_.ask("{} does not hold the values of survivors; write a survivor as 700+", p.label);
    } else if (!roles_.yes_is_survivor && roles_.count && holds_counts(p) && !roles_.lower &&
               survey_.for_fit) {
      roles_.failure_count = column;
    } else if (p.needs_sense && p.sense == (roles_.yes_is_survivor ? Sense::failed : Sense::survived)) {
      survey_.ask("by its name, 1 or yes under {} marks a {}; give {} instead, or rename the column", p.label,
                  roles_.yes_is_survivor ? "failure" : "survivor",
                  survey_.option(roles_.yes_is_survivor ? "failed" : "censored", column));
    } else {
      roles_.status = column;
    }
  }

  void check_formulas() const {
    const bool value_is_known = !roles_.values.empty() || !free([](const Profile& p) {
                                                             return p.measured && p.hint == Hint::value;
                                                           }).empty();
    for (std::size_t j = 0; j < survey_.width(); ++j) {
      const Profile& p = survey_[j];
      if (!p.uncomputed) continue;
      const bool status = p.sense != Sense::unknown && seeks_status();
      const bool count = (p.hint == Hint::count || p.hint == Hint::maybe_count) && options_.count.empty();
      const std::string cause =
          fmt::format("the formulas under {} were never computed, or all gave 0", p.label);
      if (roles_.uses(j) || status || count || !value_is_known) {
        survey_.ask("{}; open the file in a spreadsheet program and save it again{}", cause,
                    roles_.uses(j) ? ""
                                   : ", or if the column does not matter, give " +
                                         survey_.option(status  ? "failed"
                                                        : count ? "count"
                                                                : "column",
                                                        status || count ? "none" : "NAME"));
      }
      survey_.warn("{}, so the column was not looked at", cause);
    }
  }

  void find_count() {
    const Columns found = free([](const Profile& p) { return p.hint == Hint::count && p.filled > 0; });
    const Columns empty = free([](const Profile& p) { return p.hint == Hint::count && p.filled == 0; });
    if (found.empty() && !empty.empty()) {
      survey_.warn("{} is empty, so each row was read as one specimen; fill it in, or give {}",
                   survey_.label(empty.front()), survey_.option("count", "none"));
    }
    if (found.size() != 1 || survey_.width() == 1) return;
    const Profile& p = survey_[found.front()];
    // A test frequency or a running number may go by the same name. They are asked about later.
    const bool frequency =
        p.distinct == 1 && p.median != 1 && fold(survey_.name(found.front())).starts_with("freq");
    if (!p.running && !frequency) roles_.count = found.front();
  }

  void find_intervals() {
    if (!options_.lower.empty() || !options_.upper.empty()) return;
    for (std::size_t j = 0; j + 1 < survey_.width(); ++j) {
      for (const auto& [low, high] : {std::pair(j, j + 1), std::pair(j + 1, j)}) {
        const auto is_end = [&](const Profile& p) {
          return p.measured && !p.flags && p.sense == Sense::unknown;
        };
        if (!is_end(survey_[low]) || !is_end(survey_[high]) || survey_[low].least < 0 ||
            !lies_below(survey_[low], survey_[high]))
          continue;
        const bool named =
            has_word(survey_.name(low), "lower from left") && has_word(survey_.name(high), "upper to right");
        if (named || are_steps(survey_[low], survey_[high])) take_intervals(low, high, named);
        if (roles_.lower) return;
      }
    }
  }

  void take_intervals(std::size_t low, std::size_t high, bool named) {
    const auto is_end = [&](std::size_t j) { return j == low || j == high; };
    const Columns other_values = free([](const Profile& p) {
      return p.measured && (p.hint == Hint::value || p.hint == Hint::likely_value);
    });
    if (!std::ranges::all_of(roles_.values.empty() ? other_values : roles_.values, is_end) ||
        is_end(roles_.count.value_or(survey_.width())) || is_end(roles_.group.value_or(survey_.width())))
      return;
    const std::string advice = fmt::format(
        "{} and {} look like the ends of intervals; give {} {} if each specimen failed between them",
        survey_.label(low), survey_.label(high), survey_.option("lower", low), survey_.option("upper", high));
    if (!roles_.values.empty()) return survey_.warn("{}", advice);
    // Lower and upper yield stresses are two results of one specimen, and share no value.
    const auto is_bare = [&](std::size_t j) {
      return words_of(survey_.name(j)).size() == 1 && !has_word(survey_.name(j), "left right");
    };
    if (!named || !(are_steps(survey_[low], survey_[high]) || (is_bare(low) && is_bare(high))))
      survey_.ask("{}, or else choose the values with {}", advice, survey_.option("column", "NAME"));
    roles_.lower = take(low);
    roles_.values = {take(high)};
  }

  void find_status() {
    Columns found;
    for (const std::size_t j : free([](const Profile& p) { return p.sense != Sense::unknown; })) {
      const Profile& p = survey_[j];
      // A column named "failed" with a slip in it is still the status, and the slip is reported.
      const auto bounds_it = [&](const Profile& q) {
        return p.most > 1 && q.may_count() && q.least > 2 && q.hint != Hint::likely_value;
      };
      const bool slip = is_among(fold(survey_.name(j)), "failed censored") && p.most <= 2 && p.filled > 0 &&
                        free(bounds_it).empty();
      if (slip || (p.flags && p.most <= 1)) found.push_back(j);
    }
    if (found.empty()) {
      found = free([](const Profile& p) { return p.says_outcome && !p.needs_sense; });
      // F and C may be two materials.
      std::erase_if(found, [&](std::size_t j) {
        return survey_[j].hint == Hint::group && !has_word(survey_.name(j), "type condition");
      });
    }
    if (found.empty()) return;
    const std::size_t column = found.front();
    const Profile& p = survey_[column];
    if (found.size() > 1) {
      survey_.ask("each of {} may tell failures from survivors; choose one with {} or {}",
                  survey_.labels(found), survey_.option("failed", "NAME"),
                  survey_.option("censored", "NAME"));
    }
    if (p.sense == Sense::contested && p.needs_sense)
      ask_for_sense(survey_, column, "is coded both ways by different programs");
    if (p.sense == Sense::status && p.needs_sense)
      survey_.warn("1 or yes under {} was read as a failure; if it marks a survivor, give {}", p.label,
                   survey_.option("censored", column));
    if (p.sense == Sense::unknown && std::ranges::all_of(p.cells, [](auto cell) { return cell.size() < 3; }))
      survey_.warn("F under {} was read as a failure, and S or C as a survivor; if not, give {}", p.label,
                   survey_.option("failed", "none"));
    roles_.status = column;
    roles_.yes_is_survivor = p.sense == Sense::survived;
  }

  /// Survivors' values beside the failures', as `reliability` takes them. In the same rows as plain values,
  /// they might be the planned ends of those tests.
  void find_stopped_values(bool several) {
    const Columns found = free(
        [](const Profile& p) { return p.sense == Sense::survived && p.measured && !p.flags && p.least > 0; });
    if (found.size() != 1) return;
    const Profile& stopped = survey_[found.front()];
    const Profile& value = survey_[roles_.values.front()];
    bool share_rows = false;
    for (std::size_t i = 0; i < value.cells.size(); ++i)
      share_rows |= !value.cells[i].empty() && !stopped.cells[i].empty();
    const bool like_counts = stopped.may_count() && stopped.most < value.median;
    if (like_counts || (share_rows && !several && value.sense != Sense::failed)) return;
    roles_.stopped_values = found.front();
    if (share_rows && !several) {
      survey_.warn("each number under {} was read as another specimen, which survived; if not, give {}",
                   stopped.label, survey_.option("failed", "none"));
    }
  }

  const Survey& survey_;
  const StrengthOptions& options_;
  Roles roles_;
};

}  // namespace

bool Roles::uses(std::size_t column) const {
  const auto single = {stopped_values, lower, group, origin, count, status, failure_count, survivor_count};
  return std::ranges::binary_search(values, column) ||
         std::ranges::find(single, std::optional(column)) != single.end();
}

Roles assign_roles(const Survey& survey) { return Assigner(survey).assign(); }

}  // namespace weibullkit::strengths
