// The options of `study` and `plan` that make the simulated strengths depart from a plain Weibull law.
#pragma once

#include "cli/command.hpp"
#include "weibullkit/truth.hpp"

namespace weibullkit::cli {

std::vector<Option> with_truth_options(std::vector<Option> options);
/// What is given overrides `truth`.
void read_truth_options(const Arguments& arguments, Truth& truth);
/// `flags`, and those of the truth.
std::vector<std::string> with_truth_flags(std::vector<std::string> flags);

}  // namespace weibullkit::cli
