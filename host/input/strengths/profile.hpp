// What a column's name and first cells suggest that it holds.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/table.hpp"
#include "formats/units.hpp"

namespace weibullkit::strengths {

/// From the name. It chooses among columns and words the advice; whether to speak up is judged by the cells.
enum class Hint {
  none,
  value,         ///< strength, life
  likely_value,  ///< stress, time, anything in MPa
  identifier,    ///< specimen number, date
  size,          ///< width, span
  condition,     ///< stress rate, density: measured, but not what is fitted
  group,
  origin,
  count,
  maybe_count,  ///< n, number
};

enum class Sense {
  unknown,
  failed,     ///< 1 marks a failure
  status,     ///< by the custom of survival analysis, 1 marks a failure
  survived,   ///< 1 marks a survivor
  contested,  ///< "censor": programs differ on what 1 means
};

struct Profile {
  std::string label;  ///< quoted, for messages
  Hint hint = Hint::none;
  Sense sense = Sense::unknown;
  std::optional<Dimension> dimension;   ///< of its unit
  std::vector<std::string_view> cells;  ///< one for each row; empty where missing
  std::vector<double> numbers;          ///< likewise; NaN where there is none
  std::size_t filled = 0;
  std::size_t distinct = 0;
  double least = 0, median = 0, most = 0;
  bool named_stress = false;
  bool measured = false;      ///< mostly numbers, perhaps with a unit or a note attached
  bool whole = false;         ///< whole numbers only
  bool running = false;       ///< 1, 2, 3..., perhaps with gaps or fresh starts
  bool flags = false;         ///< mostly marks of failure or survival, or yes and no
  bool says_outcome = false;  ///< has marks such as F and S, whose sense needs no heading
  bool needs_sense = false;   ///< has marks such as 1 and 0, whose sense does
  bool uncomputed = false;    ///< mostly formulas without values
  bool heads_blocks = false;  ///< names each block of rows in its first only; `cells` has them filled in

  bool has_few_kinds() const { return distinct > 1 && 2 * distinct <= filled; }
  /// Whole numbers without a unit, small enough to count specimens.
  bool may_count() const;
  /// `numbers` without the gaps.
  std::vector<double> present_numbers() const;
};

/// The cells point into `rows`.
Profile profile_of(const Column& heading, const std::vector<TitleLine>& rows, std::size_t column);

/// Whether `low` is nowhere above `high`, and somewhere below it.
bool lies_below(const Profile& low, const Profile& high);

}  // namespace weibullkit::strengths
