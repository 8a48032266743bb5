// Warning that specimens of different kinds were pooled: sizes, fracture origins or batches.
#include <algorithm>
#include <cmath>

#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {
namespace {

enum class Kinds { sizes, origins, batches };

/// Whether the numbers lie about a few levels, as measured lengths of 1 and 20 mm do.
bool is_clustered(const Profile& p) {
  std::vector<double> x = p.present_numbers();
  std::ranges::sort(x);
  for (std::size_t i = 3; i + 3 <= x.size(); ++i) {
    const double near_by = x[i - 1] - x[i - 3] + x[i + 2] - x[i];
    if (x[i] - x[i - 1] > std::max({0.3 * (p.most - p.least), 4 * near_by, 0.2 * std::abs(x[i])}))
      return true;
  }
  return false;
}

/// Coarse readings of one quantity have few kinds too: they differ little, or by one in the last digit.
bool is_rounded_measurement(const Profile& p) {
  const bool is_code = p.whole && !p.dimension && !has_word(p.label, "temperature temp temperatur");
  if (!p.measured || (is_code && (p.least < 10 || p.hint == Hint::group))) return false;
  const double range = p.most - p.least;
  return (range < 0.08 * std::abs(p.median) && p.hint != Hint::group) ||
         (p.least > 9 && p.distinct > 2 && range < 2 * static_cast<double>(p.distinct));
}

std::string group_of(const Survey& survey, std::size_t i) {
  std::string labels;
  for (const std::size_t j : survey.roles.groups) labels.append(survey[j].cells[i]).append("\n");
  return labels;
}

/// False for a column that only confirms the groups, the origins or the survivors that were read.
bool adds_kinds(const Survey& survey, const Profile& p) {
  const bool may_tell_outcome = (!p.measured || p.most < 10) && p.hint != Hint::group && p.hint != Hint::size;
  std::map<std::pair<std::string, Outcome>, std::size_t> first_rows;
  for (std::size_t i = 0; i < p.cells.size(); ++i) {
    const Outcome outcome = may_tell_outcome ? survey.outcome(i) : Outcome::failed;
    if (outcome == Outcome::none || outcome == Outcome::survived) continue;
    const std::string known =
        group_of(survey, i).append(survey.roles.origin ? survey[*survey.roles.origin].cells[i] : "");
    const std::size_t first = first_rows.try_emplace({known, outcome}, i).first->second;
    const bool close = std::abs(p.numbers[i] - p.numbers[first]) < 0.1 * (p.most - p.least);
    if (p.cells[i] != p.cells[first] && (!close || p.has_few_kinds())) return true;
  }
  return false;
}

/// Whether, within the groups, the values of some kind lie three standard errors from those of the others.
bool values_differ(const Survey& survey, const Profile& p) {
  std::map<std::string, std::pair<double, double>> groups, kinds;  // sums of logarithms, and counts
  double squares = 0;
  for (const bool centred : {false, true}) {
    for (std::size_t i = 0; i < p.cells.size(); ++i) {
      if (!(survey.value().numbers[i] > 0)) continue;
      auto& group = groups[group_of(survey, i)];
      auto& [sum, count] = centred ? kinds[std::string(p.cells[i])] : group;
      const double log = std::log(survey.value().numbers[i]) - (centred ? group.first / group.second : 0);
      sum += log, ++count, squares += centred ? log * log : 0;
    }
  }
  const auto all = static_cast<double>(survey.value().filled);
  return std::ranges::any_of(kinds, [&](const auto& kind) {
    const auto [sum, count] = kind.second;
    return count > 2 && sum * sum > 9 * count * (1 - count / all) * squares / all;
  });
}

std::optional<Kinds> kinds_in(const Survey& survey, const Profile& p) {
  const Profile& value = survey.value();
  const bool is_sparse = !p.measured && p.filled < value.filled;
  const bool names_rows = survey.roles.values.size() > 2 && !survey.options.wide && !p.measured;
  const bool few = p.has_few_kinds() || (is_sparse && p.distinct < p.filled) || p.hint == Hint::origin ||
                   (names_rows && p.hint != Hint::identifier);
  const bool has_levels = few || (is_clustered(p) && (p.hint == Hint::group || !is_clustered(value)));
  const bool is_extent = p.dimension == Dimension::length || p.dimension == Dimension::area;
  if (p.measured && (p.hint == Hint::size || (is_extent && (p.distinct < 4 || is_clustered(p))))) {
    // Less than this is the tolerance of machining.
    return p.most > (few && p.distinct < 4 ? 1.1 : 1.5) * p.least ? std::optional(Kinds::sizes)
                                                                  : std::nullopt;
  }
  if (few && p.holds_origins()) return Kinds::origins;
  // A lone remark on the strongest specimen may say that it survived.
  const auto top = std::ranges::find(value.numbers, value.most) - value.numbers.begin();
  if (is_sparse && p.filled == 1 && top < std::ssize(p.cells) && !p.cells.begin()[top].empty())
    return Kinds::batches;
  // The laboratory's records, and what the user did not choose as a group, matter only if the values show it.
  const bool is_minor = p.hint == Hint::remark || p.hint == Hint::identifier ||
                        (!survey.roles.groups.empty() && p.hint != Hint::group);
  if (!has_levels || is_rounded_measurement(p) || (is_minor && !values_differ(survey, p)))
    return std::nullopt;
  return Kinds::batches;
}

/// A word or a code under a vague heading may have been chosen before the test, or found after it.
std::string advice_for(const Survey& survey, Kinds kinds, std::size_t column) {
  const Roles& roles = survey.roles;
  const Profile& p = survey[column];
  const bool vague = kinds == Kinds::batches && !roles.several_values && !survey.table.heads_blocks(column) &&
                     (p.hint == Hint::none || p.hint == Hint::remark || has_word(p.label, "type"));
  const bool coded = kinds == Kinds::origins || (vague && (!p.measured || (p.whole && p.most < 10)));
  std::string advice;
  const auto offer = [&](bool applies, std::string_view when, const std::string& option) {
    if (applies) advice += fmt::format("{}, give {}. ", when, option);
  };
  const bool takes_origins = coded && survey.for_fit && survey.options.origin.empty() && !roles.lower;
  offer(takes_origins, "If it tells where or how each broke",
        survey.option("origin", column) +
            (roles.groups.empty()
                 ? ""
                 : " in place of the group, and " +
                       survey.label_option("where", roles.groups[0], survey[roles.groups[0]].cells[0])));
  offer(coded && !roles.tells_survivors(), "If a word in it marks survivors",
        survey.label_option("censored", column, "WORD"));
  offer(vague && p.may_count() && !roles.count, "If it counts specimens", survey.option("count", column));
  if (kinds == Kinds::origins) return advice;
  // Groups need a label in every row, and go with neither origins nor a wide table.
  const bool can_group =
      survey.for_fit && !survey.options.wide && !roles.origin && p.filled >= survey.value().filled;
  if (p.measured && !p.has_few_kinds()) advice += "To keep them apart, name their classes in a column. ";
  offer(!p.measured || p.has_few_kinds(),
        can_group ? "To keep them apart as batches" : "To take one at a time",
        can_group ? survey.option("group", column) + (roles.groups.empty() ? "" : " as well")
                  : survey.label_option("where", column, p.cells[0]));
  if (survey.for_fit && (kinds == Kinds::sizes || (vague && !coded && !p.dimension)))
    advice += "Sizes can be brought to one by the size scaling of calibrate (docs/ceramics.md). ";
  return advice;
}

}  // namespace

