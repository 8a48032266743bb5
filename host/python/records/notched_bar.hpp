#pragma once

#include "python/records/campaign.hpp"
#include "python/records/identify.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit::python {

const char* members(FlowCurve& record, auto& visit) {
  MEMBER(young_modulus), MEMBER(poisson_ratio), MEMBER(plastic_strain), MEMBER(stress),
      MEMBER(measured_strain), MEMBER(source), MEMBER(warnings), MEMBER(temperature);
  return "FlowCurve";
}

const char* members(FlowCurveOptions& record, auto& visit) {
  MEMBER(temperature), MEMBER(name), MEMBER(law), MEMBER(area), MEMBER(gauge_length), MEMBER(young_modulus),
      MEMBER(poisson_ratio), MEMBER(yield_stress), MEMBER(proof_stress);
  return nullptr;
}

const char* members(NotchedBar& record, auto& visit) {
  MEMBER(mesh), MEMBER(material), MEMBER(reduction), MEMBER(name);
  return "NotchedBar";
}

}  // namespace weibullkit::python
