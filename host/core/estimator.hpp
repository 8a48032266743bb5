// What names an estimator.
#pragma once

#include <cstdint>

namespace weibullkit::core {

enum class Family : std::int32_t { likelihood, moments, y_on_x, x_on_y };
enum class Position : std::int32_t { mean, hazen, median, blom };
enum class Weighting : std::int32_t { none, bergman, faucher_tyson };

struct Estimator {
  Family family = Family::likelihood;
  Position position = Position::mean;  // For the regressions only, as is the weighting.
  Weighting weighting = Weighting::none;

  bool operator==(const Estimator&) const = default;
};

/// Which parameter is given rather than estimated.
enum class Fixed : std::int32_t { none, shape, scale };

/// What a run gives instead of the sampling model's usual outputs.
enum class Variant : std::int32_t {
  none,
  value_errors,  // The pivots are divided by the shape ratio, leaving m·ln(estimated ÷ true value).
  goodness,      // The likelihood's shape ratio is replaced by its Anderson–Darling statistic.
};

}  // namespace weibullkit::core
