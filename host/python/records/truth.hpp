#pragma once

#include "python/records/common.hpp"
#include "weibullkit/truth.hpp"

namespace weibullkit::python {

const char* members(Truth& record, auto& visit) {
  MEMBER(second), MEMBER(second_share), MEMBER(threshold), MEMBER(noise), MEMBER(resolution), MEMBER(stop_at);
  return nullptr;
}

}  // namespace weibullkit::python
