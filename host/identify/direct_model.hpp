// The direct models, seen as functions from the parameters to the values at the measured points.
#pragma once

#include "identify/least_squares.hpp"
#include "plasticity/hardening.hpp"

namespace weibullkit {

/// The curves end to end.
struct ModelRun {
  Vector values;
  Vector derivatives;   ///< Of value i by the problem's parameter j at [j * values + i], if asked for.
  std::string failure;  ///< Why there are no values.
};

/// It may be called on several threads at once. Only the material point gives derivatives.
using DirectModel = std::function<ModelRun(const Vector& parameters, bool derivatives, std::stop_token stop)>;

/// The problem's custom model, bar or material point. `problem` must be checked, and outlive the model.
DirectModel direct_model(const IdentifyProblem& problem);

inline bool is_material_point(const IdentifyProblem& problem) { return !problem.model && !problem.bar; }

/// The plastic strain up to which the problem's curves say something of the law. For a notched bar it is the
/// mean over the neck, 2 ln(d0 / d).
double greatest_measured_strain(const IdentifyProblem& problem, const Hardening& hardening);

/// The imposed strain at each of `times`.
Vector strains_at(const StrainHistory& loading, const Vector& times);

}  // namespace weibullkit
