// Listing the back ends, and checking each against the scalar reference.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backend/comparison.hpp"
#include "engine/design.hpp"
#include "weibullkit/common.hpp"

namespace weibullkit {

struct DeviceCheck {
  Comparison in_double;
  Comparison in_single;
  std::string error;  // If the device reported one.

  bool passed() const { return error.empty() && in_double.agrees() && in_single.agrees(); }
};

struct DeviceEntry {
  std::string device;
  std::string instruction_set;
  std::string name;
  bool is_default = false;
  std::optional<DeviceCheck> check;
};

struct DeviceList {
  std::vector<DeviceEntry> entries;
  int threads = 0;
  std::string why_no_gpu;
};

/// Jobs that between them take every path of the sampling model.
std::vector<engine::Job> checking_jobs();

/// With `check`, runs each of `jobs` on each back end, in both precisions.
DeviceList list_devices(bool check, const std::vector<engine::Job>& jobs, const Progress& progress = {});

}  // namespace weibullkit
