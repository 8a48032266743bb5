// Groups in which no specimen failed. They say nothing of the shape, and bound their scale only from below.
#pragma once

#include <optional>

#include "weibullkit/fit.hpp"

namespace weibullkit {

/// Nothing unless the sample has both such groups and failures.
std::optional<Sample> without_unbroken_groups(const Sample& sample);

/// Puts them back into the fit of the others, each in its place.
void add_unbroken_groups(FitResult& result, const Sample& sample, const FitOptions& options);

/// Gives a group with a table its bounds, which hold for every shape in the interval of `shape`, if it has
/// one.
void bound_unbroken_group(GroupFit& group, const Bounded& shape, const FitOptions& options);

}  // namespace weibullkit
