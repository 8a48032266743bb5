// What a column that was left out may mean: survivors, counts, other units, or specimens that differ in kind.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>

#include "formats/text.hpp"
#include "input/strengths/roles.hpp"
#include "input/strengths/status.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::string_view size_scaling =
    "size scaling, by which calibrate brings them all to one size (docs/ceramics.md)";

std::vector<double> present_numbers(const Profile& p) {
  std::vector<double> numbers;
  std::ranges::copy_if(p.numbers, std::back_inserter(numbers), [](double x) { return !std::isnan(x); });
  return numbers;
}

/// Whether the values are in order and evenly spaced, as the classes of a frequency table are.
bool are_classes(const Profile& value) {
  const std::vector<double> x = present_numbers(value);
  std::size_t even = 0;
  for (std::size_t i = 2; i < x.size(); ++i)
    even += x[i] != x[i - 1] && std::abs(x[i] - 2 * x[i - 1] + x[i - 2]) < 1e-9 * std::abs(x[i]) ? 1 : 0;
  return 2 * even + 2 > x.size() && even > 0;
}

bool is_sorted_either_way(const Profile& p) {
  const std::vector<double> x = present_numbers(p);
  return x.size() > 3 && (std::ranges::is_sorted(x) || std::is_sorted(x.rbegin(), x.rend()));
}

/// Whether the numbers lie about a few levels, as measured lengths of 1 and 20 mm do.
bool is_clustered(const Profile& p) {
  std::vector<double> x = present_numbers(p);
  std::ranges::sort(x);
  for (std::size_t i = 3; i + 3 <= x.size(); ++i) {
    const double gap = x[i] - x[i - 1];
    if (gap > 0.3 * (p.most - p.least) && gap > 4 * (x[i - 1] - x[i - 3] + x[i + 2] - x[i]) &&
        gap > 0.2 * std::abs(x[i]))
      return true;
  }
  return false;
}

/// Readings of one quantity have few kinds too, if they are coarse: they differ little, or by one in the last
/// digit.
bool is_rounded_measurement(const Profile& p) {
  if (p.hint == Hint::group || p.hint == Hint::identifier || p.hint == Hint::origin ||
      (p.whole && !p.dimension))
    return false;
  const double range = p.most - p.least;
  return range < 0.08 * std::abs(p.median) ||
         (p.whole && p.least > 9 && range < 2 * static_cast<double>(p.distinct));
}

class UnreadColumns {
 public:
  UnreadColumns(const Survey& survey, const Roles& roles)
      : survey_(survey),
        options_(survey.options),
        roles_(roles),
        value_(survey[roles.values.front()]),
        free_(free_columns(survey, roles, [](const Profile& p) { return p.filled > 0 && !p.uncomputed; })),
        one_value_(roles.values.size() == 1 && !options_.wide && options_.column != "all") {}

