#include "report/devices/devices.hpp"

#include <algorithm>
#include <iterator>

#include "beremin/checking_jobs.hpp"
#include "cli/command.hpp"
#include "engine/wider_job.hpp"
#include "support/fail.hpp"
#include "weibull/laws/checking_jobs.hpp"

namespace weibullkit::cli {
namespace {

/// Between them they take every path of every model.
std::vector<engine::Job> all_checking_jobs() {
  std::vector<engine::Job> jobs;
  for (const auto of_model :
       {checking_jobs, wider_checking_jobs, calibration_checking_jobs, law_checking_jobs}) {
    std::ranges::move(of_model(), std::back_inserter(jobs));
  }
  return jobs;
}

Outcome run_devices_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const std::optional<double> seconds = arguments.positive("--seconds");
  if (seconds && !arguments.has("--bench")) fail("--seconds needs --bench");
  const bool check = arguments.has("--check");
  DeviceList list = list_devices(check, check ? all_checking_jobs() : std::vector<engine::Job>(),
                                 invocation.progress("Checking"));
  if (arguments.has("--bench")) {
    std::vector<NamedJob> jobs = timing_jobs();
    jobs.push_back({"calibration", calibration_checking_jobs().front()});
    time_devices(list, jobs, seconds.value_or(3), invocation.progress("Timing"));
  }
  Outcome outcome{report::describe(list)};
  for (const DeviceEntry& entry : list.entries) {
    if (entry.check && !entry.check->error.empty()) {
      outcome.failure =
          "the back end " + entry.instruction_set + " could not finish the check; do not use it";
    } else if (entry.check && !entry.check->passed()) {
      outcome.failure =
          "the back end " + entry.instruction_set + " disagrees with the scalar reference; do not use it";
    } else if (!entry.timing_error.empty()) {
      outcome.failure = "the back end " + entry.instruction_set + " could not be timed";
    }
  }
  if (!outcome.failure.empty()) outcome.status = exit_failure;
  return outcome;
}

}  // namespace

Command devices_command() {
  return {.name = "devices",
          .summary = "List the back ends of this machine",
          .options = {{"--check", "", "Compare each with the scalar reference, in both precisions"},
                      {"--bench", "", "Time each, in both precisions"},
                      {"--seconds", "S", "How long --bench times each back end (default 3)"}},
          .examples = {"weibullkit devices --check", "weibullkit devices --check --bench"},
          .run = run_devices_command};
}

}  // namespace weibullkit::cli
