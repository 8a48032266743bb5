// What a column that was left out may mean: survivors, counts or other units.
#include <algorithm>
#include <cmath>

#include "formats/numbers.hpp"
#include "input/strengths/survey.hpp"
#include "support/names.hpp"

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

/// Whether the survivors, known from elsewhere, have labels here that no failure has.
bool confirms_survivors(const Survey& survey, const Profile& p) {
  std::set<std::string_view> of_survivors, of_failures;
  for (std::size_t i = 0; i < p.cells.size(); ++i) {
    if (survey.outcome(i) != Outcome::none)
      (survey.outcome(i) == Outcome::survived ? of_survivors : of_failures).insert(p.cells[i]);
  }
  return !of_survivors.empty() && std::ranges::find_first_of(of_survivors, of_failures) == of_survivors.end();
}

/// A label that only the highest value bears, and several times, marks the tests that were stopped there.
std::optional<std::string_view> label_of_stopped_tests(const Survey& survey, const Profile& p) {
  const Profile& value = survey.value();
  const bool holds_labels =
      !p.measured || (p.whole && p.has_few_kinds() && p.hint == Hint::none && !are_classes(value));
  if (!holds_labels || survey.roles.several_values || survey.roles.lower || p.flags || p.uncomputed ||
      p.hint == Hint::date || p.distinct > 8 || value.distinct < 4)
    return std::nullopt;
  std::map<std::string_view, std::size_t> at_top;
  for (std::size_t i = 0; i < p.cells.size(); ++i) {
    if (value.numbers[i] == value.most && survey.outcome(i) == Outcome::failed) ++at_top[p.cells[i]];
  }
  for (const auto& [word, count] : at_top) {
    // Where every value is tied, a tie at the top means nothing.
    if (count > 1 && count * value.distinct > value.filled &&
        std::cmp_equal(std::ranges::count(p.cells, word), count))
      return word;
  }
  return std::nullopt;
}

/// A label or a note may say that a specimen, which was read as a failure, did not break, or not by cleavage.
void ask_about_labels(Survey& survey, std::size_t column) {
  const Roles& roles = survey.roles;
  const bool is_group = roles.is_group(column);
  if (roles.uses(column) && column != roles.status && column != roles.origin && !is_group) return;
  const auto top = roles.status ? std::nullopt : label_of_stopped_tests(survey, survey[column]);
  const auto is_telling = [&](std::string_view cell) {
    if (cell == top) return !cell.empty() || column != roles.origin;  // The reader warns of a missing origin.
    return is_group ? names_survivor(cell)
                    : mentions_survival(cell) || (!survey.for_fit && mentions_ductile_failure(cell));
  };
  std::set<std::string_view> seen;
  std::vector<std::string> labels;
  std::size_t line = 0;
  for (const std::size_t row : survey.rows) {
    const std::string_view cell = survey.table.text(row, column);
    if (survey.outcomes[row] == Outcome::survived || survey.outcomes[row] == Outcome::none ||
        (cell != top && is_number(cell)) || !seen.insert(cell).second || !is_telling(cell))
      continue;
    if (labels.empty()) line = survey.table.line(row);
    labels.emplace_back(cell);
  }
  if (labels.empty()) return;
  std::string remedy =
      "give " + survey.label_option("censored", column, join(labels, ",")) + " to read it as a survivor";
  if (survey.for_fit && survey.options.origin.empty() && roles.groups.size() == (is_group ? 1U : 0U) &&
      survey[column].distinct > 2 && names_survivor(labels[0]))
    remedy += ", or " + survey.option("origin", column) + " if the other words tell how each one failed";
  survey.ask_at(
      line, {column},
      "{} under {} suggests that this specimen did not fail{}; {}{}. If every specimen did, give {}",
      labels[0].empty() ? "the empty cell" : excerpt(labels[0]), survey.label(column),
      labels[0] == top ? ", as it stands only at the highest value"
      : survey.for_fit ? ""
                       : " by cleavage",
      roles.status || roles.several_values ? "mark every survivor in the same way" : remedy,
      is_group ? ", in place of the group" : "",
      survey.none(survey.options.failed.empty() ? "failed" : "censored"));
}

