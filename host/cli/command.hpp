// What a command declares, and what it is given when it runs.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "report/document.hpp"
#include "support/team.hpp"
#include "weibullkit/common.hpp"

namespace weibullkit::cli {

struct Option {
  std::string name;  ///< "--shape", or "DATA" for a positional argument.
  std::string
      value;  ///< What the help calls the value, such as "M". Empty for a flag or a positional argument.
  std::string help;  ///< With the default, if there is one.
  bool required = false;
  bool repeatable = false;

  bool is_positional() const { return !name.starts_with('-'); }
  bool is_flag() const { return !is_positional() && value.empty(); }
};

struct Invocation {
  Arguments arguments;
  /// The MPI job if the command declares "--mpi" and it was given. Every rank runs the command; only rank 0
  /// prints and writes.
  Team team;
  /// The folder given with --out, which exists and can be written. Without it nobody sees the figures.
  std::optional<std::filesystem::path> out;
  bool json = false;

  /// Draws a bar on a terminal, and returns false after SIGINT or SIGTERM. While a copy of it lives, those
  /// signals leave the stopping to the computation; at other times they end the program at once.
  Progress progress(std::string activity) const;
  /// A line on standard error, for what cannot wait until the end.
  void note(const std::string& message) const;
};

/// The document is printed and written whatever the status, so a search that reached a limit still shows its
/// best point: return {describe(result), exit_no_estimate, "no convergence in 5 iterations"}.
struct Outcome {
  report::Document document;
  int status = 0;
  std::string failure;  ///< For standard error, if the status is not 0.
};

inline constexpr int exit_failure = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_no_estimate = 3;

struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;        ///< --details, --json, --out and --help are added to them.
  std::vector<std::string> examples;  ///< Whole command lines, from "weibullkit".
  std::function<Outcome(const Invocation&)> run;
};

// Each is defined in the file of its name.
Command study_command();
Command fit_command();
Command plan_command();
Command calibrate_command();
Command predict_command();
Command identify_command();
Command tensile_command();
Command devices_command();

}  // namespace weibullkit::cli
