// The report of `plan`.
#pragma once

#include "report/document.hpp"
#include "weibull/plan.hpp"

namespace weibullkit::report {

Document describe(const PlanResult& result, const PlanOptions& options);

}  // namespace weibullkit::report
