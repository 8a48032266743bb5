// What a column that was left out may mean: survivors, counts or other units.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "formats/text.hpp"
#include "input/strengths/roles.hpp"
#include "input/strengths/status.hpp"

namespace weibullkit::strengths {
namespace {

/// Whether the values are in order and evenly spaced, as the classes of a frequency table are.
bool are_classes(const Profile& value) {
  const std::vector<double> x = value.present_numbers();
  std::size_t even = 0;
  for (std::size_t i = 2; i < x.size(); ++i)
    even += x[i] != x[i - 1] && std::abs(x[i] - 2 * x[i - 1] + x[i - 2]) < 1e-9 * std::abs(x[i]) ? 1 : 0;
  return 2 * even + 2 > x.size() && even > 0;
}

bool is_sorted_either_way(const Profile& p) {
  const std::vector<double> x = p.present_numbers();
  return x.size() > 3 && (std::ranges::is_sorted(x) || std::is_sorted(x.rbegin(), x.rend()));
}

class UnreadColumns {
 public:
  UnreadColumns(const Survey& survey, const Roles& roles)
      : survey_(survey),
        options_(survey.options),
        roles_(roles),
        value_(survey[roles.values.front()]),
        free_(free_columns(survey, roles, [](const Profile& p) { return p.filled > 0 && !p.uncomputed; })),
        one_value_(!roles.several_values) {}

  void check() {
    const bool seeks_status = roles_.may_miss_survivors;
    if (seeks_status && one_value_ && !roles_.lower) ask_about_tallies();
    for (std::size_t j = 0; j < survey_.width() && seeks_status; ++j) ask_about_last_rows(j);
    Columns others;
    for (const std::size_t j : free_) {
      ask_about_units(j);
      if (seeks_status) ask_about_outcome(j);
      const bool counts = options_.count.empty() && !roles_.count && !roles_.failure_count && one_value_ &&
                          speak_of_counts(j);
      if (!counts && options_.group != "none") others.push_back(j);
    }
    warn_of_pooling(survey_, roles_, others);
  }

 private:
  /// Two columns of counts: those inspected and those found failed, or failures and survivors.
  void ask_about_tallies() const {
    const bool is_table = value_.distinct == value_.filled && is_sorted_either_way(value_);
    Columns tallies;
    for (std::size_t j = 0; j < survey_.width() && tallies.size() < 8; ++j) {
      const Profile& p = survey_[j];
      const bool unnamed = p.hint == Hint::none || p.hint == Hint::count || p.hint == Hint::maybe_count ||
                           p.sense != Sense::unknown;
      if (unnamed && (p.may_count() || (p.whole && p.sense != Sense::unknown)) &&
          (!roles_.uses(j) || j == roles_.count))
        tallies.push_back(j);
    }
    for (const std::size_t a : tallies) {
      for (const std::size_t b : tallies) {
        const Profile& failures = survey_[a];
        if (failures.sense == Sense::failed && survey_[b].sense == Sense::survived) {
          survey_.ask(
              "{} and {} seem to count specimens; give {} {} if so many failed and survived at each value",
              failures.label, survey_[b].label, survey_.option("failed", a), survey_.option("censored", b));
        }
        const bool likely = failures.sense == Sense::failed ||
                            (is_table && failures.sense == Sense::unknown && !failures.has_few_kinds());
        if (!likely || a == roles_.count || failures.most <= 1 || !lies_below(failures, survey_[b]) ||
            !survey_.for_fit)
          continue;
        survey_.ask(
            "{} may count the failures among those under {}. If each row inspected other specimens, give {} "
            "{}. If the same ones were inspected again, write a row for each interval, for {} and {}. If "
            "neither, give {}",
            failures.label, survey_[b].label, survey_.option("failed", a), survey_.option("count", b),
            survey_.option("lower", "NAME"), survey_.option("upper", "NAME"),
            survey_.option("failed", "none"));
      }
    }
  }

  /// A label that only the highest value bears, and several times, marks the tests that were stopped there.
  void ask_about_last_rows(std::size_t column) const {
    const Profile& p = survey_[column];
    const bool labels =
        column == roles_.group || column == roles_.origin ||
        (!roles_.uses(column) &&
         (!p.measured || (p.whole && p.has_few_kinds() && p.hint == Hint::none && !are_classes(value_))));
    if (!labels || !one_value_ || roles_.lower || p.flags || p.uncomputed || p.distinct > 8 ||
        value_.distinct < 4)
      return;
    std::map<std::string_view, std::size_t> at_top;
    for (std::size_t i = 0; i < p.cells.size(); ++i) {
      if (value_.numbers[i] == value_.most && !value_.cells[i].ends_with('+') &&
          !value_.cells[i].starts_with('>'))
        ++at_top[p.cells[i]];
    }
    for (const auto& [word, count] : at_top) {
      // Where every value is tied, a tie at the top means nothing.
      if (count < 2 || count * value_.distinct <= value_.filled ||
          static_cast<std::size_t>(std::ranges::count(p.cells, word)) > count || mentions_survival(word))
        continue;
      if (word.empty() && column == roles_.origin) continue;  // an unknown origin, of which the reader warns
      survey_.ask(
          "{} under {} stands only at the highest value, {}; give {} if those specimens survived, or {} if "
          "every specimen failed",
          word.empty() ? "an empty cell" : excerpt(word), p.label, value_.most,
          survey_.option("censored", column, word), survey_.option("failed", "none"));
    }
  }

