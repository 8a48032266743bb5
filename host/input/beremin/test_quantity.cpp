#include "input/beremin/test_quantity.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>

#include "beremin/fields.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "plasticity/notched_mesh.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

struct QuantityKind {
  std::string_view name;
  Dimension dimension;
  std::string_view words;   ///< "Load" and "strength" are said of anything, and are not among them.
  std::string_view ending;  ///< Of German compounds.
};

/// The first that fits is taken, so "stress intensity" is no stress, and "diameter reduction" no diameter.
constexpr auto quantity_kinds = std::to_array<QuantityKind>({
    {"toughness", Dimension::other, "toughness intensity jc jic kic k1c kjc", "zahigkeit"},
    {"strain", Dimension::strain, "strain strains eps epsilon ε εf", "dehnung"},
    {"force", Dimension::force, "force forces", "kraft"},
    {"stress", Dimension::stress, "stress stresses pressure contrainte", "spannung"},
    {"area", Dimension::area, "area", "flache"},
    {"time", Dimension::time, "", ""},
    {"reduction", Dimension::length, "reduction contraction diametral einschnurung δd", "abnahme"},
    {"diameter", Dimension::length, "diameter diameters diametre", "durchmesser"},
    {"displacement", Dimension::length,
     "displacement elongation extension travel stroke deflection deplacement", "weg"},
    {"length", Dimension::length, "", ""},
});

std::optional<Unit> convertible_unit(std::string_view text) {
  const std::optional<Unit> unit = find_unit(text);
  return unit && unit->dimension != Dimension::other ? unit : std::nullopt;
}

/// In "d_min" and "sigma_N", what looks like a unit is a subscript.
bool is_subscript(const std::string& label, const std::string& unit) {
  if (unit == "N") return has_word(label, "sigma σ stress");
  return find_unit(unit).value_or(Unit()).dimension == Dimension::time &&
         !has_word(label, "time t zeit temps");
}

/// By the unit, and then by the words before any "at", as in "Diameter at maximum force". Null if neither
/// tells.
const QuantityKind* kind_of_quantity(std::string_view label, std::string_view unit_text) {
  const std::optional<Unit> unit = convertible_unit(unit_text);
  std::vector<std::string> words = words_of(label);
  words.erase(std::ranges::find_if(words, [](const std::string& w) { return is_among(w, "at bei beim"); }),
              words.end());
  const QuantityKind* by_unit = nullptr;
  for (const QuantityKind& kind : quantity_kinds) {
    if (unit && unit->dimension != kind.dimension) continue;
    const auto names_it = [&](const std::string& word) {
      return is_among(word, kind.words) || (!kind.ending.empty() && word.ends_with(kind.ending));
    };
    if (std::ranges::any_of(words, names_it)) return &kind;
    if (unit) by_unit = &kind;
  }
  return by_unit;
}

class ColumnMatch {
 public:
  ColumnMatch(const Toml& entry, const TestQuantity& wanted, const TestColumn& column, Specimen& specimen)
      : entry_(entry), wanted_(wanted), column_(column), name_(specimen.name) {
    for (std::size_t i = 0; i < column.fractures; ++i) tests_.push_back(&specimen.fractures[i]);
    for (std::size_t i = column.first_survivor; i < column.end_of_survivors; ++i)
      tests_.push_back(&specimen.survivors[i]);
    for (const double* test : tests_) {
      least_ = std::min(least_, *test);
      greatest_ = std::max(greatest_, *test);
    }
  }

