#pragma once

#include "python/handles.hpp"

namespace weibullkit::python {

void bind_notched_bar(py::module_& module);

}  // namespace weibullkit::python
