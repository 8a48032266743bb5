#include "python/records/fit.hpp"

#include "python/bindings.hpp"

namespace weibullkit::python {
namespace {

py::object run_fit(py::handle columns, py::handle options, py::handle callback) {
  const auto sample = read<Sample>(columns, "sample");
  return to_python(compute_with(read<FitOptions>(options, "options"), callback,
                                [&](const auto& given) { return fit(sample, given); }));
}

py::object run_fit_many(py::handle samples, py::handle options, py::handle callback) {
  const py::array_t<double> array = exact_array<double>(samples, "samples", 2);
  const std::span values(array.data(), static_cast<std::size_t>(array.size()));
  const auto size = static_cast<std::size_t>(array.shape(1));
  return to_python(compute_with(read<FitManyOptions>(options, "options"), callback,
                                [&](const auto& given) { return fit_many(values, size, given); }));
}

}  // namespace

void bind_fit(py::module_& module) {
  PYBIND11_NUMPY_DTYPE(SpecimenFit, value, count, failed, empirical_probability, fitted_probability);
  module.def("fit", run_fit);
  module.def("fit_many", run_fit_many);
}

}  // namespace weibullkit::python
