// Menon's estimate, that of L-moments and the maximum product of spacings, from measured values.
#pragma once

#include "weibull/estimate.hpp"

namespace weibullkit {

/// For what require_meaning allows, and L-moments with a free shape only. Nothing if there is no scatter.
std::optional<PointEstimate> further_estimate(std::span<const LogGroup> groups, core::Family family,
                                              const Given& given);

}  // namespace weibullkit