  void apply(Campaign& campaign) const {
    if (tests_.empty()) return;
    const QuantityKind* held = kind_of_quantity(column_.label, column_.unit);
    const QuantityKind* needed = kind_of_quantity(wanted_.name, wanted_.unit);
    if (held != nullptr && needed != nullptr && held->dimension != needed->dimension) refuse(*held);
    const std::optional<Unit> from = convertible_unit(column_.unit);
    const bool is_neck_length = wanted_.neck_diameter > 0 && needed->dimension == Dimension::length;
    if (is_neck_length && held != nullptr && held->name == "displacement") refuse(*held);
    const std::string unit =
        from && is_neck_length && wanted_.unit.empty() ? unit_of_bar(*from) : wanted_.unit;
    const std::optional<Unit> to = convertible_unit(unit);
    const double factor = from && to ? from->factor / to->factor : 1;
    if (held != nullptr && needed != nullptr && is_other_length(*held, *needed, factor)) refuse(*held);
    if (factor != 1) {
      convert(factor, unit);
      campaign.notes.push_back(fmt::format("{} of {} was converted from {} to {}.", excerpt(column_.label),
                                           column_.source, column_.unit, unit));
    } else if (!from && (!to || find_unit(column_.unit)) && are_unlike_units(column_.unit, unit)) {
      campaign.warnings.push_back(fmt::format(
          "{}: {} is in {}, but its numbers are taken as they are for loads in {}. If these units "
          "differ, convert the column",
          column_.source, excerpt(column_.label), column_.unit, unit));
    }
  }

 private:
  static bool are_unlike_units(const std::string& first, const std::string& second) {
    const auto plain = [](const std::string& unit) {
      const std::string letters = fold(unit);
      return letters == "nmm" ? "kjm2" : letters;  // Both are used for J.
    };
    return !plain(first).empty() && !plain(second).empty() && plain(first) != plain(second);
  }

  bool could_be_diameters(double factor) const {
    return least_ * factor >= (1 - max_notched_reduction) * wanted_.neck_diameter &&
           greatest_ * factor <= wanted_.neck_diameter;
  }

  /// A diameter for a reduction, or the reverse. "Diameter loss" is told by its numbers, where the neck is
  /// known.
  bool is_other_length(const QuantityKind& held, const QuantityKind& needed, double factor) const {
    const bool is_diameter = held.name == "diameter" && needed.name == "reduction";
    if (wanted_.neck_diameter > 0)
      return is_diameter && !entry_.has("measured") && could_be_diameters(factor);
    if (has_word(column_.label + " " + wanted_.name, "change loss decrease difference delta")) return false;
    return is_diameter || (held.name == "reduction" && needed.name == "diameter");
  }

  /// Necks are from 1 to 100 mm in diameter, which mostly leaves one unit for the bar's dimensions.
  std::string unit_of_bar(const Unit& own) const {
    const auto suits = [&](double factor) {
      return wanted_.neck_diameter * factor >= 1 && wanted_.neck_diameter * factor < 100;
    };
    if (wanted_.name == "diameter" && could_be_diameters(1)) return column_.unit;
    const char* metric = suits(1) ? "mm" : suits(1e3) ? "m" : nullptr;
    if (suits(own.factor) && (metric == nullptr || find_unit(metric)->factor == own.factor))
      return column_.unit;
    if (!suits(own.factor) && metric != nullptr) return metric;
    column_.list->fail(fmt::format(
        "{} of {} is in {}, but the unit of the bar's dimensions cannot be told. State it in the bar's "
        "[[specimen]], as load = {{ unit = \"{}\" }} or with another unit",
        excerpt(column_.label), column_.source, column_.unit, metric != nullptr ? metric : column_.unit));
  }

  void convert(double factor, const std::string& unit) const {
    const Toml* limit = entry_.find("censor_above");
    if (limit != nullptr && limit->number() >= least_ && limit->number() <= greatest_ &&
        (limit->number() < least_ * factor || limit->number() > greatest_ * factor)) {
      limit->fail(fmt::format("censor_above seems to be in {}, as {} is. Give it in {}: {:g}", column_.unit,
                              excerpt(column_.label), unit, limit->number() * factor));
    }
    for (double* test : tests_) *test *= factor;
  }

