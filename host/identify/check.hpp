// Checking an identification problem before any time is spent on it.
#pragma once

#include <span>

#include "plasticity/hardening.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit {

inline constexpr int max_loading_steps = 1'000'000;
inline constexpr std::size_t max_identified_parameters = 200;

const std::vector<std::string>& search_methods();
const std::vector<std::string>& specimen_outputs();
const std::vector<std::string>& residual_scales();
/// young_modulus, the parameters of the problem's law, and plateau_strain.
std::vector<std::string> allowed_parameters(const IdentifyProblem& problem);

bool has_notched_bar(const IdentifyProblem& problem);
/// Whether the parameters are those of a built-in law, and not of the user's own model.
bool fits_built_in_law(const IdentifyProblem& problem);
/// Whether the curve was measured against its own strain, so that its times only count the rows.
bool is_against_strain(const MeasuredCurve& curve);

// Each throws an InputError that says what is allowed.
void check_parameter(const ModelParameter& parameter);
void check_loading(const StrainHistory& loading);
void check_options(const IdentifyOptions& options);
void check_law_at_start(const IdentifyProblem& problem);
void check_problem(const IdentifyProblem& problem);

/// Whether `time` lies within the increasing `times`, give or take the rounding of a printed number.
bool covers(std::span<const double> times, double time);

/// A problem's hardening law, and where its parameters stand among the problem's.
class LawBinding {
 public:
  /// An InputError if a parameter is missing.
  explicit LawBinding(const IdentifyProblem& problem);

  Hardening hardening(std::span<const double> parameters) const;
  /// The position of young_modulus, then of each of the law's parameters.
  const std::vector<std::size_t>& positions() const { return positions_; }
  /// In the same order.
  const std::vector<LawParameter>& expected() const { return expected_; }

 private:
  HardeningLaw law_;
  std::vector<LawParameter> expected_;
  std::vector<std::size_t> positions_;
};

/// "young_modulus = 200000, yield_stress = 200"
std::string describe_point(const std::vector<ModelParameter>& parameters, std::span<const double> values);

std::vector<double> starts_of(const std::vector<ModelParameter>& parameters);

}  // namespace weibullkit
