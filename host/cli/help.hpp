// The text of --help.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace weibullkit::cli {

inline constexpr const char* program_summary =
    "Weibull estimator studies and calibration of brittle fracture models";
inline constexpr const char* exit_statuses =
    "0 done; 2 bad input or usage; 3 no estimate, or no convergence; 1 anything else";

/// "--shape M"
std::string term_of(const Option& option);
/// "weibullkit fit DATA [OPTIONS]"
std::string usage_of(const Command& command);

/// The command's own options, then those that all commands have.
std::vector<Option> options_of(const Command& command);

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);

}  // namespace weibullkit::cli
