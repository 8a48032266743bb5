// Running another program so that nothing of it outlives the run.
#pragma once

#include <filesystem>
#include <stop_token>
#include <string>
#include <vector>

namespace weibullkit {

struct ChildCommand {
  std::vector<std::string> arguments;  ///< The first is the program, sought on PATH. No shell sees them.
  std::filesystem::path folder;
  std::filesystem::path log;  ///< Both output streams are appended to it.
  double time_limit = 0;      ///< Seconds.
};

/// Returns what went wrong, such as "exited with status 1", or nothing. Throws Interrupted if `stop` is
/// requested, and an InputError if the program cannot be started.
///
/// The program and its descendants form a process group, which is ended on every way out of this function,
/// and even if the calling process is killed. They do not see the MPI job of the calling process, and so can
/// start one of their own.
std::string run_child(const ChildCommand& command, const std::stop_token& stop);

}  // namespace weibullkit