/// "pore or edge" may be a third kind of flaw, or a doubt between two.
void ask_about_shared_origins(Survey& survey, const std::vector<std::string>& origins) {
  std::vector<std::string> single = origins;
  std::erase_if(single, [&](const std::string& origin) {
    const auto is_part = [&](const std::string& other) {
      return other != origin && fold(origin).find(fold(other)) != std::string::npos;
    };
    return offers_alternatives(origin) && std::ranges::count_if(origins, is_part) > 1;
  });
  const std::size_t column = *survey.roles.origin;
  if (single.size() == origins.size()) return;
  survey.ask({column},
             "{} under {} may be a doubt between origins; give {} to take such origins as unknown, or {} if "
             "each is a kind of its own",
             excerpt(*std::ranges::mismatch(origins, single).in1), survey.label(column),
             survey.label_option("origin", column, join(single, ",")),
             survey.label_option("origin", column, join(origins, ",")));
}

/// Two columns of counts: those inspected and those found failed, or failures and survivors.
void ask_about_tallies(Survey& survey) {
  const bool is_table =
      survey.value().distinct == survey.value().filled && is_sorted_either_way(survey.value());
  Columns tallies = survey.unused([](const Profile& p) {
    return p.sense != Sense::unknown ? p.whole
                                     : p.may_count() && (p.hint == Hint::none || p.hint == Hint::count ||
                                                         p.hint == Hint::maybe_count);
  });
  tallies.resize(std::min<std::size_t>(tallies.size(), 8));
  if (survey.roles.count) tallies.push_back(*survey.roles.count);
  for (const std::size_t a : tallies) {
    for (const std::size_t b : tallies) {
      const Profile& failures = survey[a];
      if (failures.sense == Sense::failed && survey[b].sense == Sense::survived) {
        survey.ask({a, b},
                   "{} and {} seem to count specimens; give {} if so many failed and survived at each value",
                   failures.label, survey.label(b),
                   survey.both(survey.option("failed", a), survey.option("censored", b)));
      }
      const bool likely = failures.sense == Sense::failed ||
                          (is_table && failures.sense == Sense::unknown && !failures.has_few_kinds());
      if (!likely || a == survey.roles.count || failures.most <= 1 || !lies_below(failures, survey[b]) ||
          !survey.for_fit)
        continue;
      survey.ask({a, b},
                 "{} may count the failures among those under {}. If each row inspected other specimens, "
                 "give {}. If the same ones were inspected again, write a row for each interval, with its "
                 "lower and upper end. If neither, give {}",
                 failures.label, survey.label(b),
                 survey.both(survey.option("failed", a), survey.option("count", b)), survey.none("failed"));
    }
  }
}

void ask_about_units(Survey& survey, std::size_t column) {
  const Profile& p = survey[column];
  const bool named_so = has_word(p.label, "unit units einheit unite");
  std::set<std::tuple<Dimension, double, std::string>> units;
  for (const std::string_view cell : p.cells) {
    const auto unit = find_unit(cell);
    // Under another heading, N, M and S are more likely codes.
    const bool is_load =
        unit && (unit->dimension == Dimension::stress || unit->dimension == Dimension::force);
    if (!named_so && !is_load && !cell.empty()) return;
    if (unit)
      units.emplace(unit->dimension, unit->factor, unit->dimension == Dimension::other ? fold(cell) : "");
  }
  if (units.size() > 1)
    survey.ask({column}, "{} holds several units; convert the values to one, or choose one with {}", p.label,
               survey.label_option("where", column, p.cells[0]));
}

void ask_about_outcome(Survey& survey, std::size_t column) {
  const Profile& p = survey[column];
  const std::size_t specimens = survey.value().filled;
  if (p.sense == Sense::survived && p.measured && !p.flags) {
    const bool may_be_values = p.least > 2 && !survey.options.wide && !survey.roles.lower;
    survey.ask({column}, "{} seems to count or hold survivors; {}, or give {} to leave them out", p.label,
               may_be_values ? "give " + survey.option("censored", column) +
                                   " if each number is the value at which another specimen survived"
                             : "write each among the values, as 700+",
               survey.none("failed"));
  }
  if (p.hint == Hint::group || p.hint == Hint::identifier || confirms_survivors(survey, p)) return;
  const auto is_failure = [](std::string_view cell) {
    return cell.size() > 2 && mark_of(cell) == Mark::failure;
  };
  const auto failures = static_cast<std::size_t>(std::ranges::count_if(p.cells, is_failure));
  if (4 * failures > specimens && failures < specimens && p.distinct <= 3 && p.hint != Hint::origin &&
      !survey.roles.several_values) {
    const std::string_view word = *std::ranges::find_if(p.cells, is_failure);
    survey.ask({column},
               "only some rows say {} under {}; give {} if the others survived, or {} if all failed",
               excerpt(word), p.label, survey.label_option("failed", column, word), survey.none("failed"));
  }
  const bool like_flags =
      p.flags && (p.says_outcome || (p.needs_sense && (p.distinct > 1 || p.filled < specimens)));
  // One that counts failures is asked about as a count first.
  const bool named_so =
      p.sense == Sense::failed && p.may_count() && p.distinct > 1
          ? survey.roles.count || !survey.options.count.empty()
          : p.sense != Sense::unknown && p.hint == Hint::none && p.distinct < p.filled &&
                (p.distinct > 1 ? p.distinct <= (p.measured ? 4U : 3U) : p.sense == Sense::survived);
  if (like_flags || named_so) ask_for_sense(survey, column, "may tell failures from survivors");
}

