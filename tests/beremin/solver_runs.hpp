// Running CalculiX on the decks of the tests, and reading campaigns beside its results.
#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "beremin/campaigns.hpp"
#include "harness/program.hpp"

namespace weibullkit::test {

class WithCalculix : public testing::Test {
 protected:
  void SetUp() override {
    if (!find_program("ccx")) GTEST_SKIP() << "CalculiX is not installed";
    folder.write("material.inp", deck("material"));
  }

  static std::string deck(const std::string& name) {
    return read_file(source_path("tests/beremin/data/" + name + ".inp"));
  }

  void solve(const std::string& job, const std::string& text) {
    folder.write(job + ".inp", text);
    const Finished run =
        run_program({"ccx", job}, {.folder = folder.path(), .environment = {"OMP_NUM_THREADS=1"}});
    if (run.status != 0) throw Error("CalculiX failed: " + run.out);
  }

  /// Of one specimen.
  Campaign campaign(const std::string& keys, const std::string& top = "") {
    return read_campaign(
        folder.write("campaign.toml", top + "\nreference_volume = 1.25e-4\n[[specimen]]\n" + keys));
  }

  Scratch folder;
};

inline bool any_mentions(const std::vector<std::string>& texts, std::string_view words) {
  return std::ranges::any_of(texts,
                             [&](const std::string& text) { return text.find(words) != std::string::npos; });
}

inline std::string with_replaced(std::string text, std::string_view old, std::string_view with) {
  return text.replace(text.find(old), old.size(), with);
}

}  // namespace weibullkit::test
