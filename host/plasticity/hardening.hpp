// Isotropic hardening: the flow stress R as a function of the cumulated plastic strain p.
//
//   linear     yield_stress + p E tangent_modulus / (E - tangent_modulus)
//   voce       yield_stress + hardening_stress (1 - exp(-hardening_rate p))
//   swift      yield_stress (1 + p / reference_strain)^exponent
//   ludwik     yield_stress + strength_coefficient p^exponent
//   swift-voce swift_share swift + (1 - swift_share) voce, both from the same yield_stress
//   tabulated  linear through yield_stress, stress_1, stress_2 ..., and constant after the last
//
// With a plateau, R stays at yield_stress up to plateau_strain, and the law's p counts from there.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace weibullkit {

/// A law's form, without the values of its parameters.
struct HardeningLaw {
  std::string name = "linear";
  bool plateau = false;
  std::vector<double> table_strains;  ///< Of "tabulated": increasing from 0.
};

struct LawParameter {
  std::string name;
  bool is_stress = false;    ///< Otherwise it has no unit.
  bool may_be_zero = false;  ///< None may be negative.
  bool is_share = false;     ///< At most 1.
};

std::vector<std::string> hardening_law_names();

/// In the order that Hardening takes them: yield_stress first, plateau_strain last. An InputError for an
/// unknown law or a bad table.
std::vector<LawParameter> law_parameters(const HardeningLaw& law);

struct FlowStress {
  double stress = 0;
  double slope = 0;             ///< dR/dp, from the right. Infinite where Ludwik's law begins.
  double by_young_modulus = 0;  ///< dR/dE
};

class Hardening {
 public:
  /// Takes any values, as an optimiser may propose them; fault() says whether they make sense.
  Hardening(HardeningLaw law, std::span<const double> parameters, double young_modulus);

  /// Why these values describe no material, or empty.
  std::string fault() const;

  /// `gradient`, unless empty, receives the derivative of the stress by each parameter.
  FlowStress at(double plastic_strain, std::span<double> gradient = {}) const;

  const HardeningLaw& law() const { return law_; }
  const std::vector<double>& parameters() const { return parameters_; }
  double young_modulus() const { return young_modulus_; }

 private:
  HardeningLaw law_;
  std::vector<double> parameters_;
  double young_modulus_;
  FlowStress (*formula_)(const Hardening&, double, std::span<double>);
};

}  // namespace weibullkit
