// The effect of each flag of `tensile`.
#include <gmock/gmock.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "harness/program.hpp"

namespace weibullkit {
namespace {

using testing::HasSubstr;

nlohmann::json tensile_of(const std::string& name, std::vector<std::string> flags) {
  flags.insert(flags.begin(), {"tensile", test::source_path("tests/tensile/cases/" + name)});
  return test::run_json(flags);
}

TEST(TensileFlags, ColumnsUnitsAndDimensions) {
  const auto halved = tensile_of("french-extensometer.tra", {"--area", "40", "--gauge-length", "20"});
  EXPECT_NEAR(halved["tensile_strength"], 538.2 / 2, 0.1);
  EXPECT_NEAR(halved["young_modulus"], 205'000.0 / 4, 300);
  const auto named = tensile_of("two-areas.csv", {"--force", "Tensile stress", "--force-unit", "ksi",
                                                  "--strain", "Strain 1", "--strain-unit", "mm/m"});
  EXPECT_NEAR(named["tensile_strength"], 538.2 * 6.894757, 1);
  EXPECT_NEAR(named["uniform_elongation"], 0.0128, 2e-4);
  const auto crosshead = tensile_of("french-extensometer.tra", {"--strain", "Traverse absolue"});
  EXPECT_NEAR(crosshead["young_modulus"], 114.283 / 20 / (0.00929133 / 40), 100);
  EXPECT_EQ(crosshead["modulus_is_doubtful"], true);
}

TEST(TensileFlags, WhatTheRecordHolds) {
  EXPECT_NEAR(tensile_of("true-stress.csv", {"--values", "engineering", "--broken"})["tensile_strength"],
              643.169, 1e-6);
  EXPECT_NEAR(tensile_of("total-row.csv", {"--values", "true"})["specimens"][0]["proof_stress"],
              405.7 / 1.004, 0.2);
  EXPECT_NEAR(tensile_of("compression.csv", {"--loading", "tension"})["tensile_strength"], 538.2, 0.1);
  const auto pressed = tensile_of("total-row.csv", {"--loading", "compression"});
  EXPECT_TRUE(pressed["tensile_strength"].is_null());
  EXPECT_NEAR(pressed["law"]["parameters"]["hardening_stress"],
              tensile_of("compression.csv", {})["law"]["parameters"]["hardening_stress"], 0.01);
  EXPECT_NEAR(tensile_of("interrupted.csv", {"--broken"})["tensile_strength"], 451.144, 1e-6);
}

TEST(TensileFlags, TheElasticLineAndTheLaw) {
  // These points lie in the extensometer's lag. The slope through them is NumPy's.
  const auto lag = tensile_of("lagging-start.csv", {"--elastic-range", "5,115"});
  EXPECT_NEAR(lag["young_modulus"], 2013364, 1);
  EXPECT_EQ(lag["modulus_is_doubtful"], true);
  EXPECT_NEAR(lag["elastic_range"][1], 109.941, 1e-6);
  const auto flat =
      tensile_of("total-row.csv", {"--law", "swift", "--plateau", "yes", "--young-modulus", "210000"});
  EXPECT_EQ(flat["law"]["name"], "swift");
  EXPECT_EQ(flat["law"]["young_modulus"], 210'000);
  EXPECT_TRUE(flat["law"]["parameters"].contains("plateau_strain"));
  EXPECT_FALSE(
      tensile_of("lagging-start.csv", {"--plateau", "no"})["law"]["parameters"].contains("plateau_strain"));
  const std::string file = test::source_path("studies/tensile/steel.csv");
  for (const char* range : {"200,100", "100", "2000,3000"})
    EXPECT_TRUE(
        test::run_weibullkit({"tensile", file, "--elastic-range", range}).failed_with(2, "--elastic-range"));
}

TEST(TensileFlags, TheCards) {
  const test::Scratch out;
  const auto result = tensile_of("total-row.csv", {"--poisson-ratio", "0.27", "--material", "STEEL_M150",
                                                   "--extend-to", "0.5", "--out", out.path()});
  const std::string card = test::read_file(out.path() / "material.inp");
  EXPECT_THAT(card, testing::AllOf(HasSubstr("NAME=STEEL_M150\n"), HasSubstr(", 0.270000\n"),
                                   testing::EndsWith(", 0.50000000\n")));
  EXPECT_NEAR(std::stod(card.substr(card.find("strain = ") + 9)), result["measured_plastic_strain"], 1e-6);
  EXPECT_NEAR(result["measured_plastic_strain"], 0.12, 0.002);
  EXPECT_EQ(result["extrapolation"]["plastic_strain"], 0.5);
  const std::string aster = test::read_file(out.path() / "material.comm");
  EXPECT_THAT(aster,
              testing::AllOf(HasSubstr("\nSTM150_T = DEFI_FONCTION"), HasSubstr("\nSTEEM150 = DEFI_MATERIAU"),
                             HasSubstr("SIGM=STM150_T)"), HasSubstr("NU=0.270000")));
}

TEST(TensileFlags, TheAnswerFitsAScreenAndDetailsListTheSpecimens) {
  const auto lines = [](const test::Finished& run) { return std::ranges::count(run.out + run.err, '\n'); };
  const std::string first = test::source_path("tests/tensile/cases/extensometer-rests-negative.txt");
  const std::string second = test::source_path("tests/tensile/cases/interrupted.csv");
  EXPECT_LE(lines(test::run_weibullkit({"tensile", first})), 50);
  const test::Finished both = test::run_weibullkit({"tensile", first, second});
  EXPECT_LE(lines(both), 50);
  EXPECT_THAT(both.out,
              testing::AllOf(HasSubstr("means of 2 specimens"), testing::Not(HasSubstr("E doubtful"))));
  EXPECT_THAT(test::run_weibullkit({"tensile", first, second, "--details"}).out, HasSubstr("E doubtful"));
}

}  // namespace
}  // namespace weibullkit
