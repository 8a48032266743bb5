// The effect of each flag of `identify`. Those of --evaluate, --plots and --mpi are in variants_test.cpp.
#include <gmock/gmock.h>

#include <algorithm>

#include "identify/zzzz159.hpp"

namespace weibullkit::test {
namespace {

using testing::HasSubstr;

nlohmann::json identify_a(std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"identify", variant_file("a"), "--json"});
  return run_weibullkit(flags).json();
}

TEST(IdentifyFlags, MethodChangesThePath) {
  const auto first_step = [](const char* method) {
    return identify_a({"--method", method, "--max-iterations", "2"})["history"].back()["parameters"];
  };
  EXPECT_NE(first_step("lm"), first_step("simplex"));
}

TEST(IdentifyFlags, LimitsStopTheSearch) {
  const auto iterations = identify_a({"--max-iterations", "2"});
  EXPECT_EQ(iterations["iterations"], 2);
  EXPECT_EQ(iterations["stop_reason"], "max_iterations");
  const auto evaluations = identify_a({"--max-evaluations", "6"});
  EXPECT_LE(evaluations["evaluations"], 6);
  EXPECT_EQ(evaluations["stop_reason"], "max_evaluations");
}

TEST(IdentifyFlags, SeedDecidesTheGlobalSearch) {
  const auto history = [](const char* seed) {
    return identify_a({"--method", "global", "--max-evaluations", "60", "--seed", seed})["history"];
  };
  EXPECT_EQ(history("5"), history("5"));
  EXPECT_NE(history("5"), history("6"));
}

TEST(IdentifyFlags, SetMovesTheStart) {
  const auto result = identify_a({"--set", "yield_stress=123", "--max-iterations", "0"});
  EXPECT_EQ(result["parameters"]["yield_stress"], 123);
}

TEST(IdentifyFlags, RestartsLeaveAStartAtWhichNothingYields) {
  const Scratch folder;
  folder.write("curve.csv", "strain,stress\n0.0005,100\n0.002,202\n0.004,206\n");
  const std::string problem =
      folder.write("problem.toml",
                   "law = 'linear'\n[parameters]\nyoung_modulus = 200000\ntangent_modulus = 2000\n"
                   "yield_stress = { start = 900, min = 50, max = 1000 }\n[[curve]]\nfile = "
                   "'curve.csv'\noutput = 'stress'\n");
  const auto yield_stress = [&](const char* restarts) {
    return run_weibullkit({"identify", problem, "--restarts", restarts, "--json"})
        .json()["parameters"]["yield_stress"]
        .get<double>();
  };
  EXPECT_EQ(yield_stress("0"), 900);
  EXPECT_NEAR(yield_stress("6"), 200, 1e-6);
}

TEST(IdentifyFlags, NoDerivativesLeavesOutTheJacobian) {
  const auto with = identify_a({"--evaluate"});
  const auto without = identify_a({"--evaluate", "--no-derivatives"});
  EXPECT_EQ(with["jacobian"].size(), with["residuals"].size());
  EXPECT_TRUE(without["jacobian"].is_null());
  EXPECT_EQ(without["residuals"], with["residuals"]);
}

TEST(IdentifyFlags, ThreadsDecideWhetherRunsOverlap) {
  const Scratch folder;
  folder.write("curve.csv", "time,y\n1,3\n2,5\n");
  // A run for a derivative waits a while for the other, and says whether the two met.
  folder.write("solver.sh",
               "printf 'time,y\\n1,%s\\n2,%s\\n' {{a}} {{b}} > out.csv\n"
               "[ {{a}} = {{b}} ] && exit\ncd \"$1\"; touch busy.$$\n"
               "for i in $(seq $2); do [ $(ls | grep -c busy) = 2 ] && touch met; [ -e met ] && break; sleep "
               "0.05; done\n"
               "rm busy.$$\n");
  const auto runs_meet = [&](const char* threads, const std::string& patience) {
    const std::string problem = folder.write(
        "problem.toml", "[solver]\ncommand = ['sh', 'solver.sh', '" + folder.path().string() + "', '" +
                            patience +
                            "']\ntemplates = ['solver.sh']\n"
                            "[parameters]\na = { start = 1 }\nb = { start = 1 }\n"
                            "[[curve]]\nfile = 'curve.csv'\noutput = 'y'\ncomputed = { file = 'out.csv' }\n");
    run_json({"identify", problem, "--evaluate", "--threads", threads});
    return std::filesystem::remove(folder.path() / "met");
  };
  EXPECT_FALSE(runs_meet("1", "4"));
  EXPECT_TRUE(runs_meet("2", "1000"));
}

TEST(IdentifyFlags, MaterialAndExtendToShapeTheCards) {
  const Scratch out;
  identify_a({"--material", "WELD", "--extend-to", "0.25", "--out", out.path()});
  const std::string card = read_file(out.path() / "material.inp");
  EXPECT_THAT(card, HasSubstr("NAME=WELD"));
  EXPECT_THAT(card, testing::ContainsRegex("705\\.05[0-9]*, 0\\.250*\n$"));  // 200 + 0.25 E Et / (E - Et)
  EXPECT_THAT(read_file(out.path() / "material.comm"), HasSubstr("WELD = DEFI_MATERIAU"));
}

TEST(IdentifyFlags, DetailsAddTheIterationsToOneScreen) {
  const Finished plain = run_weibullkit({"identify", variant_file("a")});
  EXPECT_LE(std::ranges::count(plain.out + plain.err, '\n'), 50);
  EXPECT_THAT(plain.out, testing::Not(HasSubstr("Iterations\n")));
  EXPECT_THAT(run_weibullkit({"identify", variant_file("a"), "--details"}).out, HasSubstr("Iterations\n"));
}

}  // namespace
}  // namespace weibullkit::test
