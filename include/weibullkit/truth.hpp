// How the simulated strengths of a study or a plan depart from a plain Weibull law.
#pragma once

#include <optional>
#include <vector>

namespace weibullkit {

/// A strength x is drawn from the Weibull law of scale 1. What is given here then acts on it, in this order.
struct Truth {
  /// Empty, or the shape and the scale of a second population of flaws. The weaker flaw breaks the specimen.
  std::vector<double> second;
  /// Instead, a specimen belongs to the second population with this probability.
  std::optional<double> second_share;
  std::optional<double> threshold;   ///< x + threshold
  std::optional<double> noise;       ///< x · exp(noise · Z), with Z standard normal
  std::optional<double> resolution;  ///< x is rounded to a multiple of this, at least one.
  std::optional<double> stop_at;     ///< A stronger specimen survives at this load.

  /// Whether anything is given.
  bool given() const {
    return !second.empty() || second_share || threshold || noise || resolution || stop_at;
  }
};

}  // namespace weibullkit
