#pragma once

#include "python/records/campaign.hpp"
#include "weibullkit/calibrate.hpp"

namespace weibullkit::python {

template <>
inline constexpr bool is_array_row<SpecimenCurve::Step> = true;

const char* members(CalibrateOptions& record, auto& visit) {
  MEMBER(method), MEMBER(fix_shape), MEMBER(fix_scale), MEMBER(aster_fixed_scale), MEMBER(apart),
      MEMBER(solver), MEMBER(tolerance), MEMBER(max_iterations), MEMBER(start_shape), MEMBER(start_scale),
      MEMBER(min_shape), MEMBER(max_shape), MEMBER(confidence), MEMBER(replicates), MEMBER(seed);
  members(record.backend, visit);
  return nullptr;
}

const char* members(PredictOptions& record, auto& visit) {
  MEMBER(parameters), MEMBER(probabilities), MEMBER(conventional_stress);
  return nullptr;
}

const char* members(SpecimenCurve::Quantile& record, auto& visit) {
  MEMBER(probability), MEMBER(load);
  return "LoadQuantile";
}

const char* members(SpecimenCurve& record, auto& visit) {
  MEMBER(name), MEMBER(temperature), MEMBER(points), MEMBER(model_volume), MEMBER(volume), MEMBER(shape),
      MEMBER(scale), MEMBER(steps), MEMBER(quantiles);
  return "SpecimenCurve";
}

const char* members(PredictResult& record, auto& visit) {
  MEMBER(specimens), MEMBER(warnings);
  return "PredictResult";
}

const char* members(ConfidenceLimits& record, auto& visit) {
  MEMBER(low), MEMBER(high);
  return "ConfidenceLimits";
}

const char* members(RatioSummary& record, auto& visit) {
  MEMBER(mean), MEMBER(mean_se), MEMBER(sd), MEMBER(q05), MEMBER(q50), MEMBER(q95);
  return "RatioSummary";
}

const char* members(CalibrationSimulation& record, auto& visit) {
  MEMBER(replicates), MEMBER(no_root_below), MEMBER(no_root_above), MEMBER(no_estimate), MEMBER(shape),
      MEMBER(scales), MEMBER(density), MEMBER(table_band), MEMBER(table_band_coverage),
      MEMBER(interpolation_error);
  return "CalibrationSimulation";
}

const char* members(Calibration::Group& record, auto& visit) {
  MEMBER(name), MEMBER(temperature), MEMBER(fractures), MEMBER(survivors), MEMBER(scale),
      MEMBER(scale_interval), MEMBER(table_scale_interval);
  return "CalibrationGroup";
}

const char* members(Calibration::Test& record, auto& visit) {
  MEMBER(group), MEMBER(specimen), MEMBER(load), MEMBER(fractured), MEMBER(weibull_stress),
      MEMBER(experimental_probability), MEMBER(fitted_probability);
  return "CalibrationTest";
}

const char* members(Calibration::Trial& record, auto& visit) {
  MEMBER(shape), MEMBER(estimate), MEMBER(scales);
  return "CalibrationTrial";
}

const char* members(Calibration& record, auto& visit) {
  MEMBER(shape), MEMBER(shape_interval), MEMBER(table_shape_interval), MEMBER(median_unbiased_shape),
      MEMBER(groups), MEMBER(tests), MEMBER(converged), MEMBER(iterations), MEMBER(slope), MEMBER(roots),
      MEMBER(history), MEMBER(scan), MEMBER(simulation);
  return "Calibration";
}

const char* members(CalibrateResult& record, auto& visit) {
  MEMBER(calibrations), MEMBER(specimens), MEMBER(backend), MEMBER(warnings);
  return "CalibrateResult";
}

}  // namespace weibullkit::python
