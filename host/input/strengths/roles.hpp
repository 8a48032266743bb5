// Deciding which column of a table of specimens holds what.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {

struct Roles {
  Columns values;                             ///< from the left; with intervals, the upper ends
  std::optional<std::size_t> stopped_values;  ///< the survivors' values, in a column of their own
  std::optional<std::size_t> lower, group, origin, count;
  std::optional<std::size_t> status;
  bool yes_is_survivor = false;     ///< the sense of the status column
  std::optional<std::string> word;  ///< that means yes in it, if the user gave one
  /// How many failed: at the row's value beside `survivor_count`, or before it, of the `count` inspected.
  std::optional<std::size_t> failure_count, survivor_count;
  bool several_values = false;      ///< may stand in one row
  bool may_miss_survivors = false;  ///< no option and no column that was read says which there are
  bool value_is_guessed = false;    ///< no option or name says that the column holds strengths or lives

  bool uses(std::size_t column) const;
  bool tells_survivors() const { return status || stopped_values || failure_count; }
};

/// Stops where the table is ambiguous, and warns of what is doubtful.
Roles assign_roles(const Survey& survey);

/// The one column of values among those that `roles` leaves free.
void choose_value_column(const Survey& survey, Roles& roles);
/// All of them, for a list or a wide table.
void choose_value_columns(const Survey& survey, Roles& roles);
/// A first value must not pass for the header, nor a header for the first value.
void check_heading(const Survey& survey, const Roles& roles);
/// Every column that was left out and could change the answer gets a question or a warning.
void check_unread_columns(const Survey& survey, const Roles& roles);
/// Of those among the `unread` columns that part the specimens into kinds, and of groups that are origins.
void warn_of_pooling(const Survey& survey, const Roles& roles, const Columns& unread);
[[noreturn]] void ask_for_sense(const Survey& survey, std::size_t column, std::string_view cause);

/// The columns with no role that pass `test`.
template <class Test>
Columns free_columns(const Survey& survey, const Roles& roles, Test test) {
  Columns found;
  for (std::size_t j = 0; j < survey.width(); ++j) {
    if (test(survey[j]) && !roles.uses(j)) found.push_back(j);
  }
  return found;
}

}  // namespace weibullkit::strengths
