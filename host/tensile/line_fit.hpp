// Straight lines through stretches of a record, and the scatter of a signal.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace weibullkit::tensile {

struct Line {
  double intercept = 0;
  double slope = 0;  ///< NaN if x does not vary
  double slope_error = 0;
};

/// Least squares of y on x over any stretch, each in constant time.
class LineFitter {
 public:
  /// `noise` is a floor for the scatter of y, since a few points can fall in line by chance.
  LineFitter(std::span<const double> x, std::span<const double> y, double noise = 0);

  Line fit(std::size_t first, std::size_t last) const;

 private:
  // Residual sums are small differences of these.
  struct Sums {
    long double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
  };
  std::vector<Sums> sums_;
  double noise_;
};

/// value + slope (x - centre) + curvature (x - centre)^2
struct Parabola {
  double centre = 0;
  double value = 0;
  double slope = 0;
  double curvature = 0;  ///< NaN if there are too few points
  double curvature_error = 0;

  double at(double x) const { return value + (x - centre) * (slope + curvature * (x - centre)); }
};

Parabola fit_parabola(std::span<const double> x, std::span<const double> y);

double median(std::vector<double> values);

/// The standard deviation of the noise on a smooth signal, from the median size of its third differences.
/// Gaps are passed over.
double noise_of(std::span<const double> signal);

}  // namespace weibullkit::tensile
