#include "weibull/laws/quantities.hpp"

#include <algorithm>
#include <utility>

#include "engine/estimators.hpp"
#include "weibull/bounds.hpp"
#include "weibull/prepared_sample.hpp"

namespace weibullkit {
namespace {

/// One population's line passes through (log_x, y).
core::LawConstraint line_through(const FailureLaw& law, int level, double log_x, double y) {
  core::LawConstraint held = holding(level, y);
  held.one = law.layout.slope_of(level);
  held.factor_one = log_x - law.limits[level].centre;
  return held;
}

/// The whole law does.
core::LawConstraint curve_through(const FailureLaw& law, int group, double log_x, double y) {
  if (law.layout.kind == core::LawKind::weibull) return line_through(law, group, log_x, y);
  const int last = core::has_populations(law.layout.kind) ? law.layout.levels : group + 1;
  return {.first = group, .last = last, .group = group, .log_x = log_x, .target = y};
}

}  // namespace

LawQuantity LawQuantities::shape(int level) const {
  const double estimate = std::log(law_.shape(level));
  LawQuantity quantity{.estimate = estimate,
                       .held =
                           [&law = law_, level](double z) {
                             core::LawConstraint held = holding(law.layout.slope_of(level), std::exp(z));
                             if (law.layout.kind != core::LawKind::threshold) return held;
                             held.one = law.layout.extra();
                             held.factor_one = -std::exchange(held.target, 0);
                             return held;
                           },
                       .reported = [](double z) { return std::exp(z); },
                       .least = estimate - 10,
                       .most = estimate + 6};
  if (law_.layout.kind == core::LawKind::threshold && estimate > 0) quantity.least = 0, quantity.at_least = 1;
  return quantity;
}

LawQuantity LawQuantities::log_value(double estimate, int level,
                                     std::function<core::LawConstraint(double)> held) const {
  const double unit = 1 / law_.theta[law_.layout.slope_of(level)];
  const double reach = std::min(std::max(1000 * unit, 20.0), 300.0);
  return {.estimate = estimate,
          .unit = unit,
          .held = std::move(held),
          .sense = -1,
          .reported =
              [log_reference = std::log(sample_.reference)](double z) {
                const double value = std::exp(z + log_reference);
                return std::isnormal(value) ? value : NAN;
              },
          .least = estimate - reach,
          .most = estimate + reach};
}

LawQuantity LawQuantities::scale(int level) const {
  return log_value(law_.log_scale(level), level, [&law = law_, level](double z) {
    if (!core::has_threshold(law.layout.kind)) return line_through(law, level, z, 0);
    core::LawConstraint held = curve_through(law, level, z, 0);
    held.from_threshold = 1;
    return held;
  });
}

LawQuantity LawQuantities::threshold() const {
  double smallest = HUGE_VAL;
  for (const LawEntry& entry : sample_.entries)
    smallest = entry.failed() ? std::min(smallest, entry.upper) : smallest;
  return {.estimate = law_.threshold(),
          .unit = std::exp(smallest) - law_.threshold(),
          .held = [extra = law_.layout.extra()](double z) { return holding(extra, 1 / (1 - z)); },
          .reported = [reference = sample_.reference](double z) { return reference * z; },
          .least = 0,
          .most = MeasuredLaw(sample_, law_).largest_threshold(),
          .at_least = 0,
          .at_most = sample_.reference * std::exp(smallest)};
}

LawQuantity LawQuantities::share() const {
  return {.estimate = law_.theta.back(),
          .unit = 2,
          .held = [extra = law_.layout.extra()](double z) { return holding(extra, z); },
          .reported = [](double z) { return 1 / (1 + std::exp(-z)); },
          .least = std::min(law_.theta.back(), 0.0) - 10,
          .most = std::max(law_.theta.back(), 0.0) + 10,
          .at_least = 0,
          .at_most = 1};
}

LawQuantity LawQuantities::quantile(double probability, int group) const {
  const double y = weibull_ordinate(probability);
  if (law_.is_fixed(group)) {  // With the scale given, all follows from the shape.
    LawQuantity quantity = shape(group);
    const double scale = sample_.reference * std::exp(law_.log_scale(group));
    quantity.reported = [scale, y](double z) { return scale * std::exp(y / std::exp(z)); };
    return quantity;
  }
  return log_value(law_.log_quantile(y, group), group,
                   [&law = law_, group, y](double z) { return curve_through(law, group, z, y); });
}

LawQuantity LawQuantities::probability(double value, int group) const {
  const double log_x = log_ratio(value, sample_.reference);
  if (law_.is_fixed(group)) {
    LawQuantity quantity = shape(group);
    quantity.reported = [above = log_x - law_.log_scale(group)](double z) {
      return probability_of_ordinate(std::exp(z) * above);
    };
    return quantity;
  }
  // A mixture's survival is a sum, which holds no smaller probability of failure.
  const double least =
      law_.layout.kind == core::LawKind::mixture ? -22 : (law_.layout.has_extra() ? -30 : -140);
  return {.estimate = std::log(law_.hazard(log_x, group)),
          .held = [&law = law_, group, log_x](double z) { return curve_through(law, group, log_x, z); },
          .reported = probability_of_ordinate,
          .least = least,
          .most = 3.5,
          .at_least = 0,
          .at_most = 1};
}

LawQuantity LawQuantities::scale_ratio() const {
  LawQuantity quantity = log_value(law_.log_scale(1) - law_.log_scale(0), 0, [&law = law_](double z) {
    core::LawConstraint held = line_through(law, 1, z + law.limits[0].centre, 0);
    held.two = 0;
    held.factor_two = -1;
    return held;
  });
  quantity.reported = [](double z) { return std::exp(z); };
  return quantity;
}

}  // namespace weibullkit
