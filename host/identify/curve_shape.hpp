// Behaviour in a measured curve that no law of isotropic hardening can follow.
#pragma once

#include <optional>

#include "identify/least_squares.hpp"

namespace weibullkit {

/// In the order of the test.
struct StressStrain {
  Vector strain;
  Vector stress;
  Vector fitted;
  double noise = 0;  ///< The scatter of one stress.
};

/// The number of points before the stress collapses for good, though the strain does not go back.
std::size_t points_before_fracture(const StressStrain& curve);

struct Fall {
  double peak_strain = 0;
  bool is_missed = false;  ///< By the fitted law, and by more than a drift of the signal explains.
};

/// Whether the stress goes on falling after its peak while the unbroken specimen is pulled further.
std::optional<Fall> fall_after_peak(const StressStrain& curve);

/// The number of points up to the first reversal, if a reversed loading makes the metal flow well below the
/// stress that it bore before, as kinematic hardening does.
std::optional<std::size_t> points_before_kinematic_loops(const StressStrain& curve);

}  // namespace weibullkit
