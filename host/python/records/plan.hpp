#pragma once

#include "python/records/truth.hpp"
#include "weibullkit/plan.hpp"

namespace weibullkit::python {

const char* members(PlanOptions& record, auto& visit) {
  MEMBER(within), MEMBER(confidence), MEMBER(shape), MEMBER(shape_known), MEMBER(method), MEMBER(groups),
      MEMBER(censored), MEMBER(replicates), MEMBER(seed), MEMBER(power);
  visit("quantile", record.failure_probability);
  members(record.truth, visit);
  members(record.backend, visit);
  return nullptr;
}

const char* members(PlanTrial& record, auto& visit) {
  MEMBER(n), MEMBER(error), MEMBER(standard_error), MEMBER(replicates), MEMBER(power);
  return "PlanTrial";
}

const char* members(PlanResult& record, auto& visit) {
  MEMBER(n), MEMBER(n_standard_error), MEMBER(trials), MEMBER(backend), MEMBER(warnings);
  return "PlanResult";
}

}  // namespace weibullkit::python
