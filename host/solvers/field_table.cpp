#include "solvers/field_table.hpp"

#include <algorithm>
#include <charconv>
#include <set>
#include <unordered_map>

#include "beremin/field_builder.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

using Place = std::optional<std::size_t>;
using TensorPlaces = std::array<Place, 6>;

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

class ColumnFinder {
 public:
  ColumnFinder(const TableReader& table, const FieldTableOptions& options) : table_(table) {
    for (const auto& [role, name] : options.columns) {
      if (name != "none") places_[role] = table.require(name);
    }
    for (const std::vector<std::string>& names : known_columns()) {
      if (options.columns.contains(names.front())) continue;
      for (const std::string& name : names) {
        const Place place = table.find(name);
        if (place && !is_taken(*place)) places_.try_emplace(names.front(), *place);
      }
    }
  }

  Place find(const std::string& role) const {
    const auto found = places_.find(role);
    return found == places_.end() ? Place() : found->second;
  }

  std::size_t require(const std::string& role) const {
    if (const Place place = find(role)) return *place;
    std::vector<std::string> labels;
    for (const Column& column : table_.columns()) labels.push_back(column.label);
    fail(
        "{}: there is no column '{}' among {}. If it has another name, say so: fields = {{ file = \"...\", "
        "columns = {{ {} = \"NAME\" }} }}",
        table_.name(), role, excerpt(join(labels)), role);
  }

  /// None or all of the components; a plane or axisymmetric model may leave out both xz and yz.
  TensorPlaces tensor(const std::string& letter) const {
    const std::array<std::string, 6> roles = {letter + "xx", letter + "yy", letter + "zz",
                                              letter + "xy", letter + "xz", letter + "yz"};
    TensorPlaces places;
    const std::size_t needed = find(roles[4]) || find(roles[5]) ? 6 : 4;
    for (std::size_t k = 0; k < needed; ++k) places[k] = require(roles[k]);
    return places;
  }

  std::vector<std::string> unknown() const {
    std::vector<std::string> labels;
    for (std::size_t place = 0; place < table_.columns().size(); ++place) {
      if (!is_taken(place)) labels.push_back(table_.columns()[place].label);
    }
    return labels;
  }

 private:
  bool is_taken(std::size_t place) const {
    return std::ranges::any_of(places_, [&](const auto& entry) { return entry.second == place; });
  }

  const TableReader& table_;
  std::map<std::string, std::size_t> places_;
};

FieldLayout layout_of(const ColumnFinder& columns) {
  const auto has = [&](const char* role) { return columns.find(role).has_value(); };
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

/// Turns the table's rows into FieldRows.
class RowReader {
 public:
  RowReader(TableReader& table, const ColumnFinder& columns, const FieldLayout& layout)
      : table_(table),
        element_(columns.find("element")),
        point_(element_ ? columns.find("point") : columns.require("point")),
        active_(columns.find("active")) {
    const auto read = [&](Place place, double& into, bool needed = true) {
      if (!place || !needed) return;
      request_.push_back({*place});
      numbers_.push_back(&into);
    };
    read(columns.require("load"), row_.load);
    read(columns.require("volume"), row_.volume);
    read(columns.find("step"), row_.step);
    read(columns.find("peeq"), row_.peeq);
    read(columns.find("s1"), row_.s1, layout.s1);
    read(columns.find("e1"), row_.e1, layout.e1);
    read(columns.find("temperature"), row_.temperature);
    const TensorPlaces stress = layout.stress ? columns.tensor("s") : TensorPlaces();
    const TensorPlaces strain = layout.strain ? columns.tensor("e") : TensorPlaces();
    for (std::size_t k = 0; k < stress.size(); ++k) {
      read(stress[k], row_.stress[k]);
      read(strain[k], row_.strain[k]);
    }
    if (element_) request_.push_back({*element_, CellKind::whole_number});
    if (point_) request_.push_back({*point_, CellKind::whole_number});
    if (active_) request_.push_back({*active_, CellKind::flag});
    std::set<std::size_t> distinct;
    for (const ColumnRequest& each : request_) distinct.insert(each.column);
    has_shortcut_ = distinct.size() == request_.size();
  }
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;

  void add_row(FieldBuilder& builder) {
    for (std::size_t k = 0; k < numbers_.size(); ++k) *numbers_[k] = table_.number(request_[k].column);
    if (element_) row_.name.element = label(*element_);
    if (point_) row_.name.point = label(*point_);
    if (active_) row_.active = table_.flag(*active_);
    add(builder, table_.line());
  }

  /// Adds the coming rows for as long as they are plain.
  void add_plain_rows(FieldBuilder& builder) {
    if (!has_shortcut_) return;
    std::size_t line = table_.next_plain_rows(request_, plain_);
    for (auto value = plain_.begin(); value != plain_.end(); ++line) {
      for (double* into : numbers_) *into = *value++;
      if (element_) row_.name.element = static_cast<std::int64_t>(*value++);
      if (point_) row_.name.point = static_cast<std::int64_t>(*value++);
      if (active_) row_.active = *value++ != 0;
      add(builder, line);
    }
  }

 private:
  void add(FieldBuilder& builder, std::size_t line) const {
    try {
      builder.add(row_);
    } catch (const InputError& error) {
      fail("{}:{}: {}", table_.name(), line, error.what());
    }
  }

  /// A whole number stands for itself; any other label, such as M12, gets a negative number.
  std::int64_t label(std::size_t place) {
    const std::string_view text = table_.text(place);
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error == std::errc() && end == text.end() && number >= 0) return number;
    if (table_.missing(place)) {
      table_.fail(fmt::format("the cell of '{}' is empty", table_.columns()[place].label));
    }
    return labels_.try_emplace(std::string(text), -1 - std::ssize(labels_)).first->second;
  }

  TableReader& table_;
  Place element_;
  Place point_;
  Place active_;
  FieldRow row_;
  std::vector<ColumnRequest> request_;  // The columns of `numbers_`, then the three above.
  std::vector<double*> numbers_;
  bool has_shortcut_ = false;
  std::vector<double> plain_;
  std::unordered_map<std::string, std::int64_t> labels_;
};

}  // namespace

std::vector<std::string> field_column_names() {
  std::vector<std::string> names;
  for (const std::vector<std::string>& column : known_columns()) names.push_back(column.front());
  return names;
}

ReadFields read_field_table(TableReader& table, const FieldTableOptions& options) {
  const ColumnFinder columns(table, options);
  const FieldLayout layout = layout_of(columns).needed(options.fields);
  RowReader rows(table, columns, layout);
  FieldBuilder builder(table.name(), layout, options.fields);
  const bool selects = !options.region.empty();
  const std::size_t region = selects ? columns.require("region") : 0;
  const std::string wanted = fold(options.region);

  constexpr std::size_t regions_worth_listing = 20;
  std::set<std::string> other_regions;
  bool any_row = false;
  while (table.next()) {
    if (selects && fold(table.text(region)) != wanted) {
      if (other_regions.size() < regions_worth_listing) other_regions.insert(excerpt(table.text(region)));
      continue;
    }
    any_row = true;
    rows.add_row(builder);
    if (!selects) rows.add_plain_rows(builder);
  }
  if (selects && !any_row) {
    fail("{}: no row is in the region '{}'. The table has {}", table.name(), options.region,
         join({other_regions.begin(), other_regions.end()}));
  }
  return {std::move(builder).finish(table.warnings()), columns.unknown()};
}

}  // namespace weibullkit
