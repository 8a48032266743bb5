// Each law's estimate by maximum likelihood. All throw NoEstimate, with the reason, if there is none.
#pragma once

#include <optional>

#include "weibull/laws/law.hpp"

namespace weibullkit {

/// One shape, and a scale for each group.
FailureLaw estimate_weibull(const LawSample& sample, std::optional<double> shape = {},
                            std::optional<double> scale = {});

// The others start from `plain`, the Weibull law of the same sample.

/// The highest local maximum with a shape above 1. A fixed shape stays fixed.
FailureLaw estimate_threshold(const LawSample& sample, const FailureLaw& plain);
/// One population for each of the sample's origins.
FailureLaw estimate_origins(const LawSample& sample, const FailureLaw& plain);
/// Two populations that the specimens do not tell apart: a mixture by rising scale, or competing ones by
/// rising shape.
FailureLaw estimate_hidden_populations(core::LawKind kind, const LawSample& sample, const FailureLaw& plain);
/// The normal or the lognormal law.
FailureLaw estimate_gaussian(core::LawKind kind, const LawSample& sample, const FailureLaw& plain);

/// A parameter's start, as core::StartColumn describes it.
struct StartTerm {
  double offset = 0;
  double factor = 0;
  int source = 0;
};
using LawStart = std::vector<StartTerm>;

/// A law before it is fitted, and starts for it in terms of the plain Weibull law's parameters, which serve
/// measured and simulated samples alike.
struct RivalLaw {
  FailureLaw law;
  std::vector<LawStart> starts;
};
RivalLaw rival_law(core::LawKind kind, const LawSample& sample, const FailureLaw& plain);

}  // namespace weibullkit
