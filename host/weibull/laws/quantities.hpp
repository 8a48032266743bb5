// What a law has intervals for. Each quantity is a number z, and a constraint that holds it at any value.
#pragma once

#include <functional>

#include "weibull/laws/law.hpp"

namespace weibullkit {

struct LawQuantity {
  double estimate = 0;  // Of z.
  double unit = 1;      // Its standard error is about this over the root of the number of failures.
  std::function<core::LawConstraint(double z)> held;
  double sense = 1;  // 1 if a law with a higher z misses the constraint from above, else -1.
  std::function<double(double z)> reported;
  /// The range that is searched, and what to report of a bound that reaches either end.
  double least = 0;
  double most = 0;
  double at_least = NAN;
  double at_most = NAN;

  bool is_inside() const { return estimate >= least && estimate <= most; }
};

/// Reports values in the sample's own unit. It refers to the law, and so do its quantities.
class LawQuantities {
 public:
  LawQuantities(const LawSample& sample, const FailureLaw& law) : sample_(sample), law_(law) {}

  LawQuantity shape(int level) const;
  LawQuantity scale(int level) const;
  LawQuantity threshold() const;
  /// Of a mixture's first population.
  LawQuantity share() const;
  LawQuantity quantile(double probability, int group) const;
  LawQuantity probability(double value, int group) const;
  /// The second group's scale over the first's.
  LawQuantity scale_ratio() const;

 private:
  LawQuantity log_value(double estimate, int level, std::function<core::LawConstraint(double)> held) const;

  const LawSample& sample_;
  const FailureLaw& law_;
};

}  // namespace weibullkit
