#include "solvers/child_process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <string_view>
#include <system_error>
#include <thread>

#include "support/fail.hpp"

namespace weibullkit {
namespace {

using Clock = std::chrono::steady_clock;

std::string cause(int error) { return std::generic_category().message(error); }

/// What a launcher or MPI_Init tells a process about its place in a job. A solver that saw these would try to
/// join this program's job. The user's own settings, such as OMPI_MCA_btl, are not among them.
bool describes_an_mpi_rank(std::string_view variable) {
  constexpr std::array starts = {"OMPI_COMM_WORLD_",
                                 "OMPI_UNIVERSE_SIZE",
                                 "OMPI_WORLD_",
                                 "OMPI_APP_CTX_",
                                 "OMPI_NUM_APP_CTX",
                                 "OMPI_FIRST_RANKS",
                                 "OMPI_COMMAND",
                                 "OMPI_ARGV",
                                 "OMPI_FILE_LOCATION",
                                 "OMPI_MCA_orte_",
                                 "OMPI_MCA_ess",
                                 "OMPI_MCA_pmix",
                                 "OMPI_MCA_num_procs",
                                 "OMPI_MCA_initial_wdir",
                                 "OMPI_MCA_shmem_RUNTIME_QUERY_hint",
                                 "ORTE_",
                                 "PRTE_LAUNCHED",
                                 "PMIX_",
                                 "PMI_",
                                 "HYDI_",
                                 "MPI_LOCAL",
                                 "SLURM_STEP_ID",
                                 "SLURM_STEPID",
                                 "SLURM_PMIX",
                                 "SLURM_PROCID"};
  const bool setting = variable.starts_with("PMIX_MCA_") || variable.starts_with("PMIX_INSTALL_PREFIX");
  return !setting &&
         std::ranges::any_of(starts, [&](const char* start) { return variable.starts_with(start); });
}

/// This process's environment, as it would be outside an MPI job.
std::vector<char*> solver_environment() {
  const bool in_a_job = std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr ||
                        std::getenv("OMPI_COMM_WORLD_RANK") != nullptr;
  std::vector<char*> variables;
  for (char* const* variable = environ; *variable != nullptr; ++variable) {
    if (!in_a_job || !describes_an_mpi_rank(*variable)) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

void reap(pid_t process) {
  while (waitpid(process, nullptr, 0) < 0 && errno == EINTR) {
  }
}

/// The group's leader only waits for the pipe from its parent to close, then kills the group. It is a fork of
/// a threaded process, so it makes system calls and nothing else.
[[noreturn]] void guard_group(int lifeline) {
  setpgid(0, 0);
  dup2(lifeline, 0);
  closefrom(1);
  char byte = 0;
  while (read(0, &byte, 1) < 0 && errno == EINTR) {
  }
  kill(-getpid(), SIGKILL);
  _exit(1);
}

class ProcessGroup {
 public:
  ProcessGroup() {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail<Error>("cannot start the solver: {}", cause(errno));
    // The guard must never run this process's signal handlers, nor die of the group's SIGTERM.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    guard_ = fork();
    if (guard_ == 0) guard_group(ends[0]);
    const int error = errno;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    close(ends[0]);
    lifeline_ = ends[1];
    if (guard_ < 0) {
      close(lifeline_);
      fail<Error>("cannot start the solver: {}", cause(error));
    }
    setpgid(guard_, guard_);
  }
  ProcessGroup(const ProcessGroup&) = delete;
  ProcessGroup& operator=(const ProcessGroup&) = delete;

  ~ProcessGroup() {
    if (child_ > 0 && !has_ended()) {
      signal_all(SIGTERM);  // A launcher such as mpirun needs the chance to end what it started elsewhere.
      wait(1, {});
    }
    signal_all(SIGKILL);
    if (child_ > 0) reap(child_);
    reap(guard_);
    close(lifeline_);
  }

  void start(const ChildCommand& command) {
    std::vector<std::string> words = command.arguments;
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, command.log.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0666);
    posix_spawn_file_actions_adddup2(&actions, 1, 2);
    posix_spawn_file_actions_addclosefrom_np(&actions, 3);
    posix_spawn_file_actions_addchdir_np(&actions, command.folder.c_str());
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setpgroup(&attributes, guard_);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments[0], &actions, &attributes, arguments.data(),
                                   solver_environment().data());
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
      fail("cannot run '{}': {}. The command is a list, the program first and then each argument apart",
           words[0], cause(error));
    }
    child_ = child;
  }

  /// False if the time ran out or `stop` was requested first.
  bool wait(double seconds, const std::stop_token& stop) {
    const Clock::time_point start = Clock::now();
    while (!has_ended()) {
      const double elapsed = std::chrono::duration<double>(Clock::now() - start).count();
      if (elapsed > seconds || stop.stop_requested()) return false;
      std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(elapsed / 20, 0.001, 0.05)));
    }
    return true;
  }

  /// What was wrong with the program's end, or nothing.
  std::string fault() const {
    if (end_.si_pid == 0) return {};  // The host program ignores SIGCHLD, so the status is lost.
    if (end_.si_code != CLD_EXITED) return fmt::format("was ended by signal {}", end_.si_status);
    return end_.si_status == 0 ? "" : fmt::format("exited with status {}", end_.si_status);
  }

 private:
  // The child is left unreaped, so that no other process can take its number before the last signal.
  bool has_ended() {
    end_ = {};
    if (waitid(P_PID, child_, &end_, WEXITED | WNOHANG | WNOWAIT) != 0) return errno != EINTR;
    return end_.si_pid != 0;
  }

  void signal_all(int signal) const {
    kill(-guard_, signal);
    if (child_ > 0) kill(-child_, signal);  // It may have made a group of its own, as `timeout` does.
  }

  pid_t guard_ = 0;
  pid_t child_ = 0;
  int lifeline_ = -1;
  siginfo_t end_{};
};

}  // namespace

std::string run_child(const ChildCommand& command, const std::stop_token& stop) {
  ProcessGroup group;
  group.start(command);
  if (group.wait(command.time_limit, stop)) return group.fault();
  if (stop.stop_requested()) throw Interrupted("interrupted");
  return "passed its time limit";
}

}  // namespace weibullkit
