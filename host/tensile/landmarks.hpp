// The yield points and the onset of necking, on a curve without toe or offset.
#pragma once

#include <optional>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

struct YieldDrop {
  std::size_t top = 0;        ///< the upper yield point
  std::size_t below = 0;      ///< the first point clearly under it
  std::size_t hardening = 0;  ///< the first point clearly above the lower yield stress
};

/// The first fall of the stress while the strain goes on, if hardening follows it.
std::optional<YieldDrop> find_yield_drop(const Curve& curve, double modulus);

/// The least stress between the upper yield point and hardening.
double find_lower_yield(const Curve& curve, const YieldDrop& drop);

/// The strain at the top of the curve from point `from` on, which noise may move away from the greatest
/// stress.
double find_necking_strain(const Curve& curve, std::size_t from);

}  // namespace weibullkit::tensile
