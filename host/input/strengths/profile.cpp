#include "input/strengths/profile.hpp"

#include <algorithm>
#include <cmath>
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
constexpr std::string_view condition_words =
    "width thickness height diameter length span area mass density rate speed ratio error err sd std "
    "deviation "
    "uncertainty probability pf ln log level amplitude mean breite dicke largeur epaisseur";
constexpr std::string_view group_words =
    "group batch lot series set temperature temp material lab laboratory condition type orientation supplier "
    "treatment grade charge gruppe groupe serie temperatur werkstoff materiau";
constexpr std::string_view value_words =
    "value values strength strengths life lives lifetime cycles mor uts ttf wert messwert valeur festigkeit "
    "biegefestigkeit zugfestigkeit bruchfestigkeit bruchspannung resistance resistencia resistenza "
    "lebensdauer";
constexpr std::string_view likely_value_words =
    "stress sigma σ σf time hours spannung contrainte toughness kjc kic";

Hint hint_of(const Column& column) {
  const std::string name = fold(column.name);
  const auto unit = find_unit(column.unit);
  if (is_among(name, count_names) && column.unit.empty()) return Hint::count;
  if (is_among(name, "n number num nb nombre weight weights w specimens")) return Hint::maybe_count;
  if (is_among(name, "unit units einheit unite")) return Hint::unit;
  if (has_word(column.name, condition_words)) return Hint::condition;
  if (has_word(column.name, "id no nr index rank") || column.name.ends_with('#') || name == "n°")
    return Hint::identifier;
  if (has_word(column.name, value_words)) return Hint::value;
  if (has_word(column.name, likely_value_words) || (unit && unit->dimension == Dimension::stress))
    return Hint::likely_value;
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
  const bool failed = has_word(
      column.name,
      "failed isfailed fail failure fractured fracture broken broke ruptured uncensored bruch gebrochen "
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
  if (is_number(cell)) return true;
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

}  // namespace

Profile profile_of(const TableReader& table, std::size_t column) {
  const Column& heading = table.columns()[column];
  Profile profile{excerpt(heading.label), hint_of(heading), sense_of(heading)};
  std::vector<std::string> cells = table.preview(column);
  std::erase_if(cells, tables::is_missing);
  std::vector<double> numbers;
  std::size_t measurements = 0;
  std::size_t flags = 0;
  const bool has_f =
      std::ranges::any_of(cells, [](const std::string& cell) { return cell == "F" || cell == "f"; });
  for (const std::string& cell : cells) {
    if (const auto number = parse_likely_number(cell)) numbers.push_back(*number);
    measurements += is_measurement(cell) ? 1 : 0;
    const Mark mark = mark_of(cell);
    flags += mark == Mark::unknown ? 0 : 1;
    // A lone S or C may be a grade or a site.
    const bool letter = cell.size() == 1 && profile.sense == Sense::unknown && !has_f;
    profile.says_outcome |= (mark == Mark::survivor || mark == Mark::letter_s) && !letter;
  }
  profile.filled = cells.size();
  profile.distinct = std::set(cells.begin(), cells.end()).size();
  profile.measured = heading.numeric || 2 * measurements > cells.size();
  profile.flags = 4 * flags > 3 * cells.size();
  profile.says_outcome &= profile.flags;
  profile.whole =
      heading.numeric && std::ranges::all_of(numbers, [](double x) { return x == std::floor(x); });
  profile.running = profile.whole && !profile.flags && is_running(numbers);
  std::ranges::sort(numbers);
  if (!numbers.empty()) profile.median = numbers[numbers.size() / 2];
  return profile;
}

bool header_is_a_faulty_value(const TableReader& table, std::size_t column, const Profile& profile) {
  if (table.columns()[column].name.empty()) return false;
  const std::string& heading = table.columns()[column].label;
  const std::string word = fold(table.columns()[column].name);
  const std::size_t digits = std::ranges::count_if(word, is_digit);
  if (2 * digits >= word.size() &&
      (tables::starts_like_number(heading) || (digits > 1 && digits + 1 >= word.size())))
    return true;
  if (tables::is_missing(heading) || is_among(word, "inf infinity") || mark_of(heading) == Mark::survivor ||
      (heading.starts_with('#') && heading.size() > 1)) {
    return true;
  }
  // "about 412"
  const auto figure = parse_likely_number(std::string_view(heading).substr(heading.rfind(' ') + 1));
  if (figure && *figure > profile.median / 3 && *figure < 3 * profile.median) return true;
  // The real header stands just above.
  const std::vector<TitleLine>& title = table.title();
  return !title.empty() && title.back().line + 1 == table.header_line() &&
         title.back().cells.size() == table.columns().size() &&
         is_among(fold(split_unit(title.back().cells[column]).name), "value values strength stress life");
}

}  // namespace weibullkit::strengths
