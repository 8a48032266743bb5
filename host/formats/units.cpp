#include "formats/units.hpp"

#include <array>
#include <string>

#include "formats/text.hpp"

namespace weibullkit {
namespace {

constexpr double pound = 4.4482216152605;  // N
constexpr double inch = 25.4;              // mm
constexpr double gravity = 9.80665;        // N per kg

struct Spellings {
  std::string_view list;
  Unit unit;
};

constexpr auto known_units = std::to_array<Spellings>({
    {"n newton newtons Н", {Dimension::force, 1}},
    {"dan", {Dimension::force, 10}},
    {"kn кН", {Dimension::force, 1e3}},
    {"lbf lb lbs", {Dimension::force, pound}},
    {"kip kips klbf", {Dimension::force, 1e3 * pound}},
    {"kgf kp kg", {Dimension::force, gravity}},
    {"tf", {Dimension::force, 1e3 * gravity}},
    {"mpa МПа n/mm2 nmm-2 mn/m2", {Dimension::stress, 1}},
    {"gpa ГПа kn/mm2", {Dimension::stress, 1e3}},
    {"kpa", {Dimension::stress, 1e-3}},
    {"pa n/m2", {Dimension::stress, 1e-6}},
    {"psi lbf/in2", {Dimension::stress, pound / (inch * inch)}},
    {"ksi", {Dimension::stress, 1e3 * pound / (inch * inch)}},
    {"kgf/mm2 kp/mm2", {Dimension::stress, gravity}},
    {"mm мм", {Dimension::length, 1}},
    {"um micron microns", {Dimension::length, 1e-3}},
    {"cm", {Dimension::length, 10}},
    {"m", {Dimension::length, 1e3}},
    {"in inch inches", {Dimension::length, inch}},
    {"mm2 sqmm", {Dimension::area, 1}},
    {"cm2", {Dimension::area, 100}},
    {"m2", {Dimension::area, 1e6}},
    {"in2 sqin", {Dimension::area, inch* inch}},
    {"mm/mm m/m in/in fraction", {Dimension::strain, 1}},
    {"% percent pct", {Dimension::strain, 1e-2}},
    {"‰ mm/m", {Dimension::strain, 1e-3}},
    {"um/m ue uε ustrain microstrain", {Dimension::strain, 1e-6}},
    {"s sec secs second seconds", {Dimension::time, 1}},
    {"ms", {Dimension::time, 1e-3}},
    {"min minutes", {Dimension::time, 60}},
    {"h hr hrs hours", {Dimension::time, 3600}},
    {"°c °f ºc degc k km miles cycles days mm3 m3 mm/min mm/s 1/s %/s mpa/s n/s n/mm kj/m2 j hz v mv g",
     {Dimension::other, 1}},
});

std::string plain_spelling(std::string_view text) {
  constexpr std::array<std::array<std::string_view, 2>, 8> replacements = {
      {{"²", "2"}, {"³", "3"}, {"\u00B5", "u"}, {"\u03BC", "u"}, {"^", ""}, {"*", ""}, {" ", ""}, {".", ""}}};
  std::string plain(text);
  for (const auto& [from, to] : replacements) {
    for (std::size_t at = 0; (at = plain.find(from, at)) != std::string::npos;)
      plain.replace(at, from.size(), to);
  }
  for (char& c : plain) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return plain;
}

/// A known unit in brackets after a name, or nothing.
std::string_view unit_within(std::string_view label) {
  constexpr std::array<std::array<std::string_view, 2>, 3> pairs = {{{"(", ")"}, {"[", "]"}, {"（", "）"}}};
  for (const auto& [opening, closing] : pairs) {
    for (std::size_t open = 0; (open = label.find(opening, open + 1)) != std::string_view::npos;) {
      const std::size_t close = label.find(closing, open);
      if (close == std::string_view::npos) break;
      const std::string_view unit = trim(label.substr(open + opening.size(), close - open - opening.size()));
      const bool plural = unit == "s" && opening == "(" && label[open - 1] != ' ';  // "Cycle(s) run"
      if (!plural && find_unit(unit)) return unit;
    }
  }
  return {};
}

}  // namespace

std::string_view without_brackets(std::string_view text) {
  for (const std::string_view pair : {"()", "[]", "{}", "<>"}) {
    if (text.size() >= 2 && text.front() == pair[0] && text.back() == pair[1]) {
      return trim(text.substr(1, text.size() - 2));
    }
  }
  return text;
}

std::optional<Unit> find_unit(std::string_view text) {
  text = without_brackets(trim(text));
  if (text.empty() || text.size() > 16) return std::nullopt;
  // The only pair that letter case alone tells apart.
  if (text == "MN") return Unit{Dimension::force, 1e6};
  if (text == "mN") return Unit{Dimension::force, 1e-3};
  const std::string plain = plain_spelling(text);
  for (const Spellings& known : known_units) {
    if (is_among(plain, known.list)) return known.unit;
  }
  return std::nullopt;
}

bool are_different_units(std::string_view first, std::string_view second) {
  const auto a = find_unit(first);
  const auto b = find_unit(second);
  return a && b && (a->dimension != b->dimension || a->factor != b->factor);
}

NameAndUnit split_unit(std::string_view label) {
  const auto cut = [&](std::size_t name_end, std::size_t unit_start) {
    return NameAndUnit{trim(label.substr(0, name_end)), without_brackets(trim(label.substr(unit_start)))};
  };
  std::optional<NameAndUnit> bracketed;
  if (label.ends_with(')') || label.ends_with(']')) {
    const std::size_t open = label.rfind(label.back() == ')' ? '(' : '[');
    if (open != std::string_view::npos && open > 0) bracketed = cut(open, open);
  }
  if (bracketed && find_unit(bracketed->unit)) return *bracketed;
  // What follows a unit tells the column from its neighbours, so it stays in the name.
  if (const std::string_view unit = unit_within(label); !unit.empty()) return {label, unit};
  if (bracketed) return *bracketed;
  for (const std::string_view joint : {" in ", " en ", ",", "/", "_", " "}) {
    // From the left, so that "stress/N/mm2" keeps its whole unit.
    for (std::size_t at = label.find(joint, 1); at != std::string_view::npos;
         at = label.find(joint, at + 1)) {
      const NameAndUnit parts = cut(at, at + joint.size());
      // In "sigma_m" or "F/S" the last letter is no unit.
      const bool lone_letter =
          parts.unit.size() == 1 && parts.unit != "%" && parts.unit != "N" && parts.unit != "s";
      if (!lone_letter && find_unit(parts.unit)) return parts;
    }
  }
  return {label, {}};
}

}  // namespace weibullkit
