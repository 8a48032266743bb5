// What a channel's readings say about its sensor, whatever its name.
#pragma once

#include <optional>
#include <vector>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

struct StrainBehaviour {
  double modulus = 0;
  double yield_strain = 0;  ///< Rp0.2 over the modulus; 0 without yield
  /// The rate of strain just after yield over that before it, if the time is known. It is 1 for the channel
  /// that the machine drives, which is the crosshead unless the test is under strain control.
  std::optional<double> speeding_up;
  bool ends_early = false;      ///< as an extensometer may, and the crosshead does not
  std::vector<double> plastic;  ///< the plastic strain of each row until necking; NaN where it is unknown
};

/// Nothing if the record has no elastic part.
std::optional<StrainBehaviour> behaviour_of(const Record& record);

/// How much more `a` moves than `b` while the specimen is elastic, over the same while it flows. This is free
/// of units. It is well above 1 if `a` is the crosshead and `b` an extensometer, since the machine stretches
/// only while the load rises. Nothing unless both show the specimen flowing.
std::optional<double> softness_of(const StrainBehaviour& a, const StrainBehaviour& b);

}  // namespace weibullkit::tensile