/// Asks where the name or the layout is that of a frequency table, and else warns. False if it did not warn.
bool speak_of_counts(Survey& survey, std::size_t column) {
  const Profile& p = survey[column];
  if (p.hint != Hint::count && (!p.measured || p.running || p.dimension)) return false;
  if (p.filled == 0) {
    survey.warn("{} is empty, so each row was read as one specimen; fill it in, or give {}", p.label,
                survey.none("count"));
    return true;
  }
  const bool repeats = p.distinct < p.filled;
  const bool classes = survey.roles.lower || are_classes(survey.value());
  // Specimen numbers come first, or lie close together.
  const bool like_numbering =
      !repeats && (column == 0 || p.most - p.least <= 1.5 * static_cast<double>(p.filled));
  const bool tabulated = classes || (is_sorted_either_way(survey.value()) && !p.has_few_kinds() &&
                                     p.median <= 30 && !like_numbering);
  const bool small = p.may_count() || (classes && p.whole && p.most > 1 && !is_sorted_either_way(p));
  const bool named = p.hint == Hint::count || (p.sense == Sense::failed && small) ||
                     (p.hint == Hint::maybe_count && p.whole && p.most > 1 &&
                      (repeats || classes || (small && !like_numbering)));
  const bool is_vague = p.hint == Hint::none || (p.hint == Hint::identifier && tabulated && column > 0);
  const bool unnamed =
      p.distinct > 1 &&
      (p.hint == Hint::maybe_count ? small || !p.whole : is_vague && small && (classes || p.least <= 5));
  const std::string advice =
      fmt::format("{} may count the specimens that share a value; give {} if it does, or {}", p.label,
                  survey.option("count", column), survey.none("count"));
  if (named || (unnamed && tabulated && p.whole)) survey.ask({column}, "{}", advice);
  if (!unnamed || (is_vague && p.has_few_kinds())) return false;  // The warning of pooling offers that too.
  survey.warn("each row was read as one specimen, but {}", advice);
  return true;
}

}  // namespace

void ask_for_sense(Survey& survey, std::size_t column, std::string_view cause) {
  const std::string remedy = fmt::format(
      "give {} if 1 or yes marks a failure, {} if it marks a survivor, {} if another word or code does",
      survey.option("failed", column), survey.option("censored", column),
      survey.label_option("censored", column, "WORD"));
  survey.ask({column}, "{} {}; {}, or give {} if every specimen failed", survey.label(column), cause,
             survey.roles.several_values ? "write the survivors' values as 700+" : remedy,
             survey.none("failed"));
}

void check_unread_columns(Survey& survey, const Sample& sample) {
  const Roles& roles = survey.roles;
  const StrengthOptions& options = survey.options;
  if (roles.may_miss_survivors && !roles.several_values && !roles.lower) ask_about_tallies(survey);
  const bool heeds_labels = roles.may_miss_survivors ||
                            (roles.yes_labels && options.failed != "none" && options.censored != "none");
  for (std::size_t j = 0; j < survey.width() && heeds_labels; ++j) ask_about_labels(survey, j);
  if (roles.origin && !roles.known_origins && sample.origin_names.size() < 100)
    ask_about_shared_origins(survey, sample.origin_names);
  const bool seeks_count =
      options.count.empty() && !roles.count && !roles.failure_count && !roles.several_values;
  Columns others;
  for (const std::size_t j : survey.unused([](const Profile& p) { return !p.uncomputed; })) {
    ask_about_units(survey, j);
    if (roles.may_miss_survivors && survey[j].filled > 0) ask_about_outcome(survey, j);
    if (!(seeks_count && speak_of_counts(survey, j)) && !roles.pools_as_told) others.push_back(j);
  }
  warn_of_pooling(survey, others);
}

}  // namespace weibullkit::strengths
