// Numbers as programs and people write them, whatever the locale.
#pragma once

#include <optional>
#include <string_view>

namespace weibullkit {

/// A finite number that fills `text`, with a decimal point: 12, +1.5e3, and Fortran's 1.5D+03 and 1.5-103.
std::optional<double> parse_fortran_number(std::string_view text);

/// A finite number that fills `text`, with `decimal` ('.' or ',') as its decimal mark and an optional E or D
/// exponent. The other mark, spaces or apostrophes may separate thousands, in groups of three.
std::optional<double> parse_number(std::string_view text, char decimal);

/// Takes the last point or comma as the decimal mark, if it can be. For labels and guesses, not for data.
std::optional<double> parse_likely_number(std::string_view text);

/// The hours in a duration such as 310:30:00 or 0:04:12.5.
std::optional<double> parse_hours(std::string_view text);

/// Whether `text` is a number with either decimal mark.
bool is_number(std::string_view text);

}  // namespace weibullkit
