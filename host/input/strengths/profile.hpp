// What a column's name and cells suggest that it holds.
#pragma once

#include "formats/units.hpp"
#include "formats/whole_table.hpp"
#include "input/strengths/vocabulary.hpp"

namespace weibullkit::strengths {

struct Profile {
  Profile(const WholeTable& table, const RowList& rows, std::size_t column);

  bool has(Mark mark) const { return ((marks >> static_cast<unsigned>(mark)) & 1U) != 0; }
  bool has_few_kinds() const { return distinct > 1 && 2 * distinct <= filled; }
  /// Whole numbers without a unit, small enough to count specimens.
  bool may_count() const;
  bool holds_origins() const;
  /// `numbers` without the gaps.
  std::vector<double> present_numbers() const;
  /// Whether a cell of this column marks a failure; nothing if it does not tell.
  std::optional<bool> marks_failure(std::string_view cell, bool yes_is_survivor) const;

  std::string label;  ///< quoted, for messages
  Hint hint = Hint::none;
  Sense sense = Sense::unknown;
  std::optional<Dimension> dimension;   ///< of its unit
  std::vector<std::string_view> cells;  ///< empty where missing
  std::vector<double> numbers;          ///< NaN where there is none
  std::size_t filled = 0;
  std::size_t distinct = 0;
  double least = 0, median = 0, most = 0;
  unsigned marks = 0;           ///< a bit for each Mark that occurs
  bool measured = false;        ///< mostly numbers, perhaps with a unit or a note attached
  bool durations = false;       ///< measured, and written as 310:30:00
  bool whole = false;           ///< whole numbers only
  bool running = false;         ///< 1, 2, 3..., perhaps with gaps or fresh starts
  bool names_each_row = false;  ///< as specimen numbers and names do
  bool numbered = false;        ///< most cells hold a digit
  bool shuffled = false;        ///< the first label comes back after others
  bool flags = false;           ///< mostly marks of failure or survival, or yes and no
  bool says_outcome = false;    ///< has marks such as F and S, whose sense needs no heading
  bool needs_sense = false;     ///< has marks such as 1 and 0, whose sense does
  bool uncomputed = false;      ///< mostly formulas without values

 private:
  void judge_numbers(bool numeric);
  void judge_marks();
};

/// Whether `low` is nowhere above `high`, and somewhere below it. An upper end of -1 is an open one.
bool lies_below(const Profile& low, const Profile& high);

}  // namespace weibullkit::strengths
