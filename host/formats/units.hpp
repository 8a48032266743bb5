// The units that laboratories write in their files.
#pragma once

#include <optional>
#include <string_view>

namespace weibullkit {

enum class Dimension { force, stress, length, area, strain, time, other };

struct Unit {
  Dimension dimension = Dimension::other;
  double factor = 1;  ///< to N, MPa, mm, mm², 1 or s
};

/// "kN", "(N/mm²)", "[%]"...; nothing if it is not known.
std::optional<Unit> find_unit(std::string_view text);

/// False if either is not known.
bool are_different_units(std::string_view first, std::string_view second);

/// `text` without the brackets around it, if it has any.
std::string_view without_brackets(std::string_view text);

struct NameAndUnit {
  std::string_view name;
  std::string_view unit;
};

/// Splits "Force (kN)", "Force [kN]", "Force / kN", "Force in kN", "Force, kN" or "force_kN".
/// "Force (kN) Trial 2" has a unit too, and is its own name.
NameAndUnit split_unit(std::string_view label);

}  // namespace weibullkit
