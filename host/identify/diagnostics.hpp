// How far to trust where a search ended: standard errors, and warnings that an engineer can act on.
#pragma once

#include "identify/search.hpp"

namespace weibullkit {

/// Whether its standard error is a large part of its value.
bool is_poorly_determined(const IdentifiedParameter& parameter);

/// Completes `result`, which already holds the values, the curves and the reason for stopping. A search that
/// claimed to converge away from any minimum becomes "stalled".
void diagnose(const Objective& objective, const SearchOutcome& outcome, const Progress& progress,
              IdentifyResult& result);

}  // namespace weibullkit
