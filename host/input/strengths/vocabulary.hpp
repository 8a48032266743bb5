// What the words in a table of specimens may mean. All the word lists are behind this header.
#pragma once

#include <cstdint>
#include <string_view>

#include "formats/table.hpp"

namespace weibullkit::strengths {

/// What a column's name says that it holds.
enum class Hint {
  none,
  value,         ///< strength, life
  likely_value,  ///< stress, time, anything in MPa
  identifier,    ///< specimen number
  date,
  remark,     ///< comment, operator, machine
  size,       ///< width, span
  condition,  ///< stress rate, density: measured, but not what is fitted
  group,
  origin,
  count,
  maybe_count,  ///< n, number
};

/// What a column's name says that 1 or yes means in it.
enum class Sense {
  unknown,
  failed,
  status,  ///< a failure, by the custom of survival analysis
  survived,
  contested,  ///< "censor": programs differ
};

/// F is "failed" beside S, but "false" beside T; S is "suspended" beside F, but "sí" beside N. "In service"
/// is a survivor only beside a word for failure.
enum class Mark : std::uint8_t { unknown, yes, no, failure, survivor, in_service, f, t, s, n };

Hint hint_of(const Column& column);
Sense sense_of(const Column& column);
Mark mark_of(std::string_view cell);

bool names_stress(std::string_view name);
/// Whether a label, such as "Suspended", says that the specimen did not break. A letter is not enough.
bool names_survivor(std::string_view cell);
/// The same for a part of a note, such as "runout at 1e7".
bool mentions_survival(std::string_view cell);
bool mentions_ductile_failure(std::string_view cell);
bool mentions_invalid_test(std::string_view cell);
bool names_origin(std::string_view cell);
bool offers_alternatives(std::string_view cell);
bool names_unknown_origin(std::string_view cell);

}  // namespace weibullkit::strengths
