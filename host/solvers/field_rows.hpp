// Turns the rows of a table into FieldRows.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "solvers/field_columns.hpp"

namespace weibullkit {

/// Numbers for the names in the tables of one model.
class FieldLabels {
 public:
  /// A whole number stands for itself; any other label, such as M12, gets a negative number.
  std::int64_t number_of(std::string_view label);
  /// Abaqus numbers the elements of each part from 1.
  std::int64_t in_part(std::int64_t element, std::string_view part);
  /// The position of a step of Abaqus, in order of first appearance.
  std::size_t stage_of(std::string_view name);
  /// "element M12, point 3"
  std::string describe(const PointName& name) const;

 private:
  std::unordered_map<std::string, std::int64_t> numbers_;
  std::vector<std::string> parts_;
  std::vector<std::string> stages_;
};

/// With frames, the row's `step` is the increment and its `load` the time within the step `stage` of Abaqus.
using FieldRowSink = std::function<void(const FieldRow& row, std::size_t stage)>;

/// Gives `sink` the members that `layout` names, and the load and volume if there are such columns.
/// Only the rows of `region` are taken, if that is not empty. An error of the sink gets the line.
void read_field_rows(TableReader& table, const FieldColumns& columns, const FieldLayout& layout,
                     const std::string& region, FieldLabels& labels, const FieldRowSink& sink);

}  // namespace weibullkit
