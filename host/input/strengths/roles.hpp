// Which column of a table of specimens holds what.
#pragma once

#include "formats/label_choice.hpp"

namespace weibullkit::strengths {

using Columns = std::vector<std::size_t>;

struct Roles {
  Columns values;                             ///< from the left; with intervals, the upper ends
  Columns groups;                             ///< in the user's order
  std::optional<std::size_t> stopped_values;  ///< the survivors' values, in a column of their own
  std::optional<std::size_t> lower, origin, count, status;
  bool yes_is_survivor = false;  ///< the sense of the status column
  /// The labels that the user listed: those that mean yes in the status column, and the known origins.
  std::optional<LabelChoice> yes_labels, known_origins;
  /// How many failed: at the row's value beside `survivor_count`, or before it, of the `count` inspected.
  std::optional<std::size_t> failure_count, survivor_count;
  bool several_values = false;      ///< may stand in one row
  bool may_miss_survivors = false;  ///< no option and no column that was read says which there are
  bool pools_as_told = false;       ///< the group was given as none

  bool uses(std::size_t column) const;
  bool is_group(std::size_t column) const;
  bool tells_survivors() const { return status || stopped_values || failure_count; }
};

}  // namespace weibullkit::strengths