void warn_of_pooling(Survey& survey, const Columns& unread) {
  const StrengthOptions& options = survey.options;
  const bool heeds_origins = options.origin.empty() && !survey.roles.several_values && !survey.roles.lower;
  std::map<Kinds, Columns> found;
  for (const std::size_t j : unread) {
    const Profile& p = survey[j];
    // Flags that may tell survivors have been asked about, or set aside by the user.
    const bool settled = p.flags && p.hint != Hint::group &&
                         (p.says_outcome || p.sense != Sense::unknown || options.failed == "none" ||
                          options.censored == "none");
    if (p.running || p.durations || p.hint == Hint::date || settled || !adds_kinds(survey, p)) continue;
    if (const auto note = std::ranges::find_if(p.cells, mentions_invalid_test); note != p.cells.end()) {
      survey.warn("specimens with {} under {} were read like the others; {} leaves them out", excerpt(*note),
                  p.label, survey.option("where", j, fmt::format("!={}", *note)));
    } else if (const auto kinds = kinds_in(survey, p); kinds && (kinds != Kinds::origins || heeds_origins)) {
      found[*kinds].push_back(j);
    }
  }
  if (survey.roles.yes_labels && heeds_origins && survey.for_fit &&
      adds_kinds(survey, survey[*survey.roles.status]))
    found[Kinds::origins].push_back(*survey.roles.status);
  for (const auto& [kinds, columns] : found) {
    survey.warn("{} under {} were pooled. {}{} pools them without this warning",
                kinds == Kinds::sizes ? "specimens of different sizes" : "rows that differ",
                survey.labels(columns), advice_for(survey, kinds, columns.front()),
                survey.none(kinds == Kinds::origins && survey.for_fit ? "origin" : "group"));
  }
  for (const std::size_t j : survey.roles.groups) {
    if (!survey.for_fit || !heeds_origins ||
        !(survey[j].holds_origins() || std::ranges::any_of(survey[j].cells, names_survivor)))
      continue;
    survey.warn(
        "{} seems to tell where or how each specimen broke. As groups, such kinds get wrong parameters: give "
        "{} instead, or add {} if they are batches",
        survey.label(j), survey.option("origin", j), survey.none("origin"));
  }
}

}  // namespace weibullkit::strengths
