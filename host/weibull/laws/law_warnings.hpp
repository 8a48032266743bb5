// What a reader must know before quoting a threshold or several populations.
#pragma once

#include "weibull/laws/law_sample.hpp"

namespace weibullkit {

/// `failed_share` of the simulated samples had no estimate.
std::vector<std::string> law_warnings(const FitResult& result, const LawSample& sample, double failed_share);

}  // namespace weibullkit
