#pragma once

#include "python/records/common.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit::python {

const char* members(FieldTable& record, auto& visit) {
  MEMBER(load), MEMBER(point), MEMBER(volume), MEMBER(peeq), MEMBER(s1), MEMBER(stress), MEMBER(strain),
      MEMBER(e1), MEMBER(active), MEMBER(element), MEMBER(step), MEMBER(temperature);
  return nullptr;
}

const char* members(FieldOptions& record, auto& visit) {
  MEMBER(element_mean), MEMBER(strain_correction), MEMBER(elastic), MEMBER(criterion),
      MEMBER(least_plastic_strain), MEMBER(strain_measure), MEMBER(flaws);
  return nullptr;
}

const char* members(BendBar& record, auto& visit) {
  MEMBER(width), MEMBER(depth), MEMBER(diameter), MEMBER(outer_span), MEMBER(inner_span);
  return nullptr;
}

const char* members(TensionBar& record, auto& visit) {
  MEMBER(width), MEMBER(depth), MEMBER(diameter), MEMBER(length);
  return nullptr;
}

const char* members(Specimen& record, auto& visit) {
  MEMBER(name), MEMBER(fields), MEMBER(volume_factor), MEMBER(temperature), MEMBER(step_temperatures),
      MEMBER(fractures), MEMBER(survivors), MEMBER(planned_tests), MEMBER(origin), MEMBER(step_loads),
      MEMBER(load_name), MEMBER(load_unit), MEMBER(measured_strain), MEMBER(least_stress);
  return "Specimen";
}

const char* members(ScaleAt& record, auto& visit) {
  MEMBER(temperature), MEMBER(scale);
  return "ScaleAt";
}

const char* members(BereminParameters& record, auto& visit) {
  MEMBER(shape), MEMBER(scales);
  return "BereminParameters";
}

const char* members(Campaign& record, auto& visit) {
  MEMBER(reference_volume), MEMBER(threshold_stress), MEMBER(history), MEMBER(specimens), MEMBER(assumed),
      MEMBER(notes), MEMBER(warnings), MEMBER(flaws), MEMBER(reference_area), MEMBER(reference_length),
      MEMBER(least_stress);
  return "Campaign";
}

}  // namespace weibullkit::python