  void ask_about_units(std::size_t column) const {
    const Profile& p = survey_[column];
    if (p.measured) return;
    const bool named_so = has_word(survey_.name(column), "unit units einheit unite");
    std::set<std::pair<Dimension, double>> units;
    for (const std::string_view cell : p.cells) {
      const auto unit = find_unit(cell);
      // Under another heading, N, M and S are more likely codes.
      const bool is_load =
          unit && (unit->dimension == Dimension::stress || unit->dimension == Dimension::force);
      if (!named_so && !is_load && !cell.empty()) return;
      if (unit) units.emplace(unit->dimension, unit->factor);
    }
    const auto differs = [&](std::string_view cell) {
      return find_unit(cell) && fold(cell) != fold(p.cells.front());
    };
    if (named_so ? std::ranges::any_of(p.cells, differs) : units.size() > 1)
      survey_.ask("{} holds several units; convert the values to one", p.label);
  }

  void ask_about_outcome(std::size_t column) const {
    const Profile& p = survey_[column];
    if (p.sense == Sense::survived && p.measured && !p.flags) {
      if (p.least > 2 && !options_.wide && !roles_.lower)
        survey_.ask(
            "{} seems to hold survivors; give {} if each of its numbers is the value at which another "
            "specimen survived, or {} to leave them out",
            p.label, survey_.option("censored", column), survey_.option("failed", "none"));
      survey_.ask(
          "{} seems to count or hold survivors; write each among the values, as 700+, or rename the column "
          "if it does not. {} leaves it out",
          p.label, survey_.option("failed", "none"));
    }
    if (p.hint == Hint::group || p.hint == Hint::identifier) return;
    const bool like_flags =
        p.flags && (p.says_outcome || (p.needs_sense && (p.distinct > 1 || p.filled < value_.filled)));
    // One that counts failures is asked about as a count first.
    const bool counts_failures = p.sense == Sense::failed && p.may_count() && p.distinct > 1;
    const bool named_so =
        counts_failures
            ? roles_.count || !options_.count.empty()
            : p.sense != Sense::unknown && p.hint == Hint::none && p.distinct < p.filled &&
                  (p.distinct > 1 ? p.distinct <= (p.measured ? 4U : 3U) : p.sense == Sense::survived);
    if (!like_flags && !named_so) return;
    if (!one_value_)
      survey_.ask("{} may mark survivors; write their values as 700+, or give {}", p.label,
                  survey_.option("failed", "none"));
    ask_for_sense(survey_, column, "may tell failures from survivors");
  }

  /// Asks where the name or the layout is that of a frequency table, and else warns. False if it did neither.
  bool speak_of_counts(std::size_t column) const {
    const Profile& p = survey_[column];
    if (p.hint != Hint::count && (!p.measured || p.running || p.dimension)) return false;
    const bool repeats = p.distinct < p.filled;
    const bool classes = roles_.lower || are_classes(value_);
    // Specimen numbers come first, or lie close together.
    const bool like_numbering =
        !repeats && (column == 0 || p.most - p.least <= 1.5 * static_cast<double>(p.filled));
    const bool tabulated =
        classes || (is_sorted_either_way(value_) && !p.has_few_kinds() && p.median <= 30 && !like_numbering);
    const bool small = p.may_count() || (classes && p.whole && p.most > 1 && !is_sorted_either_way(p));
    const bool named = p.hint == Hint::count || (p.sense == Sense::failed && small) ||
                       (p.hint == Hint::maybe_count && p.whole && p.most > 1 &&
                        (repeats || classes || (small && !like_numbering)));
    const bool unnamed =
        p.distinct > 1 &&
        ((p.hint == Hint::maybe_count && (small || !p.whole)) ||
         (small && (p.hint == Hint::none || (p.hint == Hint::identifier && tabulated && column > 0))));
    const std::string advice =
        fmt::format("{} may count the specimens that share a value; give {} if it does, or {}", p.label,
                    survey_.option("count", column), survey_.option("count", "none"));
    if (named || (unnamed && tabulated && p.whole)) survey_.ask("{}", advice);
    if (!unnamed) return false;
    survey_.warn("each row was read as one specimen, but {}", advice);
    return !p.has_few_kinds();
  }

  const Survey& survey_;
  const StrengthOptions& options_;
  const Roles& roles_;
  const Profile& value_;
  Columns free_;
  bool one_value_;  ///< in each row
};

}  // namespace

void ask_for_sense(const Survey& survey, std::size_t column, std::string_view cause) {
  survey.ask(
      "{} {}; give {} if 1 or yes marks a failure, {} if it marks a survivor, {} if another word or code "
      "does, or {} if every specimen failed",
      survey.label(column), cause, survey.option("failed", column), survey.option("censored", column),
      survey.option("censored", column, "WORD"), survey.option("failed", "none"));
}

void check_unread_columns(const Survey& survey, const Roles& roles) { UnreadColumns(survey, roles).check(); }

}  // namespace weibullkit::strengths
