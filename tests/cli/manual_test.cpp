#include "cli/manual.hpp"

#include <gmock/gmock.h>

#include "cli/program.hpp"
#include "harness/program.hpp"

namespace weibullkit::cli {
namespace {

TEST(Manual, ThePageHasEachOptionWithItsMarkupEscaped) {
  const std::string page = manual_page({{.name = "probe", .options = {{"--fix-shape", "M", ".a\\b"}}}});
  EXPECT_THAT(page, testing::HasSubstr(".TP\n.B \\&\\-\\-fix\\-shape M\n\\&.a\\eb\n"));
  EXPECT_THAT(page, testing::HasSubstr("\\-\\-json"));
}

TEST(Manual, BashCompletesCommandsOptionsAndChoices) {
  const test::Scratch scratch;
  const auto script = scratch.write("completion", test::run_weibullkit({"--bash-completion"}).out);
  const auto offered = [&](const std::string& words) {
    return test::run_program(
               {"bash", "-c",
                "source \"$0\"; COMP_WORDS=(weibullkit " + words +
                    "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _weibullkit; echo \"${COMPREPLY[*]}\"",
                script})
        .out;
  };
  EXPECT_EQ(offered("cal"), "calibrate\n");
  EXPECT_EQ(offered("study --tol"), "--tolerance\n");
  EXPECT_EQ(offered("study --precision ''"), "double single\n");
  EXPECT_EQ(offered("fit data"), "\n");
}

/// A flag that no test names has no test of its effect.
TEST(Manual, EveryFlagAppearsInATest) {
  std::string tests;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(test::source_path("tests"))) {
    if (entry.path().string().ends_with("_test.cpp")) tests += test::read_file(entry.path());
  }
  for (const Command& command : all_commands()) {
    for (const Option& option : command.options) {
      EXPECT_TRUE(option.is_positional() || tests.find('"' + option.name + '"') != std::string::npos)
          << command.name << " " << option.name;
    }
  }
}

}  // namespace
}  // namespace weibullkit::cli
