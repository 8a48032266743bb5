#include "report/devices/devices.hpp"

#include <algorithm>

#include "beremin/checking_jobs.hpp"
#include "cli/command.hpp"

namespace weibullkit::cli {
namespace {

Outcome run_devices_command(const Invocation& invocation) {
  std::vector<engine::Job> jobs = checking_jobs();
  std::ranges::move(calibration_checking_jobs(), std::back_inserter(jobs));
  const DeviceList list =
      list_devices(invocation.arguments.has("--check"), jobs, invocation.progress("Checking"));
  Outcome outcome{report::describe(list)};
  for (const DeviceEntry& entry : list.entries) {
    if (!entry.check || entry.check->passed()) continue;
    outcome.status = exit_failure;
    outcome.failure =
        "the back end " + entry.instruction_set + " disagrees with the scalar reference; do not use it";
  }
  return outcome;
}

}  // namespace

Command devices_command() {
  return {.name = "devices",
          .summary = "List the back ends of this machine",
          .options = {{"--check", "", "Compare each with the scalar reference, in both precisions"}},
          .examples = {"weibullkit devices --check"},
          .run = run_devices_command};
}

}  // namespace weibullkit::cli
