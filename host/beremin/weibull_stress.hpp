// The Weibull stress of one specimen type along its loading, for any shape.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "beremin/power_sum.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// A place along the loading: `fraction` of the way from `step` to the next.
struct LoadPosition {
  std::size_t step = 0;
  double fraction = 0;

  auto operator<=>(const LoadPosition&) const = default;
};

/// The value at `position` of a quantity that is linear between the steps.
double value_at(std::span<const double> values, const LoadPosition& position);

/// Every place at which such a quantity equals `target`, in order.
std::vector<LoadPosition> positions_of(std::span<const double> values, double target);

class WeibullStress {
 public:
  /// What a stress is multiplied by before the history is kept, given the step and the point's temperature.
  using Weight = std::function<double(std::size_t step, double temperature)>;

  WeibullStress(const Campaign& campaign, const Specimen& specimen, double max_shape,
                const Weight& weight = {});

  std::size_t steps() const { return sums_.size(); }
  /// ln sigma_w: minus infinity before any yielding.
  double log_at(std::size_t step, double shape) const;
  /// At every step.
  std::vector<double> curve(double shape) const;

 private:
  std::vector<PowerSum> sums_;
  double log_factor_;
};

/// 1 - exp(-(stress / scale)^shape)
double failure_probability(double stress, double shape, double scale);

}  // namespace weibullkit
