// What a channel's readings say about its sensor, whatever its name.
#pragma once

#include <optional>
#include <vector>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

/// Two channels of stretch, A and B, against the load.
struct SensorComparison {
  double elastic_ratio = 0;  ///< A's change over B's, from 20% to 50% of the greatest load
  /// That ratio over the same at higher loads, which is free of units. It is well above 1 if A is the
  /// crosshead and B an extensometer, since the machine stretches only while the load rises.
  double softness = 0;
  bool yields = false;  ///< otherwise `softness` is near 1 for any two sensors
};

/// Nothing unless both follow the load. It must be mainly positive.
std::optional<SensorComparison> compare_sensors(const std::vector<double>& a, const std::vector<double>& b,
                                                const std::vector<double>& load);

struct StrainBehaviour {
  double modulus = 0;
  double yield_strain = 0;  ///< Rp0.2 over the modulus; 0 without yield
  /// The rate of strain just after yield over that before it, if the time is known. It is 1 for the channel
  /// that the machine drives, which is the crosshead unless the test is under strain control.
  std::optional<double> speeding_up;
};

/// Nothing if the record has no elastic part.
std::optional<StrainBehaviour> behaviour_of(const Record& record);

}  // namespace weibullkit::tensile
