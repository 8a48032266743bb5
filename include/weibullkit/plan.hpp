// How many specimens give a wanted precision, or reveal that the law is not Weibull's. See docs/plan.md.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/backend.hpp"
#include "weibullkit/common.hpp"
#include "weibullkit/truth.hpp"

namespace weibullkit {

struct PlanOptions {
  double within = 0.2;  ///< The wanted relative error.
  double confidence = 0.9;
  /// Plan for the strength at this failure probability; without it, for the shape after unbiasing.
  std::optional<double> failure_probability;
  std::optional<double> shape;  ///< The expected one. With a truth it is 10 by default.
  bool shape_known = false;
  std::string method = "mle";
  std::uint64_t groups = 1;
  double censored = 0;
  std::optional<std::uint64_t> replicates;
  std::uint64_t seed = default_seed;
  BackendOptions backend;
  Progress progress;
  Truth truth;
  /// Instead of a precision: the wanted probability that the Anderson–Darling test at 5% detects the truth.
  std::optional<double> power;
};

/// With n specimens, the estimate is within `error` of the truth with the wanted confidence. A plan for a
/// power has that instead, and its `error` is NaN.
struct PlanTrial {
  std::uint64_t n = 0;
  double error = 0;
  double standard_error = 0;  ///< Of the error, or of the power.
  std::uint64_t replicates = 0;
  double power = std::numeric_limits<double>::quiet_NaN();
};

struct PlanResult {
  std::uint64_t n = 0;            ///< In each group.
  double n_standard_error = 0;    ///< From the Monte Carlo noise.
  std::vector<PlanTrial> trials;  ///< By rising n.
  BackendInfo backend;
  std::vector<std::string> warnings;
};

/// NoEstimate if even the largest sample that can be simulated falls short.
WEIBULLKIT_API PlanResult plan(const PlanOptions& options);

}  // namespace weibullkit
