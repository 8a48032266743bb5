#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "harness/program.hpp"
#include "input/tensile/tensile.hpp"

namespace weibullkit {
namespace {

using test::fails_with;
using testing::HasSubstr;

TensileRecord read(const std::string& text, const TensileFileOptions& options = {}) {
  TensileTests tests;
  read_tensile(Input(text, "t.csv"), options, tests);
  return tests.records.at(0);
}

TEST(TensileFile, ColumnsUnitsAndDimensionsAreFound) {
  // Each holds 100 MPa at a strain of 0.002.
  for (const char* text : {
           "Strain (%),Stress (MPa)\n0,0\n0.2,100\n",
           "Strain (%),Stress (MPa)\n[-],[-]\n0,0\n0.2,100\n",
           "x,stress_GPa,Strain [-]\n0,0,0\n1,0.1,0.002\n",
           "Area: 12.5 mm2\nLoad [kN];Crosshead [mm];Extensometer [\xB5m/m]\n0;0;0\n1,25;0,7;2000\n",
           "Querschnitt S0;12,5;mm²\nMesslänge L0;50;mm\nKraft;Standardweg\nN;mm\n0;0\n1250;0,1\n",
           "# Width (mm) = 5\n# Thickness=2.5mm\n# Final area: 3 mm2\n# Gauge length: 2 in\nload_N "
           "elongation_in\n0 0\n1250 0.004\n",
           "Diameter,3.989423,mm\nGage length,50,mm\nTime,Force,Transverse strain,Axial "
           "strain\ns,lbf,%,mm/mm\n0,0,0,0\n1,281.0112,-0.06,0.002\n",
           "Strain 1 gauge length,50,mm\nArea (mm2),Width (mm)\n12.5,5\n\nt (s),Force (N),Gauge 1 "
           "(mm)\n0,0,0\n1,1250,0.1\n",
       }) {
    SCOPED_TRACE(text);
    const TensileRecord record = read(text);
    EXPECT_NEAR(record.stress.back(), 100, 1e-4);
    EXPECT_NEAR(record.strain.back(), 0.002, 1e-12);
    EXPECT_FALSE(record.strain_is_travel);
  }
}

TEST(TensileFile, WhatIsMissingOrAmbiguousNamesItsFlag) {
  const std::vector<std::array<std::string, 2>> cases = {
      {"force,strain (%)\n", "--force-unit"},
      {"stress (MPa),strain\n", "--strain-unit"},
      {"force (N),strain (%)\n", "--area"},
      {"force (N),strain (%)\nkN,%\n", "--force-unit"},
      {"Area,12,5,mm2\nforce (N),strain (%)\n", "--area"},
      {"Area: 12\nforce (N),strain (%)\n", "--area"},
      {"Area: 12 mm2\nS0: 14 mm2\nforce (N),strain (%)\n",
       "12 by line 1, but 14 by line 2; give the right one with --area"},
      {"stress (MPa),extension (mm)\n", "--gauge-length"},
      {"load 1 (N),load 2 (N)\n", "choose one with --force"},
      {"stress (MPa),time (s)\n", "--strain"},
  };
  for (const auto& [head, words] : cases)
    EXPECT_TRUE(fails_with(words, [&head = head] { read(head + "0.5,0.6\n1.5,1.6\n2.5,2.6\n"); })) << head;
  const TensileRecord record = read("0 0\n0.2 1.25\n", {"2", "1", "kN", "%", 12.5});
  EXPECT_EQ(record.stress.back(), 100);
}

const std::string example = test::source_path("studies/tensile/steel.csv");

TEST(TensileCommand, TheExampleGivesTheMaterialItWasMadeFrom) {
  const auto result = test::run_json({"tensile", example});
  EXPECT_NEAR(result["young_modulus"], 205'000, 1000);
  EXPECT_NEAR(result["proof_stress"], 420 / 1.004, 0.5);
  EXPECT_NEAR(result["upper_yield"], 440 / 1.002, 0.5);
  EXPECT_NEAR(result["law"]["parameters"]["hardening_stress"], 290, 1);
  EXPECT_NEAR(result["law"]["parameters"]["plateau_strain"], 0.015, 1e-4);
  EXPECT_TRUE(result["warnings"].empty()) << result["warnings"];
  EXPECT_TRUE(test::run_weibullkit({"tensile", example, "--young-modulus", "205"}).failed_with(2, "in MPa"));
  EXPECT_TRUE(test::run_weibullkit({"tensile", example, "--material", "a,b"}).failed_with(2, "--material"));
}

double example_flow_stress(double plastic) { return 420 + 290 * (1 - std::exp(-12 * (plastic - 0.015))); }

TEST(TensileCommand, TheAsterCardStartsOnTheElasticLineAndFollowsTheLaw) {
  const test::Scratch scratch;
  const double modulus = test::run_json({"tensile", example, "--out", scratch.path()})["young_modulus"];
  const std::string card = test::read_file(scratch.path() / "material.comm");
  std::istringstream values(card.substr(card.find("VALE=(") + 6));
  std::vector<std::array<double, 2>> points;
  char comma = 0;
  for (double strain = 0, stress = 0; values >> strain >> comma >> stress >> comma;)
    points.push_back({strain, stress});
  ASSERT_GT(points.size(), 10);
  EXPECT_NEAR(points[0][1] / points[0][0] / modulus, 1, 1e-9);
  EXPECT_NEAR(points[8][1], example_flow_stress(points[8][0] - points[8][1] / modulus), 0.5);
}

TEST(TensileCommand, CalculixReproducesTheCurveFromTheCard) {
  if (!test::find_program("ccx")) GTEST_SKIP() << "CalculiX is not installed";
  const test::Scratch scratch;
  test::run_json({"tensile", example, "--out", scratch.path()});
  scratch.write("cube.inp", R"(*NODE, NSET=NALL
1,0,0,0
2,1,0,0
3,1,1,0
4,0,1,0
5,0,0,1
6,1,0,1
7,1,1,1
8,0,1,1
*ELEMENT, TYPE=C3D8, ELSET=EALL
1,1,2,3,4,5,6,7,8
*NSET, NSET=BASE, GENERATE
1,4
*NSET, NSET=TOP, GENERATE
5,8
*INCLUDE, INPUT=material.inp
*SOLID SECTION, ELSET=EALL, MATERIAL=STEEL
*STEP, INC=1000
*STATIC
0.05, 1, 1e-5, 0.05
*BOUNDARY
BASE,3,3
1,1,2
2,2,2
TOP,3,3,0.08
*EL PRINT, ELSET=EALL
S
*END STEP
)");
  const test::Finished run = test::run_program({"ccx", "cube"}, {.folder = scratch.path()});
  ASSERT_THAT(run.out, HasSubstr("Job finished"));
  const std::string printed = test::read_file(scratch.path() / "cube.dat");
  std::istringstream last(printed.substr(printed.find('\n', printed.rfind("stresses"))));
  std::array<double, 5> row{};  // element, point, sxx, syy, szz
  for (double& value : row) last >> value;
  EXPECT_NEAR(row[4], example_flow_stress(0.08 - row[4] / 205'000), 1);
}

class PublicCurves : public testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(test::public_data("tensile"))) GTEST_SKIP() << "no public data";
  }
  static std::string path(const std::string& name) { return test::public_data("tensile/" + name); }
};

TEST_F(PublicCurves, MatchTheLaboratory) {
  const auto sound = test::run_json({"tensile", path("bam_S355_Zx2.csv"), "--area", "120.444"});
  EXPECT_NEAR(sound["young_modulus"], 199'000, 0.005 * 199'000);
  EXPECT_NEAR(sound["proof_stress"], 374, 0.01 * 374);
  EXPECT_NEAR(sound["tensile_strength"], 504, 0.005 * 504);
  EXPECT_EQ(sound["modulus_is_doubtful"], false);
  EXPECT_NEAR(sound["law"]["parameters"]["yield_stress"], 374, 0.02 * 374) << "the plateau was missed";
  const auto kinked = test::run_json({"tensile", path("bam_S355_Zd3.csv"), "--area", "120.707"});
  EXPECT_NEAR(kinked["tensile_strength"], 511, 0.005 * 511);
  EXPECT_NEAR(kinked["young_modulus"], 195'000, 0.015 * 195'000);
  EXPECT_THAT(kinked["warnings"].dump(), HasSubstr("kink"));
}

TEST_F(PublicCurves, ABronzeUnderStrainControl) {
  const auto bronze = test::run_json({"tensile", path("kupfer_E_01.lis")});
  EXPECT_NEAR(bronze["young_modulus"], 102'000, 0.015 * 102'000);
  EXPECT_NEAR(bronze["proof_stress"], 169, 1);
  EXPECT_NEAR(bronze["tensile_strength"], 331, 1);
  EXPECT_EQ(bronze["modulus_is_doubtful"], false);
  EXPECT_FALSE(bronze["uniform_elongation"].is_null()) << "the crosshead can stand in for the extensometer";
}

TEST_F(PublicCurves, LaggingExtensometersMatchTheLaboratory) {
  std::vector<double> modulus_errors;
  for (const auto& entry : std::filesystem::directory_iterator(path("42CrMoS4"))) {
    if (entry.path().extension() != ".csv") continue;
    SCOPED_TRACE(entry.path());
    const std::string text = test::read_file(entry.path());
    const auto stated = [&](const std::string& key) {
      return std::stod(text.substr(text.find(key) + key.size()));
    };
    // Without the title, which holds the laboratory's values.
    const tensile::Specimen found = tensile::measure(read(text.substr(text.find("\nTime\t") + 1)));
    EXPECT_NEAR(found.proof_stress.value() / stated("0.2% plastic strain:"), 1, 0.01);
    EXPECT_NEAR(found.tensile_strength.value() / stated("tensile strength:"), 1, 1e-3);
    EXPECT_FALSE(found.modulus_is_doubtful);
    modulus_errors.push_back(std::abs(found.young_modulus.value() / stated("linear-elastic region:") - 1));
  }
  ASSERT_GE(modulus_errors.size(), 12);
  std::ranges::sort(modulus_errors);
  EXPECT_LT(modulus_errors[modulus_errors.size() / 2], 0.015);
  EXPECT_LT(modulus_errors.back(), 0.05);
}

TEST_F(PublicCurves, TitleBlocksAndCrossheads) {
  const auto zwick = test::run_json({"tensile", path("zwick_Invar_LT_05_01.TRA")});
  EXPECT_EQ(zwick["settings"]["area"], 7.335);
  EXPECT_EQ(zwick["settings"]["gauge_length"], 30);
  const std::string mts = path("mts793_Aluminium.dat");
  EXPECT_TRUE(test::run_weibullkit({"tensile", mts, "--area", "6.4"}).failed_with(2, "--gauge-length"));
  EXPECT_THAT(test::run_json({"tensile", mts, "--area", "6.4", "--gauge-length", "50"})["warnings"].dump(),
              HasSubstr("crosshead"));
}

}  // namespace
}  // namespace weibullkit
