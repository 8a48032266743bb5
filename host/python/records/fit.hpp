#pragma once

#include "python/records/common.hpp"
#include "weibullkit/fit.hpp"

namespace weibullkit::python {

template <>
inline constexpr bool is_array_row<SpecimenFit> = true;

const char* members(Sample& record, auto& visit) {
  MEMBER(values), MEMBER(failed), MEMBER(counts), MEMBER(groups), MEMBER(group_names), MEMBER(lower),
      MEMBER(origins), MEMBER(origin_names);
  return nullptr;
}

const char* members(FitOptions& record, auto& visit) {
  MEMBER(method), MEMBER(fix_shape), MEMBER(fix_scale), MEMBER(aster_fixed_scale), MEMBER(apart),
      MEMBER(confidence), MEMBER(failure_probabilities), MEMBER(intervals), MEMBER(replicates), MEMBER(seed),
      MEMBER(law), MEMBER(compare), MEMBER(at);
  members(record.backend, visit);
  return nullptr;
}

const char* members(FitManyOptions& record, auto& visit) {
  MEMBER(method);
  members(record.backend, visit);
  return nullptr;
}

const char* members(Bounded& record, auto& visit) {
  MEMBER(value), MEMBER(low), MEMBER(high);
  return "Bounded";
}

const char* members(FailureQuantile& record, auto& visit) {
  MEMBER(probability), MEMBER(value);
  return "FailureQuantile";
}

const char* members(HypothesisTest& record, auto& visit) {
  MEMBER(statistic), MEMBER(p_value), MEMBER(method);
  return "HypothesisTest";
}

const char* members(FailureProbability& record, auto& visit) {
  MEMBER(value), MEMBER(probability);
  return "FailureProbability";
}

const char* members(PopulationFit& record, auto& visit) {
  MEMBER(name), MEMBER(failures), MEMBER(share), MEMBER(shape), MEMBER(scale);
  return "PopulationFit";
}

const char* members(LowerTail& record, auto& visit) {
  MEMBER(origin), MEMBER(below), MEMBER(probability);
  return "LowerTail";
}

const char* members(ComparedLaw& record, auto& visit) {
  MEMBER(name), MEMBER(parameters), MEMBER(log_likelihood), MEMBER(aic), MEMBER(p_value), MEMBER(quantiles),
      MEMBER(curve), MEMBER(note);
  return "ComparedLaw";
}

const char* members(GroupFit& record, auto& visit) {
  MEMBER(name), MEMBER(specimens), MEMBER(failures), MEMBER(shape), MEMBER(unbiased_shape), MEMBER(scale),
      MEMBER(quantiles), MEMBER(band), MEMBER(interval_method), MEMBER(replicates), MEMBER(anderson_darling),
      MEMBER(table), MEMBER(at), MEMBER(curve), MEMBER(threshold);
  return "GroupFit";
}

const char* members(FitResult& record, auto& visit) {
  MEMBER(shape), MEMBER(unbiased_shape), MEMBER(groups), MEMBER(log_likelihood), MEMBER(anderson_darling),
      MEMBER(common_shape), MEMBER(backend), MEMBER(warnings), MEMBER(law), MEMBER(threshold),
      MEMBER(origins), MEMBER(components), MEMBER(lower_tail), MEMBER(laws), MEMBER(scale_ratio),
      MEMBER(same_law);
  return "FitResult";
}

const char* members(FitManyResult& record, auto& visit) {
  MEMBER(shapes), MEMBER(scales), MEMBER(failed), MEMBER(backend), MEMBER(warnings);
  return "FitManyResult";
}

}  // namespace weibullkit::python
