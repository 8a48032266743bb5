// Fitting a hardening law to true stress against plastic strain.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "plasticity/hardening.hpp"

namespace weibullkit::tensile {

struct Curve {
  std::vector<double> strain;
  std::vector<double> stress;
};

/// The mean point of each of `bins` equal stretches of strain that holds any.
Curve binned(const Curve& curve, std::size_t bins);

struct FlowFit {
  Hardening hardening;
  /// In the order of law_parameters(). Empty for a parameter that the curve does not determine.
  std::vector<std::optional<double>> standard_errors;
  std::vector<std::string> at_bound;  ///< names of parameters
  double first_strain = 0;            ///< the range of plastic strain that was fitted
  double last_strain = 0;
  std::size_t points = 0;
  double rms_misfit = 0;               ///< MPa, each stretch of strain counting alike
  std::vector<double> misfit_history;  ///< at the start and after each iteration
  bool converged = false;
};

/// The range of strain is cut into this many equal parts. The points of each share a weight of one, so that
/// the machine's rate of sampling does not steer the fit.
inline constexpr std::size_t weight_bins = 100;

/// Nothing if there are too few points for the law. `plateau`: by default, if it lowers the cost by a fifth.
std::optional<FlowFit> fit_flow_curve(std::span<const double> plastic_strain, std::span<const double> stress,
                                      const std::string& law, std::optional<bool> plateau,
                                      double young_modulus);

struct FlowPoint {
  double plastic_strain = 0;
  double stress = 0;
};

/// Points from 0 to `last_strain` between which straight lines follow the law to 0.05%.
std::vector<FlowPoint> tabulate(const Hardening& hardening, double last_strain);

}  // namespace weibullkit::tensile
