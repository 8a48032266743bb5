// Cutting a line into cells, and telling what a cell holds.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/table/rows.hpp"

namespace weibullkit::tables {

/// A line feed, which no line holds, if the separator is not one character.
char character_of(Separator separator);

/// Fills the cells of `row`, which may point into `line`. False if a quote is left open.
bool split_line(std::string_view line, Separator separator, Row& row);

/// Empty, or a mark such as - or NA.
bool is_missing(std::string_view cell);

/// Begins as a number does, perhaps after a sign such as > or ~: "412", ">500", "4l2", "512*".
bool starts_like_number(std::string_view cell);

/// 2025-03-10 or 10.3.25, perhaps with a time, or a workbook's date.
bool is_date(std::string_view cell);

/// A number, perhaps followed by a unit or a mark, or a formula for one; but not a date or a code such as
/// 12-B.
bool is_measurement(std::string_view cell);

/// A workbook's formula that sums up its column is given as this, then the formula. One that was never
/// computed is given as it was typed, from its "=".
inline constexpr std::string_view total_mark = "total =";

/// A number that is only a bound: "700+" and ">700" are above it, "<700" is below.
struct Bound {
  std::string_view number;
  bool above = false;
};
std::optional<Bound> parse_bound(std::string_view cell);

/// 1/0, yes/no or true/false.
std::optional<bool> parse_yes_no(std::string_view cell);

/// The letters of a cell, in lower case: what "Specimen 12" and "specimen 13" share.
std::string letters_of(std::string_view cell);

/// Whether the row is a line drawn with dashes or the like.
bool is_rule(const Row& row);

}  // namespace weibullkit::tables
