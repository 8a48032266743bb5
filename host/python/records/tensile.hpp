#pragma once

#include "python/records/common.hpp"
#include "weibullkit/tensile.hpp"

namespace weibullkit::python {

const char* members(TensileRecord& record, auto& visit) {
  MEMBER(stress), MEMBER(strain), MEMBER(travel), MEMBER(strain_is_travel), MEMBER(time), MEMBER(true_stress),
      MEMBER(true_strain), MEMBER(name);
  return "TensileRecord";
}

/// One set of keywords serves for the analysis and for the files.
struct TensileKeywords {
  TensileOptions analysis;
  TensileFileOptions file;
};

const char* members(TensileOptions& record, auto& visit) {
  MEMBER(law), MEMBER(plateau), MEMBER(young_modulus), MEMBER(elastic_range), MEMBER(loading), MEMBER(broken),
      MEMBER(poisson_ratio), MEMBER(material), MEMBER(extend_to);
  return nullptr;
}

const char* members(TensileFileOptions& record, auto& visit) {
  MEMBER(force), MEMBER(strain), MEMBER(force_unit), MEMBER(strain_unit), MEMBER(area), MEMBER(gauge_length),
      MEMBER(values);
  visit("decimal", record.table.decimal), visit("separator", record.table.separator),
      visit("sheet", record.table.sheet), visit("header", record.table.header),
      visit("encoding", record.table.encoding), visit("first_line", record.table.first_line),
      visit("last_line", record.table.last_line);
  return nullptr;
}

const char* members(TensileKeywords& record, auto& visit) {
  members(record.analysis, visit);
  members(record.file, visit);
  return nullptr;
}

const char* members(TensileProperties& record, auto& visit) {
  MEMBER(young_modulus), MEMBER(proof_stress), MEMBER(upper_yield), MEMBER(lower_yield),
      MEMBER(tensile_strength), MEMBER(uniform_elongation);
  return "TensileProperties";
}

const char* members(TensileSpecimen& record, auto& visit) {
  members(static_cast<TensileProperties&>(record), visit);
  MEMBER(name), MEMBER(modulus_is_doubtful), MEMBER(compression), MEMBER(greatest_stress),
      MEMBER(elastic_range), MEMBER(strain), MEMBER(stress), MEMBER(warnings);
  return "TensileSpecimen";
}

const char* members(FittedLaw& record, auto& visit) {
  MEMBER(name), MEMBER(young_modulus), MEMBER(parameter_names), MEMBER(parameters), MEMBER(standard_errors),
      MEMBER(rms_misfit), MEMBER(converged), MEMBER(plastic_strain), MEMBER(stress);
  return "FittedLaw";
}

const char* members(TensileResult& record, auto& visit) {
  members(static_cast<TensileProperties&>(record), visit);
  MEMBER(standard_deviation), MEMBER(specimens), MEMBER(plastic_strain), MEMBER(true_stress), MEMBER(law),
      MEMBER(card_law), MEMBER(laws), MEMBER(measured_plastic_strain), MEMBER(calculix_card),
      MEMBER(aster_card), MEMBER(warnings);
  return "TensileResult";
}

}  // namespace weibullkit::python
