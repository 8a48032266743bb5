#include "python/records/plan.hpp"

#include "python/bindings.hpp"
#include "report/fit/plan.hpp"

namespace weibullkit::python {
namespace {

py::object run_plan(const py::dict& keywords, py::handle callback) {
  auto options = read<PlanOptions>(keywords, "options");
  const auto given = [&](const char* name) { return keywords.contains(name) && !keywords[name].is_none(); };
  choose_plan_question(options, given("within") || given("confidence"));
  return with_report("plan", compute_with(options, callback, plan),
                     [options](const PlanResult& result) { return report::describe(result, options); });
}

}  // namespace

void bind_plan(py::module_& module) { module.def("plan", run_plan); }

}  // namespace weibullkit::python
