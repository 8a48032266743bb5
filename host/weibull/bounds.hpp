// Confidence bounds, however they were found.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "support/fail.hpp"

namespace weibullkit {

inline constexpr std::size_t max_groups_with_bands = 24;
inline constexpr std::array band_probabilities = {0.001, 0.005, 0.02, 0.05, 0.12, 0.25,
                                                  0.4,   0.55,  0.7,  0.85, 0.96, 0.999};

/// The inverse of weibull_ordinate().
inline double probability_of_ordinate(double y) { return -std::expm1(-std::exp(y)); }

/// Evenly spaced on a Weibull plot.
inline std::vector<double> curve_probabilities() {
  std::vector<double> probabilities;
  for (int eighths = -80; eighths <= 19; ++eighths)
    probabilities.push_back(probability_of_ordinate(eighths / 8.0));
  return probabilities;
}

struct Range {
  double low = NAN;
  double high = NAN;
};

struct BoundsRequest {
  double confidence = 0.9;
  std::vector<double> failure_probabilities;
};

struct Bounds {
  Range shape;
  double unbiased_shape = NAN;
  /// For each group, on the scale of its logarithms: the scale, then the value at each failure probability.
  std::vector<std::vector<Range>> values;
  std::uint64_t replicates = 0;
  std::uint64_t failed_replicates = 0;
};

inline void validate_confidence(double confidence) {
  if (!(confidence >= 0.01 && confidence <= 0.9999))
    fail("the confidence must be from 0.01 to 0.9999; got {}", confidence);
}

inline void validate_failure_probability(double probability) {
  if (!(probability > 0 && probability < 1))
    fail("a failure probability must lie between 0 and 1; got {}", probability);
}

}  // namespace weibullkit