  void check() {
    const bool seeks_status =
        options_.failed.empty() && options_.censored.empty() && !roles_.tells_survivors();
    if (seeks_status && one_value_ && !roles_.lower) ask_about_tallies();
    for (std::size_t j = 0; j < survey_.width() && seeks_status; ++j) ask_about_last_rows(j);
    for (const std::size_t j : free_) {
      ask_about_units(survey_[j]);
      if (seeks_status) ask_about_outcome(j);
      const bool counts = options_.count.empty() && !roles_.count && !roles_.failure_count && one_value_ &&
                          speak_of_counts(j);
      if (!counts && options_.group != "none") sort_by_kind(j);
    }
    if (roles_.word && !roles_.origin && options_.origin.empty() && roles_.status &&
        survey_[*roles_.status].distinct > 2)
      origins_.push_back(*roles_.status);
    warn_of_kinds();
    if (roles_.group) check_groups(*roles_.group, seeks_status);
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
            "{}. If the "
            "same ones were inspected again, write a row for each interval, for {} and {}. If neither, give "
            "{}",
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
      if (count < 2 || static_cast<std::size_t>(std::ranges::count(p.cells, word)) > count ||
          mentions_survival(word))
        continue;
      if (word.empty() && column == roles_.origin) continue;  // an unknown origin, of which the reader warns
      survey_.ask(
          "{} under {} stands only at the highest value, {}; give {} if those specimens survived, or {} if "
          "every specimen failed",
          word.empty() ? "an empty cell" : excerpt(word), p.label, value_.most,
          survey_.option("censored", column, word), survey_.option("failed", "none"));
    }
  }

  void ask_about_units(const Profile& p) const {
    if (p.measured || p.distinct < 2) return;
    std::map<Dimension, std::set<double>> factors;
    for (const std::string_view cell : p.cells) {
      const auto unit = find_unit(cell);
      if (unit && cell.size() > 1) factors[unit->dimension].insert(unit->factor);
      if (!unit && !cell.empty()) return;
    }
    const std::string_view name = std::string_view(p.label).substr(1, p.label.size() - 2);
    if (has_word(name, "unit units einheit unite")
            ? std::ranges::any_of(
                  p.cells, [&](auto cell) { return !cell.empty() && fold(cell) != fold(p.cells.front()); })
            : factors[Dimension::stress].size() > 1 || factors[Dimension::force].size() > 1)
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

  bool varies_within_groups(const Profile& p) const {
    if (!roles_.group) return true;
    std::map<std::string_view, std::size_t> first_rows;
    for (std::size_t i = 0; i < p.cells.size(); ++i) {
      const std::size_t first = first_rows.emplace(survey_[*roles_.group].cells[i], i).first->second;
      const bool close =
          std::abs(p.numbers[i] - p.numbers[first]) < 0.1 * (p.most - p.least) && !p.has_few_kinds();
      if (p.cells[i] != p.cells[first] && !close) return true;
    }
    return false;
  }

  static bool names_origins(const Profile& p) {
    return p.hint == Hint::origin || (p.hint != Hint::group && std::ranges::any_of(p.cells, [](auto cell) {
                                        return has_word(cell, "surface volume edge pore inclusion unknown");
                                      }));
  }

  void sort_by_kind(std::size_t column) {
    const Profile& p = survey_[column];
    if (p.running ||
        (p.flags && p.hint != Hint::group && p.hint != Hint::origin && p.hint != Hint::size &&
         p.hint != Hint::identifier) ||
        !varies_within_groups(p))
      return;
    // A remark on some rows is a kind too, and so is one on the strongest specimen, which may have survived.
    const auto top =
        static_cast<std::size_t>(std::ranges::find(value_.numbers, value_.most) - value_.numbers.begin());
    const bool remarks = !p.measured && p.filled < value_.filled &&
                         (p.distinct < p.filled ||
                          (top < p.cells.size() && !p.cells[top].empty() && 2 * p.filled <= value_.filled));
    const bool names_rows =
        roles_.values.size() > 2 && !options_.wide && !p.measured && p.hint != Hint::identifier;
    const bool kinds =
        p.has_few_kinds() || remarks || ((p.hint == Hint::origin || names_rows) && p.distinct > 1);
    const bool is_size = p.measured && (p.hint == Hint::size || p.dimension == Dimension::length ||
                                        p.dimension == Dimension::area);
    if (is_size) {
      // Less than this is the tolerance of machining.
      if (p.most > (kinds ? 1.1 : 1.5) * p.least && (kinds || p.hint == Hint::size || is_clustered(p)))
        sizes_.push_back(column);
    } else if (p.measured && is_rounded_measurement(p)) {
      return;
    } else if (kinds && names_origins(p)) {
      if (options_.origin.empty() && one_value_) origins_.push_back(column);
    } else if (kinds ||
               (p.measured && p.hint != Hint::identifier && is_clustered(p) && !is_clustered(value_)) ||
               (p.hint == Hint::group && is_clustered(p))) {
      // A word or a code under a vague heading may have been chosen before the test, or found after it.
      const bool vague = p.hint == Hint::none || has_word(survey_.name(column), "type");
      const bool coded = !p.measured || (p.whole && p.least >= 0 && p.most < 10);
      (vague && coded && !p.heads_blocks && one_value_ ? unexplained_ : batches_).push_back(column);
    }
  }

  /// Only one column can be the group, and one whose every cell differs would make a group of each row.
  std::string group_advice(const Columns& columns, std::string_view aim) const {
    const Profile& p = survey_[columns.front()];
    if (roles_.group || options_.wide) return fmt::format("{}, fit them in separate runs", aim);
    if (p.measured && !p.has_few_kinds())
      return fmt::format("{}, name their classes in a column for {}", aim, survey_.option("group", "NAME"));
    return fmt::format("{}, give {}; {} pools them without this warning", aim,
                       survey_.option("group", columns.front()), survey_.option("group", "none"));
  }

  void warn_of_kinds() const {
    if (!sizes_.empty()) {
      survey_.warn("specimens of different sizes under {} were pooled, although larger ones are weaker. {}{}",
                   survey_.labels(sizes_), group_advice(sizes_, "To keep the sizes apart"),
                   survey_.for_fit ? fmt::format(". Or use {}", size_scaling) : "");
    }
    if (!origins_.empty() && survey_.for_fit) {
      survey_.warn(
          "one law was fitted to failures of several kinds under {}; give {} to fit each as a competing kind "
          "of flaw, or {}",
          survey_.labels(origins_), survey_.option("origin", origins_.front()),
          survey_.option("origin", "none"));
    }
    if (!batches_.empty()) {
      const Profile& first = survey_[batches_.front()];
      const bool may_be_sizes =
          survey_.for_fit && first.measured && first.hint == Hint::none && !first.dimension;
      survey_.warn("rows that differ under {} were pooled. {}{}", survey_.labels(batches_),
                   group_advice(batches_, "To keep them apart"),
                   may_be_sizes ? fmt::format(". If they are sizes, see {}", size_scaling) : "");
    }
    if (unexplained_.empty()) return;
    const std::size_t column = unexplained_.front();
    std::string advice;
    if (survey_.for_fit && !roles_.origin)
      advice =
          fmt::format(" If it tells where or how each broke, give {}.", survey_.option("origin", column));
    if (!roles_.tells_survivors())
      advice += fmt::format(" If a word in it marks survivors, give {}.",
                            survey_.option("censored", column, "WORD"));
    survey_.warn("rows that differ under {} were pooled.{} {}", survey_.labels(unexplained_), advice,
                 group_advice(unexplained_, "If it names batches known before the test"));
  }

  /// Origins are not groups: a specimen that broke at one kind of flaw has also survived the others.
  void check_groups(std::size_t column, bool seeks_status) const {
    const Profile& p = survey_[column];
    const auto survivor = std::ranges::find_if(p.cells, names_survivor);
    if (survivor != p.cells.end() && seeks_status) {
      survey_.ask("{} under {} marks survivors, not a group; {}, or {} if every specimen failed",
                  excerpt(*survivor), p.label,
                  survey_.for_fit
                      ? fmt::format("give {} in place of the group", survey_.option("origin", column))
                      : "mark them in a column of their own",
                  survey_.option("failed", "none"));
    }
    if (survey_.for_fit && options_.origin.empty() && (names_origins(p) || survivor != p.cells.end())) {
      survey_.warn(
          "{} seems to tell where or how each specimen broke. As groups, such kinds get wrong parameters: "
          "give {} instead, or add {} if they are batches",
          p.label, survey_.option("origin", column), survey_.option("origin", "none"));
    }
  }

  const Survey& survey_;
  const StrengthOptions& options_;
  const Roles& roles_;
  const Profile& value_;
  Columns free_;
  bool one_value_;  ///< in each row
  Columns sizes_, origins_, batches_, unexplained_;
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
