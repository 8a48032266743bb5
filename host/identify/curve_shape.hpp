// Behaviour in a measured curve that no law of isotropic hardening can follow.
#pragma once

#include <optional>

#include "identify/least_squares.hpp"

namespace weibullkit {

/// In the order of the test.
struct StressStrain {
  Vector strain;
  Vector stress;
  double noise = 0;  ///< The scatter of one stress.
};

/// The strain at the peak, if the stress goes on falling after it while the specimen is pulled further.
std::optional<double> strain_at_necking(const StressStrain& curve);

/// The number of points up to the first reversal, if a reversed loading makes the metal flow well below the
/// stress that it bore before, as kinematic hardening does.
std::optional<std::size_t> points_before_kinematic_loops(const StressStrain& curve);

}  // namespace weibullkit
