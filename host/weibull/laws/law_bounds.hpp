// Likelihood-ratio intervals whose limits come from a simulation of the user's own experiment.
//
// Holding a quantity at z costs some log-likelihood; r(z) is the root of twice that, signed as estimate - z.
// In large samples r at the true value is standard normal. Here its quantiles are simulated under the fitted
// law instead, and the interval holds each z whose r lies between them.
#pragma once

#include "weibull/laws/quantities.hpp"
#include "weibull/simulations.hpp"

namespace weibullkit {

/// With more, the normal law is accurate, and the simulation is run only on request.
inline constexpr std::uint64_t max_calibrated_failures = 2000;

/// The limits of r.
struct RootLimits {
  double low = 0;
  double high = 0;

  RootLimits at_least(const RootLimits& other) const;
};

struct RootCalibration {
  std::vector<RootLimits> limits;  // For each quantity.
  std::uint64_t replicates = 0;    // 0 if they are the normal law's.
  double failed_share = 0;         // Of the replicates, for the quantity with the most.
};

RootLimits normal_limits(double confidence);

/// Simulates unless the options say otherwise, or the sample is so large that it is slow and needless.
RootCalibration calibrate_limits(const LawSample& sample, const FailureLaw& law,
                                 const std::vector<LawQuantity>& quantities, const FitOptions& options,
                                 Simulations& simulations);

Bounded bounded_by(MeasuredLaw& measured, const FailureLaw& law, const LawQuantity& quantity,
                   const RootLimits& limits);

}  // namespace weibullkit
