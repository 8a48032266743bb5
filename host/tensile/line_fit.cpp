#include "tensile/line_fit.hpp"

#include <algorithm>
#include <cmath>

namespace weibullkit::tensile {

LineFitter::LineFitter(std::span<const double> x, std::span<const double> y, double noise)
    : sums_(1), noise_(noise) {
  sums_.reserve(x.size() + 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Sums& s = sums_.back();
    const long double u = x[i];
    const long double v = y[i];
    sums_.push_back({s.x + u, s.y + v, s.xx + u * u, s.xy + u * v, s.yy + v * v});
  }
}

Line LineFitter::fit(std::size_t first, std::size_t last) const {
  const Sums& a = sums_[first];
  const Sums& b = sums_[last + 1];
  const auto n = static_cast<long double>(last + 1 - first);
  const long double x = b.x - a.x;
  const long double y = b.y - a.y;
  const long double xx = b.xx - a.xx - x * x / n;
  if (!(xx > 1e-12L * (b.xx - a.xx))) return {NAN, NAN, NAN};
  const long double xy = b.xy - a.xy - x * y / n;
  const long double slope = xy / xx;
  const long double scatter = n > 2 ? (b.yy - a.yy - y * y / n - slope * xy) / (n - 2) : 0;
  return {static_cast<double>((y - slope * x) / n), static_cast<double>(slope),
          static_cast<double>(std::sqrt(std::max<long double>(scatter, noise_ * noise_) / xx))};
}

Parabola fit_parabola(std::span<const double> x, std::span<const double> y) {
  const std::size_t size = x.size();
  if (size < 5) return {.curvature = NAN};
  const double centre = (x.front() + x.back()) / 2;
  std::vector<double> u(size);
  std::vector<double> square(size);
  for (std::size_t i = 0; i < size; ++i) {
    u[i] = x[i] - centre;
    square[i] = u[i] * u[i];
  }
  // The curvature is the slope of what a straight line leaves of y on what it leaves of the square.
  const Line square_on_u = LineFitter(u, square).fit(0, size - 1);
  const Line y_on_u = LineFitter(u, y).fit(0, size - 1);
  std::vector<double> rest(size);
  for (std::size_t i = 0; i < size; ++i) {
    square[i] -= square_on_u.intercept + square_on_u.slope * u[i];
    rest[i] = y[i] - y_on_u.intercept - y_on_u.slope * u[i];
  }
  const Line bend = LineFitter(square, rest).fit(0, size - 1);
  return {centre, y_on_u.intercept - bend.slope * square_on_u.intercept,
          y_on_u.slope - bend.slope * square_on_u.slope, bend.slope, bend.slope_error};
}

double median(std::vector<double> values) {
  if (values.empty()) return 0;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

double noise_of(std::span<const double> signal) {
  std::vector<double> differences;
  differences.reserve(signal.size());
  for (std::size_t i = 3; i < signal.size(); ++i) {
    const double difference = std::abs(signal[i] - 3 * signal[i - 1] + 3 * signal[i - 2] - signal[i - 3]);
    // Repeats of one reading would hide the noise, and the steps of a coarse resolution.
    const bool repeats =
        signal[i] == signal[i - 1] && signal[i] == signal[i - 2] && signal[i] == signal[i - 3];
    if (!repeats && !std::isnan(difference)) differences.push_back(difference);
  }
  constexpr std::size_t fewest = 9;  // below this the differences show the curve, not the noise
  if (differences.size() < fewest) return 0;
  constexpr double normal_quartile = 0.6745;
  return median(std::move(differences)) / (normal_quartile * std::sqrt(20.0));
}

}  // namespace weibullkit::tensile
