#include "python/records/study.hpp"

#include "python/bindings.hpp"
#include "report/study/study.hpp"

namespace weibullkit::python {
namespace {

py::object run_study(py::handle keywords, py::handle callback) {
  const auto options = read<StudyOptions>(keywords, "options");
  return with_report("study", compute_with(options, callback, study),
                     [options](const StudyResult& result) { return report::describe(result, options); });
}

}  // namespace

void bind_study(py::module_& module) {
  module.def("estimator_names", [] { return to_python(estimator_names()); });
  module.def("study", run_study);
}

}  // namespace weibullkit::python
