#include "weibullkit/plan.hpp"

#include <nlohmann/json.hpp>

#include "harness/program.hpp"

namespace weibullkit::test {
namespace {

nlohmann::json planned(std::vector<std::string> arguments, const char* replicates = "2e4") {
  arguments.insert(arguments.begin(), {"plan", "--replicates", replicates});
  return run_json(arguments);
}

double specimens_for(const std::vector<std::string>& arguments) { return planned(arguments)["n"]; }

/// A separate simulation in NumPy, of 1e5 samples each, gives ±20.04% at n = 42 and ±19.71% at n = 44.
TEST(PlanCommand, AgreesWithAnIndependentSimulation) {
  const nlohmann::json found = planned({}, "2e5");
  EXPECT_NEAR(found["n"].get<double>(), 43, 1);
  for (const nlohmann::json& trial : found["trials"]) EXPECT_EQ(trial["replicates"], 200'000);
}

/// With the shape known, n·(estimated ÷ true value)^m has a gamma law: 89.74% at n = 30, and 90.30% at 31.
TEST(PlanCommand, FollowsTheGammaLawWhenTheShapeIsKnown) {
  const std::vector<std::string> known = {"--quantile", "1%", "--shape",      "10",
                                          "--within",   "3%", "--shape-known"};
  EXPECT_EQ(planned(known, "3e5")["n"], 31);
}

/// In large samples n is (z·s/error)², where s² is n times the variance of the estimate's logarithm.
TEST(PlanCommand, EachFlagMovesTheAnswerAsTheoryHasIt) {
  const auto expect_size = [](std::vector<std::string> arguments, double variance, double z = 1.644854) {
    arguments.insert(arguments.end(), {"--within", "10%"});
    const double expected = variance * z * z / 0.01;
    EXPECT_NEAR(specimens_for(arguments), expected, 0.07 * expected) << arguments[0];
  };
  constexpr double of_likelihood = 0.607927;
  expect_size({"--confidence", "0.8"}, of_likelihood, 1.281552);
  expect_size({"--groups", "2"}, of_likelihood / 2);
  expect_size({"--method", "menon"}, 1.1);
  expect_size({"--censored", "0.5"}, 1.716182);
  expect_size({"--stop-at", "0.964"}, 1.716182);
  const double y = std::log(-std::log(0.99));
  expect_size({"--quantile", "1%", "--shape", "5"},
              (1.108665 - 2 * 0.257022 * y + of_likelihood * y * y) / 25);
}

/// In a separate simulation in NumPy the test detects these flaws in 85.9% of the samples of 100.
TEST(PlanCommand, FindsTheSizeThatDetectsATruth) {
  const nlohmann::json found = planned({"--second", "3,1.2", "--power", "85.9%"});
  EXPECT_NEAR(found["n"].get<double>(), 100, 5);
  const nlohmann::json usual = planned({"--second", "3,1.2"});
  EXPECT_EQ(usual["settings"]["power"], 0.8);
  EXPECT_LT(usual["n"], found["n"]);
  for (const nlohmann::json& trial : usual["trials"])
    EXPECT_EQ(trial["power"] >= 0.8, trial["n"] >= usual["n"]);
}

TEST(PlanCommand, AStrongerFlawNeedsFewerSpecimens) {
  const auto needs = [](const std::vector<std::string>& arguments) {
    return planned(arguments, "1000")["n"];
  };
  EXPECT_LT(needs({"--second", "10,0.5", "--second-share", "30%"}),
            needs({"--second", "10,0.5", "--second-share", "0.03"}));
  EXPECT_LT(needs({"--shape", "1", "--threshold", "5"}), needs({"--shape", "1", "--threshold", "0.1"}));
  EXPECT_LT(needs({"--noise", "0.5"}), needs({"--noise", "0.15"}));
  EXPECT_LT(needs({"--resolution", "0.1"}), needs({"--resolution", "0.05"}));
}

TEST(PlanCommand, ABiasCostsSpecimens) {
  EXPECT_GT(specimens_for({"--noise", "0.05", "--within", "25%"}), specimens_for({"--within", "25%"}));
}

TEST(PlanCommand, HeedsTheSeedAndTheBackEnd) {
  const auto first_error = [](const std::vector<std::string>& arguments) -> double {
    return planned(arguments, "2000")["trials"][0]["error"];
  };
  const double usual = first_error({"--device", "cpu"});
  EXPECT_EQ(first_error({"--device", "cpu", "--threads", "3"}), usual);
  EXPECT_NE(first_error({"--device", "cpu", "--seed", "2"}), usual);
  const nlohmann::json other =
      planned({"--device", "cpu", "--precision", "single", "--instruction-set", "portable"}, "2000");
  EXPECT_EQ(other["settings"]["instruction_set"], "portable");
  EXPECT_NE(other["trials"][0]["error"], usual);
  EXPECT_NEAR(other["trials"][0]["error"].get<double>(), usual, 1e-3);
}

TEST(Plan, RefusesQuestionsWithoutAnAnswer) {
  EXPECT_TRUE(fails_with("something to detect", [] { plan({.truth = {.stop_at = 1}, .power = 0.8}); }));
  EXPECT_TRUE(fails_with("--shape", [] { plan({.method = "lmoments"}); }));
  EXPECT_TRUE(run_weibullkit({"plan", "--noise", "0.1", "--power", "0.8", "--within", "0.1"})
                  .failed_with(2, "not both"));
  // Competing flaws of one shape give a Weibull law again.
  EXPECT_TRUE(fails_with<NoEstimate>("too close to a Weibull law", [] {
    plan({.replicates = 200, .truth = {.second = {10, 1}}, .power = 0.8});
  }));
}

}  // namespace
}  // namespace weibullkit::test
