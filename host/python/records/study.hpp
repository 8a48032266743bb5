#pragma once

#include "python/records/truth.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::python {

const char* members(StudyOptions& record, auto& visit) {
  MEMBER(sizes), MEMBER(estimators), MEMBER(replicates), MEMBER(shape), MEMBER(seed), MEMBER(groups),
      MEMBER(other_groups), MEMBER(censored), MEMBER(fixed), MEMBER(variance_reduction), MEMBER(tolerance),
      MEMBER(quantile);
  members(record.truth, visit);
  members(record.backend, visit);
  return nullptr;
}

const char* members(DrawOptions& record, auto& visit) {
  MEMBER(size), MEMBER(replicates), MEMBER(shape), MEMBER(seed);
  members(record.truth, visit);
  members(record.backend, visit);
  return nullptr;
}

const char* members(Simulated& record, auto& visit) {
  MEMBER(value), MEMBER(standard_error);
  return "Simulated";
}

const char* members(Ranking& record, auto& visit) {
  MEMBER(place), MEMBER(gap), MEMBER(within_noise);
  return "Ranking";
}

const char* members(RatioStatistics& record, auto& visit) {
  MEMBER(mean), MEMBER(bias), MEMBER(standard_deviation), MEMBER(variation), MEMBER(rmse),
      MEMBER(unbiasing_factor), MEMBER(unbiased_rmse), MEMBER(quantiles), MEMBER(ranking),
      MEMBER(unbiased_ranking);
  return "RatioStatistics";
}

const char* members(EstimatorStatistics& record, auto& visit) {
  MEMBER(n), MEMBER(failures), MEMBER(estimator), MEMBER(failed), MEMBER(shape), MEMBER(scale),
      MEMBER(scale_pivot), MEMBER(shape_percentiles), MEMBER(replicates), MEMBER(sharpened_moments),
      MEMBER(value), MEMBER(value_coverage), MEMBER(shape_coverage), MEMBER(rejected),
      MEMBER(samples_with_ties), MEMBER(tied_share), MEMBER(surviving_share);
  return "EstimatorStatistics";
}

const char* members(StudyResult& record, auto& visit) {
  MEMBER(probabilities), MEMBER(results), MEMBER(backend), MEMBER(warnings), MEMBER(quantile),
      MEMBER(true_value);
  return "StudyResult";
}

}  // namespace weibullkit::python
