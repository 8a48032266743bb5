// The report of `devices`.
#pragma once

#include "backend/devices.hpp"
#include "report/document.hpp"

namespace weibullkit::report {

Document describe(const DeviceList& list);

}  // namespace weibullkit::report
