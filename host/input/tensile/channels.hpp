// Which columns of an export hold the force, the strain and the crosshead's travel.
#pragma once

#include <optional>

#include "formats/units.hpp"
#include "input/tensile/tensile.hpp"

namespace weibullkit::tensile {

struct Channel {
  std::size_t column = 0;
  std::string unit_name;
  Unit unit;
};

/// A force or a stress. Where the file has both, the force is taken if `has_area`.
Channel find_force(const TableReader& table, const TensileFileOptions& options, bool has_area);
/// A strain or a length. An extensometer is preferred to the crosshead.
Channel find_strain(const TableReader& table, const TensileFileOptions& options, std::size_t force_column);
std::optional<std::size_t> find_travel(const TableReader& table, std::size_t strain_column);
bool is_crosshead(const Column& column);

}  // namespace weibullkit::tensile
