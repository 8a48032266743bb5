#include "solvers/field_columns.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

/// Our name for each column, then the names that Code_Aster and Abaqus give it.
const std::vector<std::vector<std::string>>& known_columns() {
  static const std::vector<std::vector<std::string>> known = {{"load", "time", "inst"},
                                                              {"step", "nume_ordre", "time", "inst"},
                                                              {"element", "elem", "maille", "element label"},
                                                              {"point", "integration point", "int pt"},
                                                              {"volume", "ivol"},
                                                              {"peeq"},
                                                              {"active"},
                                                              {"s1", "prin_3"},
                                                              {"e1"},
                                                              {"temperature"},
                                                              {"region", "elset", "group_ma"},
                                                              {"sxx", "sixx", "s11"},
                                                              {"syy", "siyy", "s22"},
                                                              {"szz", "sizz", "s33"},
                                                              {"sxy", "sixy", "s12", "syx"},
                                                              {"sxz", "sixz", "s13", "szx"},
                                                              {"syz", "siyz", "s23", "szy"},
                                                              {"exx", "epxx"},
                                                              {"eyy", "epyy"},
                                                              {"ezz", "epzz"},
                                                              {"exy", "epxy", "eyx"},
                                                              {"exz", "epxz", "ezx"},
                                                              {"eyz", "epyz", "ezy"}};
  return known;
}

constexpr std::array<const char*, 6> tensor_axes = {"xx", "yy", "zz", "xy", "xz", "yz"};
constexpr std::array<const char*, 6> tensor_indices = {"11", "22", "33", "12", "13", "23"};

bool names_abaqus_frames(const TableReader& table) {
  const FieldColumns::Place frame = table.find("frame");
  if (!frame || table.columns()[*frame].numeric) return false;
  const std::vector<std::string> cells = table.preview(*frame);
  return !cells.empty() && cells.front().find('=') != std::string::npos;
}

}  // namespace

std::vector<std::string> field_column_names() {
  std::vector<std::string> names = {"area", "length"};
  for (const std::vector<std::string>& column : known_columns()) names.push_back(column.front());
  return names;
}

FieldColumns::FieldColumns(const TableReader& table, const std::map<std::string, std::string>& renamed,
                           Flaws flaws, bool one_of_several)
    : table_(table), size_name_(size_name(flaws)) {
  for (const auto& [key, name] : renamed) {
    if (is_among(key, "volume area length") && key != size_name_) {
      fail("{}: these flaws need the {} of each point, not its {}", table.name(), size_name_, key);
    }
    const std::string role = key == size_name_ ? "volume" : key;
    renamed_[role] = name;
    if (name != "none" && (!one_of_several || table.find(name))) places_[role] = table.require(name);
  }
  if (!places_.contains("load") && !table.find("load") && names_abaqus_frames(table)) {
    take("frame", "frame");
    take("stage", "step");
  }
  for (const std::vector<std::string>& names : known_columns()) {
    if (names.front() == "volume" && flaws != Flaws::volume) {
      take("volume", size_name_);
      continue;
    }
    for (const std::string& name : names) take(names.front(), name);
  }
  take_abaqus_columns();
  if (table.find("maille")) {
    if (flaws == Flaws::volume) take("volume", "W");
    guessed_v1_ = !find("active") && take("peeq", "V1");
  }
}

bool FieldColumns::take(const std::string& role, const std::string& name) {
  if (renamed_.contains(role) || places_.contains(role)) return false;
  const Place place = table_.find(name);
  if (!place || is_taken(*place) || fold(table_.columns()[*place].unit) == "abs") return false;
  places_[role] = *place;
  return true;
}

void FieldColumns::take_abaqus_columns() {
  take("instance", "part instance name");
  for (std::size_t k = 0; k < tensor_axes.size(); ++k) {
    take(fmt::format("s{}", tensor_axes[k]), fmt::format("S-S{}", tensor_indices[k]));
  }
  if (!layout().stress) {
    take("s1", "S-Max. Principal");
    take("s1", "S.Max. Prin");
  }
  for (const std::string variable : {"LE", "NE", "E"}) {
    if (layout().strain || layout().e1) break;
    for (std::size_t k = 0; k < tensor_axes.size(); ++k) {
      const std::string role = fmt::format("e{}", tensor_axes[k]);
      if (has_frames()) take(role, fmt::format("{0}-{0}{1}", variable, tensor_indices[k]));
      if (variable != "E") take(role, variable + tensor_indices[k]);
    }
    if (layout().strain) strain_measure_ = variable == "LE" ? "logarithmic" : "engineering";
  }
}

FieldColumns::Place FieldColumns::find(const std::string& role) const {
  const auto found = places_.find(role);
  return found == places_.end() ? Place() : found->second;
}

std::size_t FieldColumns::require(const std::string& role) const {
  if (const Place place = find(role)) return *place;
  std::vector<std::string> labels;
  labels.reserve(table_.columns().size());
  for (const Column& column : table_.columns()) labels.push_back(column.label);
  fail(
      "{0}: there is no column '{1}' among {2}. If it has another name, say so: fields = {{ file = \"...\", "
      "columns = {{ {1} = \"NAME\" }} }}{3}{4}",
      table_.name(), role == "volume" ? size_name_ : role, excerpt(join(labels)),
      role == "load" ? ". A file for each step needs fields = { files = [...], loads = [...] }" : "",
      table_.encoding_advice());
}

FieldColumns::TensorPlaces FieldColumns::tensor(const std::string& letter) const {
  TensorPlaces places;
  const std::size_t needed = find(letter + "xz") || find(letter + "yz") ? 6 : 4;
  for (std::size_t k = 0; k < needed; ++k) {
    const std::string role = letter + tensor_axes[k];
    const auto renamed = renamed_.find(role);
    if (renamed == renamed_.end() || renamed->second != "none") places[k] = require(role);
  }
  return places;
}

FieldLayout FieldColumns::layout() const {
  const auto has = [&](const char* role) { return places_.contains(role); };
  return {.step = has("step"),
          .element = has("element"),
          .peeq = has("peeq"),
          .active = has("active"),
          .s1 = has("s1"),
          .e1 = has("e1"),
          .stress = has("sxx") || has("syy") || has("szz"),
          .strain = has("exx") || has("eyy") || has("ezz"),
          .temperature = has("temperature")};
}

bool FieldColumns::suffice_for(const FieldOptions& options) const {
  const FieldLayout has = layout().needed(options);
  return find("volume") && (has.s1 || has.stress) && (has.peeq || has.active || options.elastic) &&
         (has.e1 || has.strain || !options.strain_correction);
}

std::vector<std::string> FieldColumns::unused() const {
  std::vector<std::string> labels;
  for (std::size_t place = 0; place < table_.columns().size(); ++place) {
    if (!is_taken(place)) labels.push_back(table_.columns()[place].label);
  }
  return labels;
}

bool FieldColumns::is_taken(std::size_t place) const {
  return std::ranges::any_of(places_, [&](const auto& entry) { return entry.second == place; });
}

}  // namespace weibullkit
