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

struct NamedJob {
  std::string name;
  engine::Job job;
};

struct DeviceSpeed {
  std::string job;
  std::string precision;
  double replicates_per_second = 0;
  double expected = 0;  // What "auto" assumes.
};

struct DeviceEntry {
  std::string device;
  std::string instruction_set;
  std::string name;
  bool is_default = false;  // "auto" would take it for a long job in double precision.
  std::optional<DeviceCheck> check;
  std::vector<DeviceSpeed> speeds;
  std::string timing_error;
};

struct DeviceList {
  std::vector<DeviceEntry> entries;
  int threads = 0;
  std::string why_no_gpu;
  std::string processor;
};

/// Jobs that between them take every path of the sampling model.
std::vector<engine::Job> checking_jobs();

/// With `check`, runs each of `jobs` on each back end, in both precisions.
DeviceList list_devices(bool check, const std::vector<engine::Job>& jobs, const Progress& progress = {});

/// Studies of mle and lr-mean, at sizes that stress arithmetic and memory in turn.
std::vector<NamedJob> timing_jobs();

/// Adds each back end's speeds, spending about that many seconds on each.
void time_devices(DeviceList& list, const std::vector<NamedJob>& jobs, double seconds,
                  const Progress& progress = {});

}  // namespace weibullkit
