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

std::string blocks_of(const std::filesystem::path& page, const std::string& language) {
  std::istringstream text(read_file(page));
  std::string blocks;
  bool inside = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = line == "```" + language;
    } else if (inside) {
      blocks += line + "\n";
    }
  }
  return blocks;
}

std::string commands_of(const std::string& page) {
  return blocks_of(source_path("docs/" + page + ".md"), "sh");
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
                                         "notched-bars", "identify", "tensile", "clusters", "output"),
                         [](const auto& each) {
                           std::string name = each.param;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Manual, ItsCppCompiles) {
  std::string includes;
  std::string code;
  for (const auto& page : std::filesystem::directory_iterator(source_path("docs"))) {
    if (page.path().extension() != ".md") continue;
    std::istringstream blocks(blocks_of(page.path(), "cpp"));
    std::string body;
    for (std::string line; std::getline(blocks, line);)
      (line.starts_with("#include") ? includes : body) += line + "\n";
    const bool is_program = body.find("int main") != std::string::npos;
    code += is_program ? body : "void page_" + std::to_string(code.size()) + "() {\n" + body + "}\n";
  }
  ASSERT_NE(code.find("weibullkit::fit("), std::string::npos);
  const Scratch folder;
  const Finished compiler =
      run_program({CXX_COMPILER, "-std=c++20", "-fsyntax-only", "-I", source_path("include"),
                   folder.write("manual.cpp", includes + code)});
  EXPECT_EQ(compiler.status, 0) << compiler.err;
}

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
