#include "input/strengths/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "formats/table/cells.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace weibullkit::strengths {
namespace {

// The lists are written as words_of() gives them: in lower case, and without accents.
constexpr std::string_view count_names =
    "count counts frequency freq quantity qty multiplicity anzahl haufigkeit effectif numberinstate "
    "numberofspecimens numberofunits nspecimens specimencount repeats";
constexpr std::string_view identifier_words =
    "id no nr specimen sample probe eprouvette echantillon probeta muestra provino campione index idx rank "
    "row serial run test trial obs item part nume numero nummer order ordre unnamed repeat rep replicate lp";
constexpr std::string_view remark_words =
    "comment comments remark remarks note notes bemerkung bemerkungen kommentar anmerkung commentaire "
    "remarque observaciones notas operator operateur operador operatore tester technician prufer bediener "
    "machine maschine maquina оператор примечание 担当 備考 备注 rig file humidity rh feuchte humidite "
    "humedad";
constexpr std::string_view size_words =
    "width thickness height depth diameter radius length span area volume size breite dicke lange hohe "
    "durchmesser largeur epaisseur longueur diametre ancho espesor";
constexpr std::string_view condition_words =
    "mass density rate speed ratio error err sd std deviation uncertainty probability pf ln log level "
    "amplitude mean modulus modul module modulo young";
constexpr std::string_view origin_words =
    "origin mode flaw defect cause mechanism ursprung bruchursprung bruchart origine";
constexpr std::string_view group_words =
    "group batch lot series set temperature temp material lab laboratory condition type orientation supplier "
    "treatment grade charge gruppe groupe serie temperatur werkstoff materiau";
constexpr std::string_view value_words =
    "value values strength strengths life lives lifetime cycles mor uts ttf wert messwert valeur festigkeit "
    "biegefestigkeit zugfestigkeit bruchfestigkeit bruchspannung resistance resistencia resistenza "
    "lebensdauer nf прочность циклов 強度 强度";
constexpr std::string_view failure_words =
    "failed fail failure fractured fracture broken broke ruptured uncensored bruch gebrochen ausfall "
    "ausgefallen rompu";
constexpr std::string_view survivor_words =
    "censored rightcensored suspended suspension suspensions susp runout survived survivor survival intact "
    "unbroken unfailed notfailed notbroken nofailure nofracture nobreak didnotfail didnotbreak zensiert "
    "durchlaufer keinbruch ohnebruch nichtgebrochen nichtausgefallen censure nonrompu censurado suspendido";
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

}  // namespace

Hint hint_of(const Column& column) {
  const std::string name = fold(column.name);
  const auto unit = find_unit(column.unit);
  const auto has = [&](std::string_view words) { return has_word(column.name, words); };
  if (is_among(name, count_names) && column.unit.empty()) return Hint::count;
  if (is_among(name, "n number num nb nombre weight weights w specimens units")) return Hint::maybe_count;
  if (has("modulus") && has("rupture")) return Hint::value;
  if (has(size_words)) return Hint::size;
  if (has(condition_words) || name == "e") return Hint::condition;
  if (has("id no nr index rank") || column.name.ends_with('#') || is_among(name, "n° №"))
    return Hint::identifier;
  if (has(value_words)) return Hint::value;
  if (names_stress(column.name) || has("time hours toughness kjc kic") ||
      (unit && unit->dimension == Dimension::stress))
    return Hint::likely_value;
  if (has("date datum prufdatum fecha timestamp")) return Hint::date;
  if (has(origin_words)) return Hint::origin;
  if (has(group_words) || is_among(column.unit, "°C °F K")) return Hint::group;
  if (has(remark_words) && (!unit || column.unit == "%")) return Hint::remark;
  return has(identifier_words) && !unit ? Hint::identifier : Hint::none;
}

Sense sense_of(const Column& column) {
  if (const Sense keyed = sense_in_key(column); keyed != Sense::unknown) return keyed;
  const std::string name = fold(column.name);
  const auto has = [&](std::string_view words) { return has_word(column.name, words); };
  if (is_among(name, "result outcome ergebnis resultat") || has("censor cens cnsr censoring censure zensur"))
    return Sense::contested;
  // "Failure mode" and "fracture origin" describe a failure; "failed/censored" says nothing of the sense.
  if (has("mode origin type code location site cause")) return Sense::unknown;
  const bool survived =
      name == "runout" ||
      has("censored rightcensored iscensored suspended suspension suspensions runout runouts survived "
          "survivor survivors intact unbroken unfailed zensiert durchlaufer");
  const bool failed = has(failure_words) || has("isfailed failures");
  if ((survived && failed) || ((survived || failed) && has("not no non un nicht without")))
    return Sense::contested;
  if (survived || failed) return survived ? Sense::survived : Sense::failed;
  return is_among(name, "status state event delta observed fs statefors statut etat") ? Sense::status
                                                                                      : Sense::unknown;
}

Mark mark_of(std::string_view cell) {
  const std::size_t letter =
      cell.size() == 1 ? std::string_view("FfTtSsNnXx").find(cell) : std::string_view::npos;
  if (letter != std::string_view::npos)
    return std::array{Mark::f, Mark::t, Mark::s, Mark::n, Mark::yes}[letter / 2];
  if (const auto yes = tables::parse_yes_no(cell)) return *yes ? Mark::yes : Mark::no;
  const std::string word = fold(cell);
  if (is_among(word, failure_words) || word == "rupture") return Mark::failure;
  if (is_among(word, survivor_words) || is_among(word, "ro c")) return Mark::survivor;
  return is_among(word,
                  "inservice running stillrunning operating inoperation working alive inbetrieb enservice")
             ? Mark::in_service
             : Mark::unknown;
}

bool names_stress(std::string_view name) { return has_word(name, "stress sigma σ σf spannung contrainte"); }

bool names_survivor(std::string_view cell) { return cell.size() > 2 && mark_of(cell) == Mark::survivor; }

bool mentions_survival(std::string_view cell) {
  if (cell.size() < 4) return false;
  const std::vector<std::string> words = words_of(cell);
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string phrase;
    for (std::size_t i = first; i < std::min(first + 3, words.size()); ++i) {
      phrase += words[i];
      if (is_among(phrase, survivor_words)) return true;
    }
  }
  return false;
}

bool mentions_ductile_failure(std::string_view cell) {
  // Cleavage after some tearing is still cleavage.
  return has_word(cell, "ductile duktil ductil duttile zah tearing dimple dimples") &&
         !has_word(cell, "cleavage spaltbruch clivage brittle");
}

bool mentions_invalid_test(std::string_view cell) {
  return has_word(cell,
                  "invalid exclude excluded discard discarded rejected outlier slipped aborted stopped "
                  "ungultig verworfen ausreisser abgebrochen invalide exclu");
}

bool names_origin(std::string_view cell) {
  return is_among(fold(cell), "surface volume edge pore inclusion");
}

bool offers_alternatives(std::string_view cell) {
  return cell.find_first_of("/|?") != std::string_view::npos || has_word(cell, "or oder ou o of lub или");
}

bool names_unknown_origin(std::string_view cell) {
  const std::string word = fold(cell);
  return word.empty() || tables::is_missing(cell) ||
         is_among(
             word,
             "unknown unidentified undetermined notfound unclear unbekannt inconnu inconnue desconocido");
}

}  // namespace weibullkit::strengths
