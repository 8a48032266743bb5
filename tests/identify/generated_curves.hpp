// Seeded tests of a known metal, as a laboratory might log them. They share no code with the library.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "weibullkit/identify.hpp"

namespace weibullkit::test {

class GeneratedTest {
 public:
  explicit GeneratedTest(unsigned seed) : random_(seed) {}

  double between(double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random_()) / std::mt19937::max());
  }
  bool one_in(unsigned count) { return random_() % count == 0; }

  double flow_stress(double p) const { return yield_ + gain_ * (1 - std::exp(-rate_ * p)); }
  double yield_strain() const { return yield_ / modulus_; }
  double plastic_strain() const { return cumulated_; }

  /// Armstrong and Frederick's back stress, which saturates at this share of the yield stress.
  void add_back_stress(double share) { back_limit_ = share * yield_; }

  void log(double strain, double stress) {
    strains.push_back(strain);
    stresses.push_back(stress);
  }

  /// The points crowd at the start if `grading` is above 1.
  void strain_to(double target, int points, double grading = 1) {
    const double from = strain_;
    for (int i = 1; i <= points; ++i) {
      step_to(std::lerp(from, target, std::pow(1.0 * i / points, grading)));
      log(strain_, stress_);
    }
  }

  void pull() {
    strain_to(yield_strain(), static_cast<int>(between(3, 30)));
    strain_to(between(0.03, 0.25), static_cast<int>(between(25, 300)), between(1, 2));
  }

  void unload_and_reload() {
    const double reached = strain_;
    strain_to(reached - 0.9 * stress_ / modulus_, 6);
    strain_to(reached + 0.02, 40);
  }

  void cycle() {
    const double amplitude = yield_strain() * between(3, 10);
    const double back = one_in(3) ? 0 : -amplitude;
    const auto points = static_cast<int>(between(25, 100));
    strain_to(amplitude, points);
    for (int half = static_cast<int>(between(1, 7)); half > 0; --half)
      strain_to(strain_ > amplitude / 2 ? back : amplitude, points);
  }

  /// The engineering curve, past Considère's point until the force has fallen by this share.
  void pull_into_necking(double fall) {
    strain_to(yield_strain(), 10);
    const double step = between(5e-4, 4e-3);
    double peak = 0;
    double peak_strain = 0;
    while (stress_ * std::exp(-strain_) >= peak) {
      peak = stress_ * std::exp(-strain_);
      peak_strain = std::expm1(strain_);
      log(peak_strain, peak);
      step_to(strain_ + step);
    }
    const double neck = peak_strain * between(0.3, 1.5);
    const int points = std::max(5, static_cast<int>(neck / step));
    for (int i = 1; i <= points; ++i)
      log(peak_strain + neck * i / points, peak * (1 - fall * std::pow(1.0 * i / points, 2)));
  }

  /// White noise of this share of the greatest stress, a slow wander of a fifth of it, and noise in the
  /// strain.
  void add_noise(double share) {
    const double size = share * std::ranges::max(stresses);
    const double phase = between(1, 7);
    for (std::size_t i = 0; i < stresses.size(); ++i) {
      const double along = static_cast<double>(i) / static_cast<double>(stresses.size());
      stresses[i] += size * (normal() + 0.2 * std::sin(phase + 9 * along));
      strains[i] += 0.2 * size / modulus_ * normal();
    }
  }

  /// Noise that keeps nine tenths of itself from one point to the next.
  void add_wander(double share) {
    const double size = share * std::ranges::max(stresses);
    double wander = 0;
    for (double& stress : stresses) {
      wander = 0.9 * wander + std::sqrt(1 - 0.9 * 0.9) * size * normal();
      stress += wander;
    }
  }

  /// For Voce's law, from starts that are off by up to a half.
  IdentifyProblem problem(const char* scale) {
    std::vector<double> rows(strains.size());
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = static_cast<double>(i + 1);
    return {.law = "voce",
            .parameters = {{"young_modulus", modulus_ * between(0.8, 1.25)},
                           {"yield_stress", yield_ * between(0.67, 1.5)},
                           {"hardening_stress", gain_ * between(0.67, 1.5)},
                           {"hardening_rate", rate_ * between(0.67, 1.5)}},
            .curves = {{.name = "test",
                        .time = rows,
                        .values = stresses,
                        .scale = scale,
                        .loading = StrainHistory{rows, strains}}},
            .options = {.threads = 1}};
  }

  std::vector<double> strains;
  std::vector<double> stresses;

 private:
  double normal() {
    const double radius = std::sqrt(-2 * std::log((static_cast<double>(random_()) + 1) / 0x1p32));
    return radius * std::cos(6.283185307179586 * static_cast<double>(random_()) / 0x1p32);
  }

  /// Exact while the strain is monotonic, with the increment of plastic strain found by bisection.
  void step_to(double strain) {
    const double trial = stress_ + modulus_ * (strain - strain_);
    const double sign = std::copysign(1.0, trial - back_);
    const auto back_after = [&](double flow) {
      return sign * back_limit_ + (back_ - sign * back_limit_) * std::exp(-back_rate_ * flow);
    };
    double flow = 0;
    for (int halvings = 0; halvings < 36; ++halvings) {
      const double tried = flow + std::ldexp(std::abs(strain - strain_), -halvings);
      if (sign * (trial - back_after(tried)) - modulus_ * tried > flow_stress(cumulated_ + tried))
        flow = tried;
    }
    strain_ = strain;
    stress_ = trial - sign * modulus_ * flow;
    back_ = back_after(flow);
    cumulated_ += flow;
  }

  std::mt19937 random_;
  double modulus_ = between(7e4, 2.1e5);
  double yield_ = modulus_ * between(1e-3, 5e-3);
  double gain_ = yield_ * between(0.3, 1.2);
  double rate_ = between(8, 60);
  double back_rate_ = between(60, 500);
  double back_limit_ = 0;
  double strain_ = 0;
  double stress_ = 0;
  double back_ = 0;
  double cumulated_ = 0;
};

}  // namespace weibullkit::test
