#pragma once

#include "python/records/common.hpp"
#include "weibullkit/fit.hpp"

namespace weibullkit::python {

template <>
inline constexpr bool is_array_row<SpecimenFit> = true;

const char* members(Sample& record, auto& visit) {
  MEMBER(values), MEMBER(failed), MEMBER(counts), MEMBER(groups), MEMBER(group_names);
  return nullptr;
}

const char* members(FitOptions& record, auto& visit) {
  MEMBER(method), MEMBER(fix_shape), MEMBER(fix_scale), MEMBER(aster_fixed_scale), MEMBER(apart),
      MEMBER(confidence), MEMBER(failure_probabilities), MEMBER(intervals), MEMBER(replicates), MEMBER(seed);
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

const char* members(GroupFit& record, auto& visit) {
  MEMBER(name), MEMBER(specimens), MEMBER(failures), MEMBER(shape), MEMBER(unbiased_shape), MEMBER(scale),
      MEMBER(quantiles), MEMBER(band), MEMBER(interval_method), MEMBER(replicates), MEMBER(anderson_darling),
      MEMBER(table);
  return "GroupFit";
}

const char* members(FitResult& record, auto& visit) {
  MEMBER(shape), MEMBER(unbiased_shape), MEMBER(groups), MEMBER(log_likelihood), MEMBER(anderson_darling),
      MEMBER(common_shape), MEMBER(backend), MEMBER(warnings);
  return "FitResult";
}

const char* members(FitManyResult& record, auto& visit) {
  MEMBER(shapes), MEMBER(scales), MEMBER(failed), MEMBER(backend), MEMBER(warnings);
  return "FitManyResult";
}

}  // namespace weibullkit::python
