#include "support/processors.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <mutex>
#include <thread>
#include <utility>

namespace weibullkit {
namespace {

std::mutex machine_ranks_mutex;
std::vector<ProcessorMask> machine_ranks;

/// Version 2 of control groups has both numbers in one file, and version 1 a file for each. No limit is
/// written as "max" or as -1.
double quota_of_group(const std::filesystem::path& group) {
  double time = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> time >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> time;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : HUGE_VAL;
}

}  // namespace

ProcessorMask allowed_processors() {
  cpu_set_t allowed;
  ProcessorMask mask;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    return mask.assign(std::thread::hardware_concurrency(), '1');
  }
  for (std::size_t processor = 0; processor < CPU_SETSIZE; ++processor) {
    mask.push_back(CPU_ISSET(processor, &allowed) ? '1' : '0');
  }
  return mask;
}

std::optional<double> processor_quota(const std::filesystem::path& root) {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  // Each line is "number:controllers:path"; version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // In a container the top folder is its own group, and those that the path names may be absent.
    std::filesystem::path group = root / "sys/fs/cgroup" / (controllers.empty() ? "" : "cpu");
    least = std::min(least, quota_of_group(group));
    for (const std::filesystem::path& part : std::filesystem::path(path).relative_path()) {
      least = std::min(least, quota_of_group(group /= part));
    }
  }
  return std::isfinite(least) ? std::optional(least) : std::nullopt;
}

int fair_threads(const ProcessorMask& mine, const std::vector<ProcessorMask>& machine,
                 std::optional<double> quota) {
  double share = 0;
  for (std::size_t processor = 0; processor < mine.size(); ++processor) {
    if (mine[processor] != '1') continue;
    const auto users = std::ranges::count_if(machine, [&](const ProcessorMask& mask) {
      return processor < mask.size() && mask[processor] == '1';
    });
    share += 1 / std::max(1.0, static_cast<double>(users));
  }
  if (quota) share = std::min(share, std::ceil(*quota) / std::max(1.0, static_cast<double>(machine.size())));
  constexpr double rounding = 1e-6;  // Three thirds must make one.
  return std::max(1, static_cast<int>(share + rounding));
}

int default_threads() {
  static const std::optional<double> quota = processor_quota();
  const std::scoped_lock lock(machine_ranks_mutex);
  return fair_threads(allowed_processors(), machine_ranks, quota);
}

void share_machine_with(std::vector<ProcessorMask> machine) {
  const std::scoped_lock lock(machine_ranks_mutex);
  machine_ranks = std::move(machine);
}

int threads_per_core() {
  int active = 0;
  std::ifstream("/sys/devices/system/cpu/smt/active") >> active;
  return active == 1 ? 2 : 1;
}

std::string processor_name() {
  std::ifstream file("/proc/cpuinfo");
  for (std::string line; std::getline(file, line);) {
    const std::size_t colon = line.find(": ");
    if (line.starts_with("model name") && colon != std::string::npos) return line.substr(colon + 2);
  }
  return {};
}

}  // namespace weibullkit
