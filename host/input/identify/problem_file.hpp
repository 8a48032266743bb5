// The problem file of `identify`. docs/identify.md describes it.
#pragma once

#include "weibullkit/identify.hpp"

namespace weibullkit {

struct ProblemFile {
  IdentifyProblem problem;
  std::vector<std::string> plots;  ///< Among plot_formats().
};

const std::vector<std::string>& plot_formats();

ProblemFile read_problem_file(const std::filesystem::path& path);

}  // namespace weibullkit
