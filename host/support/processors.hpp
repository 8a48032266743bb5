// The processors that this process may use.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace weibullkit {

/// One character for each processor: '1' if this process may run on it, and otherwise '0'.
using ProcessorMask = std::string;

ProcessorMask allowed_processors();

/// The processors' worth of time that this process's control group and those above it allow, if any of them
/// sets a limit. `root` holds proc/ and sys/.
std::optional<double> processor_quota(const std::filesystem::path& root = "/");

/// The threads that a process should use. `machine` has the mask of each rank on its machine, its own too.
/// A processor is divided among the ranks that may run on it, and the quota among them all.
int fair_threads(const ProcessorMask& mine, const std::vector<ProcessorMask>& machine,
                 std::optional<double> quota);

/// fair_threads for this process.
int default_threads();
/// From now on, default_threads allows for these ranks.
void share_machine_with(std::vector<ProcessorMask> machine);

/// 2 where each core shows as two processors, and otherwise 1.
int threads_per_core();

/// The maker's name for the processor, or nothing.
std::string processor_name();

}  // namespace weibullkit
