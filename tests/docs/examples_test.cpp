// The manual's commands run as they are printed. Blocks marked sh are run; those marked bash install or
// build.
#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "harness/program.hpp"

namespace weibullkit::test {
namespace {

/// Runs `script` in `folder`, which gets a copy of the examples, with the program on PATH.
void run_beside_examples(const std::string& script, const Scratch& folder) {
  ASSERT_FALSE(script.empty());
  std::filesystem::copy(source_path("studies"), folder.path() / "studies",
                        std::filesystem::copy_options::recursive);
  const Finished shell = run_program(
      {"bash", "-exc", "PATH=$0:$PATH\n" + script, program_path().parent_path()},
      {.folder = folder.path(), .environment = {"WEIBULLKIT_CACHE=" + (folder.path() / "cache").string()}});
  ASSERT_EQ(shell.status, 0) << shell.err;
}

std::string commands_of(const std::string& page) {
  std::istringstream text(read_file(source_path("docs/" + page + ".md")));
  std::string commands;
  bool inside = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = line == "```sh";
    } else if (inside) {
      commands += line + "\n";
    }
  }
  return commands;
}

class Page : public testing::TestWithParam<const char*> {};

TEST_P(Page, HasCommandsThatRun) {
  const std::string commands = commands_of(GetParam());
  const bool solves =
      commands.find("ccx") != std::string::npos || std::string_view(GetParam()) == "notched-bars";
  if (solves && !find_program("ccx")) GTEST_SKIP() << "CalculiX is not installed";
  run_beside_examples(commands, Scratch());
}

INSTANTIATE_TEST_SUITE_P(Manual, Page,
                         testing::Values("study", "plan", "fit", "tables", "beremin", "fields", "ceramics",
                                         "notched-bars", "identify", "tensile"),
                         [](const auto& each) {
                           std::string name = each.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Tutorial, LeadsFromACurveToTheLawThatTheFracturesWereDrawnFrom) {
  if (!find_program("ccx")) GTEST_SKIP() << "CalculiX is not installed";
  const Scratch folder;
  ASSERT_NO_FATAL_FAILURE(run_beside_examples(commands_of("tutorial"), folder));
  const auto result = [&](const std::string& name) {
    return nlohmann::json::parse(read_file(folder.path() / "steel" / name / "result.json"));
  };
  const nlohmann::json interval = result("calibration")["shape_interval"];
  EXPECT_LT(interval[0], 20);
  EXPECT_GT(interval[1], 20);
  // Nine of the fifteen bars broke by the twelfth step's 0.48 mm; the fitted law must be near that share.
  EXPECT_NEAR(result("prediction")["specimens"][0]["steps"][11]["probability"].get<double>(), 0.6, 0.15);
}

}  // namespace
}  // namespace weibullkit::test
