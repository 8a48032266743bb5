// The Weibull probability plot, on which a Weibull law is a straight line.
#pragma once

#include <string>
#include <vector>

#include "report/figure.hpp"

namespace weibullkit::report {

/// The confidence interval of the value at which the failure probability is `probability`.
struct QuantileBounds {
  double probability = 0;
  double low = 0;
  double high = 0;
};

struct PlottedGroup {
  std::string name;
  double shape = 0;
  double scale = 0;
  std::vector<double> failures;
  std::vector<double> probabilities;  ///< The plotting position of each failure.
  std::vector<double> survivors;      ///< Drawn as open markers on the fitted line.
  std::vector<QuantileBounds> band;   ///< By rising probability, best from 0.001 to 0.999. May be empty.
  /// A law that is no straight line, by rising probability. It replaces the shape and the scale.
  std::vector<double> curve_values;
  std::vector<double> curve_probabilities;
};

struct WeibullPlot {
  std::string quantity = "Strength";
  std::string unit;
  double confidence = 0.9;  ///< Of the bands, for the legend.
  std::vector<PlottedGroup> groups;
};

/// A figure named "weibull-plot".
Figure weibull_plot(const WeibullPlot& plot);

}  // namespace weibullkit::report
