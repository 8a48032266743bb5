#include "input/strengths/profile.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "input/strengths/status.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::string_view count_names =
    "count counts frequency freq quantity qty multiplicity anzahl haufigkeit effectif numberinstate "
    "numberofspecimens numberofunits nspecimens specimencount repeats";
constexpr std::string_view identifier_words =
    "id no nr specimen sample probe eprouvette echantillon index idx rank row serial run test trial obs item "
    "part "
    "nume numero nummer order ordre date datum timestamp unnamed";
constexpr std::string_view size_words =
    "width thickness height depth diameter radius length span area volume size breite dicke lange largeur "
    "epaisseur longueur";
constexpr std::string_view condition_words =
    "mass density rate speed ratio error err sd std deviation uncertainty probability pf ln log level "
    "amplitude "
    "mean modulus modul module young";
constexpr std::string_view origin_words =
    "origin mode flaw defect cause mechanism ursprung bruchursprung origine";
constexpr std::string_view group_words =
    "group batch lot series set temperature temp material lab laboratory condition type orientation supplier "
    "treatment grade charge gruppe groupe serie temperatur werkstoff materiau";
constexpr std::string_view value_words =
    "value values strength strengths life lives lifetime cycles mor uts ttf wert messwert valeur festigkeit "
    "biegefestigkeit zugfestigkeit bruchfestigkeit bruchspannung resistance resistencia resistenza "
    "lebensdauer";
constexpr std::string_view stress_words = "stress sigma σ σf spannung contrainte";

Hint hint_of(const Column& column) {
  const std::string name = fold(column.name);
  const auto unit = find_unit(column.unit);
  if (is_among(name, count_names) && column.unit.empty()) return Hint::count;
  if (is_among(name, "n number num nb nombre weight weights w specimens units")) return Hint::maybe_count;
  if (has_word(column.name, "modulus") && has_word(column.name, "rupture")) return Hint::value;
  if (has_word(column.name, size_words)) return Hint::size;
  if (has_word(column.name, condition_words) || name == "e") return Hint::condition;
  if (has_word(column.name, "id no nr index rank") || column.name.ends_with('#') || name == "n°")
    return Hint::identifier;
  if (has_word(column.name, value_words)) return Hint::value;
  if (has_word(column.name, stress_words) || has_word(column.name, "time hours toughness kjc kic") ||
      (unit && unit->dimension == Dimension::stress))
    return Hint::likely_value;
  if (has_word(column.name, origin_words)) return Hint::origin;
  if (has_word(column.name, group_words) || is_among(column.unit, "°C °F K")) return Hint::group;
  return has_word(column.name, identifier_words) && !unit ? Hint::identifier : Hint::none;
}

/// From a key in the heading, such as "(1 = censored)".
Sense sense_in_key(const Column& column) {
  const std::vector<std::string> words = words_of(column.label);
  for (std::size_t i = 0; i + 1 < words.size() && column.label.find_first_of("=:") != std::string::npos;
       ++i) {
    const Mark mark = mark_of(words[i + 1]);
    if (!is_among(words[i], "0 1") || mark == Mark::yes || mark == Mark::no) continue;
    if (mark != Mark::failure && mark != Mark::survivor) return Sense::contested;
    return (words[i] == "1") == (mark == Mark::failure) ? Sense::failed : Sense::survived;
  }
  return Sense::unknown;
}

Sense sense_of(const Column& column) {
  if (const Sense keyed = sense_in_key(column); keyed != Sense::unknown) return keyed;
  if (is_among(fold(column.name), "result outcome ergebnis resultat")) return Sense::contested;
  const bool negated = has_word(column.name, "not no non un nicht without");
  if (has_word(column.name, "censor cens cnsr censoring censure zensur")) return Sense::contested;
  const bool survived = has_word(column.name,
                                 "censored rightcensored iscensored suspended suspension suspensions runout "
                                 "runouts survived survivor survivors "
                                 "intact unbroken unfailed zensiert durchlaufer") ||
                        fold(column.name) == "runout";
  const bool failed = has_word(column.name,
                               "failed isfailed fail failure failures fractured fracture broken broke "
                               "ruptured uncensored bruch gebrochen "
                               "ausfall ausgefallen rompu");
  // "Failure mode" and "fracture origin" describe a failure; "failed/censored" says nothing of the sense.
  if (has_word(column.name, "mode origin type code location site cause")) return Sense::unknown;
  if ((survived && failed) || ((survived || failed) && negated)) return Sense::contested;
  if (survived || failed) return survived ? Sense::survived : Sense::failed;
  return is_among(fold(column.name), "status state event delta observed fs statefors statut etat")
             ? Sense::status
             : Sense::unknown;
}

/// A number, perhaps followed by a unit or a mark, but not a date or a code such as 12-B.
bool is_measurement(std::string_view cell) {
  if (is_number(cell) || tables::parse_bound(cell)) return true;
  if (!tables::starts_like_number(cell)) return false;
  const std::size_t end = cell.find_first_not_of("0123456789.,<>~*+ ");
  return end == std::string_view::npos || find_unit(cell.substr(end));
}

