#include "solvers/field_rows.hpp"

#include <algorithm>
#include <charconv>
#include <set>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

constexpr std::int64_t elements_of_a_part = std::int64_t{1} << 40;

std::size_t position_among(std::vector<std::string>& names, std::string_view name, const char* kind) {
  constexpr std::size_t most = 10'000;
  // Rows come in long runs of one name, mostly the latest.
  const auto found = std::find(names.rbegin(), names.rend(), name);
  if (found != names.rend()) return static_cast<std::size_t>(names.rend() - found - 1);
  if (names.size() == most) fail("there are more than {} {}", most, kind);
  names.emplace_back(name);
  return names.size() - 1;
}

class RowReader {
 public:
  RowReader(TableReader& table, const FieldColumns& columns, const FieldLayout& layout, FieldLabels& labels,
            const FieldRowSink& sink)
      : table_(table),
        labels_(labels),
        sink_(sink),
        element_(columns.find("element")),
        point_(element_ ? columns.find("point") : columns.require("point")),
        active_(columns.find("active")),
        part_(columns.find("instance")),
        stage_(columns.find("stage")),
        frame_(columns.find("frame")),
        peeq_(columns.find("peeq")),
        halves_shears_(layout.strain && !columns.strain_measure().empty()) {
    const auto read = [&](Place place, double& into, bool needed = true) {
      if (!place || !needed) return;
      request_.push_back({*place});
      numbers_.push_back(&into);
    };
    read(columns.find("load"), row_.load, !frame_);
    read(columns.find("volume"), row_.volume);
    read(columns.find("step"), row_.step, !frame_);
    read(peeq_, row_.peeq);
    read(columns.find("s1"), row_.s1, layout.s1);
    read(columns.find("e1"), row_.e1, layout.e1);
    read(columns.find("temperature"), row_.temperature);
    const auto stress = layout.stress ? columns.tensor("s") : FieldColumns::TensorPlaces();
    const auto strain = layout.strain ? columns.tensor("e") : FieldColumns::TensorPlaces();
    for (std::size_t k = 0; k < stress.size(); ++k) {
      read(stress[k], row_.stress[k]);
      read(strain[k], row_.strain[k]);
    }
    if (element_) request_.push_back({*element_, CellKind::whole_number});
    if (point_) request_.push_back({*point_, CellKind::whole_number});
    if (active_) request_.push_back({*active_, CellKind::flag});
    std::set<std::size_t> distinct;
    for (const ColumnRequest& each : request_) distinct.insert(each.column);
    has_shortcut_ = distinct.size() == request_.size() && !part_ && !frame_;
  }
  RowReader(const RowReader&) = delete;
  RowReader& operator=(const RowReader&) = delete;

  void add_row() {
    for (std::size_t k = 0; k < numbers_.size(); ++k) {
      const std::size_t column = request_[k].column;
      // Abaqus has no plastic strain for an elastic material.
      const bool never_yields = frame_ && column == peeq_ && table_.text(column) == "NoValue";
      *numbers_[k] = never_yields ? 0 : table_.number(column);
    }
    if (element_) row_.name.element = label(*element_);
    if (point_) row_.name.point = label(*point_);
    if (active_) row_.active = table_.flag(*active_);
    if (part_) row_.name.element = labels_.in_part(row_.name.element, table_.text(*part_));
    if (frame_) read_frame();
    add(table_.line());
  }

  /// Adds the coming rows for as long as they are plain.
  void add_plain_rows() {
    if (!has_shortcut_) return;
    std::size_t line = table_.next_plain_rows(request_, plain_);
    for (auto value = plain_.begin(); value != plain_.end(); ++line) {
      for (double* into : numbers_) *into = *value++;
      if (element_) row_.name.element = static_cast<std::int64_t>(*value++);
      if (point_) row_.name.point = static_cast<std::int64_t>(*value++);
      if (active_) row_.active = *value++ != 0;
      add(line);
    }
  }

 private:
  using Place = FieldColumns::Place;

