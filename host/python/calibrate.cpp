#include "python/records/calibrate.hpp"

#include "python/bindings.hpp"

namespace weibullkit::python {
namespace {

py::object run_calibrate(py::handle source, py::handle options, py::handle callback) {
  const auto campaign = read<Campaign>(source, "campaign");
  return to_python(compute_with(read<CalibrateOptions>(options, "options"), callback,
                                [&](const auto& given) { return calibrate(campaign, given); }));
}

py::object run_predict(py::handle source, py::handle keywords) {
  const auto campaign = read<Campaign>(source, "campaign");
  const auto options = read<PredictOptions>(keywords, "options");
  return unlocked(py::none(), [&](const Progress& /*progress*/) { return predict(campaign, options); });
}

}  // namespace

void bind_calibrate(py::module_& module) {
  PYBIND11_NUMPY_DTYPE(SpecimenCurve::Step, load, weibull_stress, probability);
  module.def("calibrate", run_calibrate);
  module.def("predict", run_predict);
}

}  // namespace weibullkit::python