bool is_running(const std::vector<double>& numbers) {
  std::size_t steps = 0;
  for (std::size_t i = 1; i < numbers.size(); ++i) steps += numbers[i] == numbers[i - 1] + 1 ? 1 : 0;
  if (numbers.size() < 3) return steps == 1 && numbers.front() <= 1;
  // A table sorted by strength has its specimen numbers shuffled.
  const std::set<double> sorted(numbers.begin(), numbers.end());
  const bool shuffled = numbers.size() > 4 && sorted.size() == numbers.size() &&
                        *sorted.rbegin() - *sorted.begin() + 1 == static_cast<double>(sorted.size());
  return shuffled || 10 * steps >= 7 * (numbers.size() - 1);
}

/// As a spreadsheet with merged cells saves them: each label once, with a gap under it.
bool heads_blocks(const std::vector<std::string_view>& cells) {
  std::set<std::string_view> labels;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    if (!labels.insert(cells[i]).second || i + 1 == cells.size() || !cells[i + 1].empty()) return false;
    if (mark_of(cells[i]) != Mark::unknown && cells[i].size() > 1) return false;
  }
  return labels.size() > 1 && !cells.front().empty();
}

void judge_numbers(Profile& profile, bool numeric) {
  std::vector<double> found;
  profile.numbers.reserve(profile.cells.size());
  for (const std::string_view cell : profile.cells) {
    const auto bound = tables::parse_bound(cell);
    const auto number = parse_likely_number(bound ? bound->number : cell);
    profile.numbers.push_back(number.value_or(std::numeric_limits<double>::quiet_NaN()));
    if (number) found.push_back(*number);
  }
  const auto measurements = static_cast<std::size_t>(std::ranges::count_if(profile.cells, is_measurement));
  profile.measured = numeric || 2 * measurements > profile.filled;
  if (found.empty()) return;
  profile.whole = numeric && std::ranges::all_of(found, [](double x) { return x == std::floor(x); });
  profile.running = profile.whole && is_running(found);
  std::ranges::sort(found);
  profile.least = found.front();
  profile.median = found[found.size() / 2];
  profile.most = found.back();
}

void judge_marks(Profile& profile) {
  const bool has_f = std::ranges::any_of(profile.cells, [](auto cell) { return cell == "F" || cell == "f"; });
  std::size_t marks = 0;
  for (const std::string_view cell : profile.cells) {
    const Mark mark = mark_of(cell);
    marks += mark == Mark::unknown ? 0 : 1;
    // A lone S or C may be a grade or a site.
    const bool letter = cell.size() == 1 && profile.sense == Sense::unknown && !has_f;
    profile.says_outcome |= (mark == Mark::survivor || mark == Mark::letter_s) && !letter;
    profile.needs_sense |=
        mark == Mark::yes || mark == Mark::no || mark == Mark::letter_t || mark == Mark::letter_n;
  }
  // Counts are mostly 1 as well.
  profile.flags = 4 * marks > 3 * profile.filled && (profile.most <= 1 || profile.sense != Sense::unknown);
  profile.says_outcome &= profile.flags;
  profile.running &= !profile.flags;
}

}  // namespace

bool Profile::may_count() const {
  constexpr double largest_usual_count = 200;
  return whole && !running && least >= 0 && most > 1 && median <= largest_usual_count && !dimension;
}

std::vector<double> Profile::present_numbers() const {
  std::vector<double> present = numbers;
  std::erase_if(present, [](double x) { return std::isnan(x); });
  return present;
}

Profile profile_of(const Column& heading, const std::vector<TitleLine>& rows, std::size_t column) {
  Profile profile{excerpt(heading.label), hint_of(heading), sense_of(heading)};
  if (const auto unit = find_unit(heading.unit)) profile.dimension = unit->dimension;
  profile.named_stress = has_word(heading.name, stress_words);
  std::vector<std::string_view>& cells = profile.cells;
  cells.reserve(rows.size());
  for (const TitleLine& row : rows) {
    const std::string_view cell = row.cells[column];
    cells.push_back(tables::is_missing(cell) ? "" : cell);
  }
  const bool may_label = column == 0 || profile.hint == Hint::group || profile.hint == Hint::size;
  profile.heads_blocks = may_label && profile.hint != Hint::value && heads_blocks(cells);
  std::set<std::string_view> kinds;
  std::size_t formulas = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].empty() && profile.heads_blocks) cells[i] = cells[i - 1];
    if (cells[i].empty()) continue;
    ++profile.filled;
    kinds.insert(cells[i]);
    formulas += cells[i].starts_with('=') ? 1 : 0;
  }
  profile.distinct = kinds.size();
  profile.uncomputed = 2 * formulas > profile.filled;
  judge_numbers(profile, heading.numeric);
  judge_marks(profile);
  return profile;
}

bool lies_below(const Profile& low, const Profile& high) {
  bool below = false;
  for (std::size_t i = 0; i < low.numbers.size(); ++i) {
    if (low.numbers[i] > high.numbers[i]) return false;
    below |= low.numbers[i] < high.numbers[i];
  }
  return below;
}

}  // namespace weibullkit::strengths