  [[noreturn]] void refuse(const QuantityKind& held) const {
    std::string remedy = entry_.has("measured")
                             ? "Give measured a table of this quantity against the load"
                             : "Relate the two with measured = { load = [...], value = [...] }";
    if (wanted_.neck_diameter > 0 && entry_.has("notched_bar") &&
        is_among(held.name, "reduction diameter force strain")) {
      remedy = fmt::format("If it is {}, write measured = \"{}\"",
                           held.name == "strain" ? "the neck's mean strain, 2 ln(d0/d)"
                                                 : fmt::format("the bar's {}", held.name),
                           held.name);
    }
    column_.list->fail(
        fmt::format("by its name or unit, {} of {} holds the {}, but the tests of '{}' must be the {}{}. {}. "
                    "Otherwise choose "
                    "another column with {} = {{ file = \"{}\", column = \"NAME\" }}, or rename this one",
                    excerpt(column_.label), column_.source, held.name, name_,
                    wanted_.name.empty() ? "load" : wanted_.name,
                    wanted_.unit.empty() ? "" : ", in " + wanted_.unit, remedy, column_.list->key(),
                    (column_.list->is_table() ? column_.list->at("file") : *column_.list).text()));
  }

  const Toml& entry_;
  const TestQuantity& wanted_;
  const TestColumn& column_;
  std::string name_;
  std::vector<double*> tests_;
  double least_ = std::numeric_limits<double>::max();
  double greatest_ = std::numeric_limits<double>::lowest();
};

}  // namespace

TestQuantity quantity_of_load(const Toml& model, const Specimen& specimen) {
  if (model.has("bend") || model.has("tension")) return {"stress", specimen.load_unit};
  const Toml* load = model.find("load");
  const auto load_has = [&](const char* key) {
    return load != nullptr && load->is_table() && load->has(key);
  };
  // A factor may turn a force into a stress.
  if (load_has("factor") && !load_has("name")) return {"", specimen.load_unit};
  const bool is_pulled_bar = model.has("bar") && specimen.load_name.empty() &&
                             (load == nullptr || (load->is_table() && !load_has("values")));
  // The displacement of a bar of unit length is its strain too.
  if (is_pulled_bar && model.at("bar").at("length").number() != 1)
    return {"displacement", specimen.load_unit};
  return {specimen.load_name, specimen.load_unit};
}

void match_test_columns(const Toml& entry, TestQuantity wanted, const std::vector<TestColumn>& columns,
                        Specimen& specimen, Campaign& campaign) {
  if (!wanted.name.empty() && is_subscript(wanted.name, wanted.unit)) wanted.unit.clear();
  for (TestColumn column : columns) {
    if (is_subscript(column.label, column.unit)) column.unit.clear();
    ColumnMatch(entry, wanted, column, specimen).apply(campaign);
    // Whatever the load's unit is, survivors must have that of the fractures.
    if (wanted.unit.empty() && (wanted.neck_diameter == 0 || wanted.name == "force") &&
        convertible_unit(column.unit))
      wanted.unit = column.unit;
  }
}

void check_one_stress_unit(const std::vector<Toml>& entries,
                           const std::vector<std::vector<TestColumn>>& columns, const Campaign& campaign) {
  std::string first;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const Specimen& specimen = campaign.specimens[k];
    if (!specimen.fields->brittle) continue;
    const bool is_stated = !specimen.load_unit.empty() || columns[k].empty() || entries[k].has("measured");
    const std::string& unit = is_stated ? specimen.load_unit : columns[k].front().unit;
    if (!convertible_unit(unit)) continue;
    if (first.empty()) first = unit;
    if (find_unit(first)->factor == find_unit(unit)->factor) continue;
    entries[k].fail(fmt::format(
        "the stresses of '{0}' are in {1}, but those before it in {2}. Give every bend and tension specimen "
        "load = {{ unit = \"{2}\" }}: columns are then converted, but lists of numbers are not",
        specimen.name, unit, first));
  }
}

}  // namespace weibullkit
