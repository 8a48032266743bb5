// Which columns of an export hold the force, the strain and the crosshead's travel. Their behaviour counts
// before their names.
#pragma once

#include <optional>

#include "input/tensile/recording.hpp"

namespace weibullkit::tensile {

struct Channel {
  const Signal* signal = nullptr;
  std::string unit_name;  ///< empty if the file gives none, and the column's name gives its dimension
  Unit unit;

  std::string label() const;
};

/// A force or a stress. Where the file has both, the force is taken if `has_area`.
Channel find_force(const Recording& recording, const TensileFileOptions& options, bool has_area);
/// The engineering stress beside a force, if there is just one.
const Signal* find_stress_beside(const Recording& recording);
const Signal* find_time(const Recording& recording);

struct StrainChannels {
  Channel strain;
  const Signal* travel = nullptr;  ///< the crosshead, if that is another column
  bool stiffer_than_travel = false;
  bool follows_travel = false;  ///< it is the same signal, but for a factor
};

/// A strain or a length, an extensometer's if there is one. `load` is mainly positive, and `sign` says
/// whether it is in the file.
StrainChannels find_strain(const Recording& recording, const TensileFileOptions& options,
                           const Channel& force, const std::vector<double>& load, double sign);

/// Whether the record's strain includes the stretch of the machine. May add a warning that says why.
bool is_crosshead_travel(const StrainChannels& channels, const TensileRecord& record,
                         std::vector<std::string>& warnings);

bool holds_true_values(const Channel& channel);
bool holds_engineering_values(const Channel& channel);
bool is_compressive(const Channel& channel);

}  // namespace weibullkit::tensile