  void add(std::size_t line) {
    for (std::size_t k = 3; halves_shears_ && k < row_.strain.size(); ++k) row_.strain[k] /= 2;
    try {
      sink_(row_, stage_now_);
    } catch (const InputError& error) {
      fail("{}:{}: {}", table_.name(), line, error.what());
    }
  }

  std::int64_t label(std::size_t place) {
    const std::int64_t number = labels_.number_of(table_.text(place));
    if (number < 0 && table_.missing(place)) {
      table_.fail(fmt::format("the cell of '{}' is empty", table_.columns()[place].label));
    }
    return number;
  }

  /// "Increment      2: Step Time =   0.5000"
  void read_frame() {
    if (stage_) stage_now_ = labels_.stage_of(table_.text(*stage_));
    const std::string_view text = table_.text(*frame_);
    if (!text.empty() && text == frame_text_) return;
    const std::vector<std::string> words = words_of(text);
    const bool is_increment = words.size() > 2 && words[0] == "increment";
    const auto increment = is_increment ? parse_fortran_number(words[1]) : std::nullopt;
    const auto time = parse_likely_number(trim(text.substr(text.rfind('=') + 1)));
    if (!increment || !time) {
      table_.fail(
          fmt::format("the frame {} is not of the form 'Increment 2: Step Time = 0.5'", excerpt(text)));
    }
    row_.step = *increment;
    row_.load = *time;
    frame_text_ = text;
  }

  TableReader& table_;
  FieldLabels& labels_;
  const FieldRowSink& sink_;
  Place element_;
  Place point_;
  Place active_;
  Place part_;
  Place stage_;
  Place frame_;
  Place peeq_;
  bool halves_shears_;
  FieldRow row_;
  std::size_t stage_now_ = 0;
  std::string frame_text_;
  std::vector<ColumnRequest> request_;  // The columns of `numbers_`, then the element, point and flag.
  std::vector<double*> numbers_;
  bool has_shortcut_ = false;
  std::vector<double> plain_;
};

}  // namespace

std::int64_t FieldLabels::number_of(std::string_view label) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(label.begin(), label.end(), number);
  if (error == std::errc() && end == label.end() && number >= 0) return number;
  return numbers_.try_emplace(std::string(label), -1 - std::ssize(numbers_)).first->second;
}

std::int64_t FieldLabels::in_part(std::int64_t element, std::string_view part) {
  if (element >= elements_of_a_part / 2) fail("the element number {} is too large", element);
  return element + elements_of_a_part * static_cast<std::int64_t>(position_among(parts_, part, "parts"));
}

std::size_t FieldLabels::stage_of(std::string_view name) { return position_among(stages_, name, "steps"); }

std::string FieldLabels::describe(const PointName& name) const {
  const auto text_of = [&](std::int64_t number) {
    for (const auto& [label, own] : numbers_) {
      if (own == number) return label;
    }
    return std::to_string(parts_.empty() ? number : number % elements_of_a_part);
  };
  if (name.element == 0) return "point " + text_of(name.point);
  return fmt::format("element {}, point {}", text_of(name.element), text_of(name.point));
}

void read_field_rows(TableReader& table, const FieldColumns& columns, const FieldLayout& layout,
                     const std::string& region, FieldLabels& labels, const FieldRowSink& sink) {
  RowReader rows(table, columns, layout, labels, sink);
  const bool selects = !region.empty();
  const bool by_part = !columns.find("region") && columns.find("instance");
  const std::size_t place = selects ? columns.require(by_part ? "instance" : "region") : 0;
  const std::string wanted = fold(region);

  constexpr std::size_t regions_worth_listing = 20;
  std::set<std::string> other_regions;
  bool any_row = false;
  while (table.next()) {
    if (selects && fold(table.text(place)) != wanted) {
      if (other_regions.size() < regions_worth_listing) other_regions.insert(excerpt(table.text(place)));
      continue;
    }
    any_row = true;
    rows.add_row();
    if (!selects) rows.add_plain_rows();
  }
  if (selects && !any_row) {
    fail("{}: no row is in the region '{}'. The table has {}", table.name(), region,
         join({other_regions.begin(), other_regions.end()}));
  }
}

}  // namespace weibullkit
