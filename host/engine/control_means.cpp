// The sample divided by its sum follows a flat Dirichlet law. Weighting that law by exp(-cT) gives another
// Dirichlet law, whose moments are ratios of Γ functions, and 1/T^p is the integral of c^(p-1) exp(-cT)/Γ(p)
// over c.
#include "engine/control_means.hpp"

#include <algorithm>
#include <boost/math/special_functions/polygamma.hpp>
#include <cmath>

namespace weibullkit::engine {
namespace {

using Wide = long double;  // The moments of second order are small differences of large terms.

/// mean(e^power · ln^logs e) over the sample.
struct PowerMean {
  int power = 0;
  int logs = 0;
};

/// The law of e, which is n times a Dirichlet vector whose parameters are all `alpha`.
class TiltedSample {
 public:
  TiltedSample(Wide n, Wide alpha) : n_(n), alpha_(alpha) {
    for (int order = 0; order < most_logs; ++order) {
      for (int power = 0; power <= most_power; ++power) {
        of_one_[order][power] = boost::math::polygamma(order, alpha + power);
        of_all_[order][power] = boost::math::polygamma(order, n * alpha + power);
      }
    }
  }

  /// The mean of the product a·b: each pair of their terms is of one specimen, or of two.
  Wide mean_of(PowerMean a, PowerMean b = {}) const {
    return of_pair({a.power + b.power, a.logs + b.logs}, {}) / n_ + of_pair(a, b) * (1 - 1 / n_);
  }

 private:
  static constexpr int most_logs = 4;
  static constexpr int most_power = 2;

  /// The powers of e shift the two specimens' parameters, which leaves a moment of their logarithms.
  Wide of_pair(PowerMean a, PowerMean b) const {
    Wide shift = 1;
    for (int k = 0; k < a.power; ++k) shift *= n_ * (alpha_ + k) / (n_ * alpha_ + k);
    for (int k = 0; k < b.power; ++k) shift *= n_ * (alpha_ + k) / (n_ * alpha_ + a.power + k);
    return shift * log_moment(a, b);
  }

  /// From the cumulants, by the usual recurrence.
  Wide log_moment(PowerMean a, PowerMean b) const {
    if (a.logs == 0) return b.logs == 0 ? 1 : log_moment(b, a);
    constexpr int binomial[most_logs][most_logs] = {{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}};
    Wide moment = 0;
    for (int i = 0; i < a.logs; ++i) {
      for (int j = 0; j <= b.logs; ++j) {
        Wide cumulant = -of_all_[i + j][a.power + b.power];
        if (j == 0) cumulant += of_one_[i][a.power] + (i == 0 ? std::log(n_) : 0);
        moment += binomial[a.logs - 1][i] * binomial[b.logs][j] * cumulant *
                  log_moment({a.power, a.logs - 1 - i}, {b.power, b.logs - j});
      }
    }
    return moment;
  }

  Wide n_;
  Wide alpha_;
  Wide of_one_[most_logs][most_power + 1] = {};
  Wide of_all_[most_logs][most_power + 1] = {};
};

/// The mean of exp(-cT).
Wide tilt_weight(Wide n, Wide c) {
  using boost::math::lgamma;
  return std::exp(c * std::log(n) + lgamma(n) + n * lgamma(1 + c / n) - lgamma(n + c));
}

}  // namespace

std::array<double, core::symmetric_controls> symmetric_control_means(std::uint64_t n) {
  struct Control {
    Wide order;  // It is a·b/T^order.
    PowerMean a;
    PowerMean b;
  };
  constexpr PowerMean one;
  constexpr PowerMean s{1, 1};
  constexpr PowerMean q{0, 2};
  constexpr Control after_t[core::symmetric_controls - 1] = {{0.5, one, one}, {1, one, one}, {1, s, one},
                                                             {1, q, one},     {1.5, s, one}, {1.5, q, one},
                                                             {2.5, s, s},     {2.5, s, q},   {2.5, q, q}};
  const auto size = static_cast<Wide>(n);
  std::array<double, core::symmetric_controls> means{
      static_cast<double>(-TiltedSample(size, 1).mean_of({0, 1}))};
  // The trapezoidal rule in u, with c = exp(u - exp(-u)), is exact to rounding at this step.
  constexpr Wide step = 0.25;
  for (int node = -18; node <= 84; ++node) {
    const Wide u = node * step;
    const Wide c = std::exp(u - std::exp(-u));
    const Wide weight = step * (1 + std::exp(-u)) * tilt_weight(size, c);
    if (weight * c < 1e-16L && c > 1) break;
    const TiltedSample tilted(size, 1 + c / size);
    for (std::size_t k = 1; k < means.size(); ++k) {
      const Control& control = after_t[k - 1];
      means[k] += static_cast<double>(weight * std::pow(c, control.order) / std::tgamma(control.order) *
                                      tilted.mean_of(control.a, control.b));
    }
  }
  return means;
}

std::vector<double> expected_log_order_statistics(std::uint64_t n) {
  std::vector<double> means;
  means.reserve(n);
  double mean = 0;  // Of the order statistic itself, to place the nodes of the trapezoidal rule.
  double variance = 0;
  for (std::uint64_t below = 0; below < n; ++below) {
    const auto rest = static_cast<double>(n - below);
    mean += 1 / rest;
    variance += 1 / (rest * rest);
    const auto log_density = [&](double offset) {
      const double value = mean * std::exp(offset);
      return static_cast<double>(below) * std::log(-std::expm1(-value)) - rest * value + offset;
    };
    const double step = std::sqrt(variance) / mean / 4;
    const double at_centre = log_density(0);
    double total = 1;
    double moment = 0;
    for (const double direction : {-step, step}) {
      double density = 1;
      for (int node = 1; density > 1e-17; ++node) {
        density = std::exp(log_density(node * direction) - at_centre);
        total += density;
        moment += density * node * direction;
      }
    }
    means.push_back(std::log(mean) + moment / total);
  }
  return means;
}

}  // namespace weibullkit::engine
