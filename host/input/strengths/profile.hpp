// What a column's name and first cells suggest that it holds.
#pragma once

#include <string>
#include <vector>

#include "formats/table.hpp"

namespace weibullkit::strengths {

enum class Hint {
  none,
  value,         ///< strength, life
  likely_value,  ///< stress, time, anything in MPa
  identifier,    ///< specimen number, date
  condition,     ///< width, stress rate: measured, but not what is fitted
  group,
  count,
  maybe_count,  ///< n, number
  unit,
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
  std::size_t filled = 0;
  std::size_t distinct = 0;
  bool measured = false;      ///< mostly numbers, perhaps with a unit or a note attached
  bool whole = false;         ///< whole numbers only
  bool running = false;       ///< 1, 2, 3..., perhaps with gaps or fresh starts
  bool flags = false;         ///< mostly marks of failure or survival, or yes and no
  bool says_outcome = false;  ///< has marks such as F and S, whose sense needs no heading
  double median = 0;
};

Profile profile_of(const TableReader& table, std::size_t column);

/// Whether what was taken for the column's name is more likely its first value, with a slip or a note in it.
bool header_is_a_faulty_value(const TableReader& table, std::size_t column, const Profile& profile);

}  // namespace weibullkit::strengths
