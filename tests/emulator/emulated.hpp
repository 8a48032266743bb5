// Running the programs whose GPU is the emulator.
#pragma once

#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "harness/program.hpp"

namespace weibullkit::test {

using Strings = std::vector<std::string>;

inline Strings joined(Strings first, const Strings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline std::string emulated_path(const std::string& name = "weibullkit-emulated") {
  return program_path().parent_path() / "tests" / name;
}

inline Finished run_emulated(const Strings& arguments, Strings environment = {},
                             const std::string& name = "weibullkit-emulated") {
  return run_program(joined({emulated_path(name)}, arguments), {.environment = std::move(environment)});
}

/// The lines of an EMULATED_COUNTS file whose kernel's name holds `words`.
inline std::vector<nlohmann::json> kernels_in(const std::filesystem::path& counts, const std::string& words) {
  std::vector<nlohmann::json> kernels;
  std::istringstream lines(read_file(counts));
  for (std::string line; std::getline(lines, line);) {
    nlohmann::json kernel = nlohmann::json::parse(line);
    if (kernel["kernel"].get<std::string>().find(words) != std::string::npos)
      kernels.push_back(std::move(kernel));
  }
  return kernels;
}

class EmulatedGpu : public testing::Test {
 protected:
  void SetUp() override {
    if (WEIBULLKIT_HAS_CUDA == 0) GTEST_SKIP() << "needs nvcc";
  }

  static Strings small_study(const Strings& more = {}) {
    return joined({"study", "--sizes", "5,9", "--replicates", "5000", "--estimators", "mle", "--json"}, more);
  }
  std::string in_scratch(const std::string& name) const { return scratch_.path() / name; }

 private:
  Scratch scratch_;
};

}  // namespace weibullkit::test
