// Tables as laboratories save them, through the program. Expected laws are independent likelihood fits.
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "harness/program.hpp"

namespace weibullkit::test {
namespace {

using Words = std::vector<std::string>;

Finished fit_table(const std::string& file, Words words, const std::string& input = "") {
  const std::string path =
      file == "-" ? file
                  : source_path("tests/input/data/" +
                                (file.find('/') == std::string::npos ? "strengths/" + file : file))
                        .string();
  words.insert(words.begin(), {"fit", path, "--json", "--intervals", "none"});
  return run_weibullkit(words, {.input = input});
}

struct TableCase {
  std::string file;
  Words words;
  std::vector<double> laws;  ///< shape and scale of each group or origin
  std::string warning;
};

void expect_laws(const Finished& run, const std::vector<double>& laws, double tolerance = 1e-5) {
  ASSERT_EQ(run.status, 0) << run.err;
  const nlohmann::json result = run.json();
  const bool by_origin = result.contains("origins") && !result["origins"].empty();
  const nlohmann::json& parts = result[by_origin ? "origins" : "groups"];
  ASSERT_EQ(2 * parts.size(), laws.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    EXPECT_NEAR(parts[k]["shape"].get<double>() / laws[2 * k], 1, tolerance);
    EXPECT_NEAR(parts[k]["scale"].get<double>() / laws[2 * k + 1], 1, tolerance);
  }
}

const std::vector<double> eight_glazed = {12.7446, 517.655};
const std::vector<double> glazed_and_polished = {12.7446, 517.655, 14.8987, 729.868};

TEST(LaboratoryTables, GiveTheRightLaws) {
  const std::vector<double> ten = {10.23777, 542.3496};
  const std::vector<TableCase> cases = {
      {"count-n.csv", {"--count", "n"}, {17.8101, 363.754}},
      {"origins.csv", {"--origin", "origin"}, {8.56407, 531.564, 25.4441, 533.096}},
      {"suspended-group.csv", {"--origin", "mode"}, {0.967903, 649.294, 5.03499, 316.824}},
      {"survivor-column.csv", {"--column", "all"}, {1.75014, 860.988}},
      {"wide.csv", {"--wide", "--apart"}, glazed_and_polished},
      {"merged-groups.xlsx", {"--group", "Material", "--apart"}, glazed_and_polished},
      {"workbooks/sheets-odf.ods", {"--sheet", "all", "--apart"}, glazed_and_polished},
      {"workbooks/sheets-openpyxl.xlsx", {"--sheet", "polished"}, {14.8987, 729.868}},
      {"numeric-header.csv", {"--column", "2", "--header", "1"}, eight_glazed},
      {"force-or-stress.csv", {}, eight_glazed, "not from 'Compressive Strength'"},
      {"summary.csv", {}, eight_glazed, "lines 11, 12"},
      {"list.txt", {}, eight_glazed},
      {"sheet.ods", {}, eight_glazed},
      {"f-c.csv", {}, {1.63858, 642.046}},
      {"plus.csv", {}, {1.63858, 642.046}},
      {"intervals.csv", {}, {1.83209, 345.248}},
      {"intervals.csv", {"--lower", "1", "--upper", "2"}, {1.83209, 345.248}},
      {"event-code.csv", {}, {87.90265, 73.16457}},
      {"inspections.csv", {"--failed", "failed", "--count", "inspected"}, {2.20622, 980.521}},
      {"totals-count.xlsx", {}, ten, "line 12"},
      {"own-range.xlsx", {"--header", "4", "--column", "strength"}, ten},
      {"root-part.xlsx", {}, ten},
      {"crlf.xlsx", {"--column", "strength"}, ten}};
  for (const TableCase& each : cases) {
    SCOPED_TRACE(each.file);
    const Finished run = fit_table(each.file, each.words);
    expect_laws(run, each.laws);
    EXPECT_THAT(run.err, testing::HasSubstr(each.warning));
  }
}

TEST(LaboratoryTables, LoseNoSpecimenAndDrawNoNeedlessWarning) {
  const std::vector<TableCase> cases = {
      {"labels-with-digits.csv",
       {"--group", "Group"},
       {5.03963, 21.3418, 5.03963, 24.2867, 5.03963, 26.2469}},
      {"odd-label.csv", {"--group", "Material"}, {9.4652, 378.045, 9.4652, 737.936, 9.4652, 453.79}},
      {"either-origin.csv", {"--origin", "Origin=pore,edge"}, {6.5823, 679.44, 16.382, 680.11}},
      {"in-service.csv", {}, {4.6965, 1159.64}},
      {"two-row-header.xlsx", {}, {15.848, 209.056}},
      {"two-row-header.xlsx", {"--column", "Strength (MPa)"}, {15.848, 209.056}},
      {"column-named-survival.csv", {"--column", "Survival"}, {1.512, 911.026}},
      {"wide-no-header.csv", {"--wide"}, {9.0817, 4.36447, 9.0817, 2.49134, 9.0817, 3.11183}},
      {"run-out-limit.csv", {"--stop-at", "1e7"}, {0.82302, 9.55025e6}},
      {"noise.csv", {}, {1.8437, 739.737}},
      {"interval-conventions.csv", {"--lower", "1", "--upper", "2"}, {2.1537, 28.0625}}};
  for (const TableCase& each : cases) {
    SCOPED_TRACE(each.file);
    const Finished run = fit_table(each.file, each.words);
    expect_laws(run, each.laws, 5e-5);  // Some are known to five digits.
    EXPECT_THAT(run.json()["warnings"], testing::IsEmpty());
  }
  const nlohmann::json control = fit_table("control-group-named-unlike.csv", {"--group", "1"}).json();
  EXPECT_NEAR(control["shape"].get<double>(), 6.6125, 1e-4);
  EXPECT_THAT(control["warnings"], testing::IsEmpty());
  EXPECT_TRUE(fit_table("run-out-limit.csv", {}).json()["settings"]["unit"].is_null());
  EXPECT_EQ(fit_table("durations.ods", {}).json()["settings"]["unit"], "h");
  expect_laws(fit_table("-", {}, "left,right,qty\n0,6,2\n6,12,5\n12,18,9\n18,-1,34\n"), {2.1537, 28.0625},
              5e-5);
}

TEST(LaboratoryTables, AGroupWithoutAFailureGetsALowerBound) {
  const std::string path = source_path("tests/input/data/strengths/group-without-failure.csv");
  const nlohmann::json result =
      run_json({"fit", path, "--group", "Temperature", "--replicates", "0", "--at", "3000"});
  const nlohmann::json& groups = result["groups"];
  EXPECT_NEAR(result["shape"].get<double>(), 5.5107, 1e-4);
  EXPECT_NEAR(groups[1]["scale"].get<double>(), 3668.97, 0.01);
  EXPECT_NEAR(groups[2]["scale"].get<double>(), 837.327, 0.001);
  EXPECT_TRUE(groups[0]["scale"].is_null() && groups[0]["scale_interval"][1].is_null() &&
              result["scale_ratio"].is_null());
  // Six specimens all outlive 5000 with a probability of 5%; the steepest law allows the least scale.
  const double steepest = result["shape_interval"][1];
  const double flattest = result["shape_interval"][0];
  EXPECT_NEAR(groups[0]["scale_interval"][0].get<double>(), 5000 * std::pow(6 / std::log(20.0), 1 / steepest),
              1e-6);
  EXPECT_NEAR(groups[0]["at"][0]["interval"][1].get<double>(),
              1 - std::pow(0.05, std::pow(0.6, flattest) / 6), 1e-9);
}

TEST(LaboratoryTables, AreAskedAboutWhereAmbiguous) {
  EXPECT_TRUE(
      fit_table("either-origin.csv", {"--origin", "Origin"}).failed_with(2, "--origin 'Origin=pore,edge'"));
  EXPECT_TRUE(fit_table("wide-no-header.csv", {}).failed_with(2, "--wide"));
  EXPECT_TRUE(fit_table("count-n.csv", {}).failed_with(2, "--count 'n'"));
  EXPECT_TRUE(fit_table("suspended-group.csv", {"--group", "mode"}).failed_with(2, "--origin 'mode'"));
  EXPECT_TRUE(fit_table("wide.csv", {}).failed_with(2, "--wide"));
  EXPECT_TRUE(fit_table("numeric-header.csv", {"--column", "2"}).failed_with(2, "--header 1"));
  EXPECT_TRUE(fit_table("inspections.csv", {}).failed_with(2, "--failed 'failed' --count 'inspected'"));
  EXPECT_TRUE(fit_table("flags.xlsx", {}).failed_with(2, "never computed"));
  EXPECT_TRUE(fit_table("uncached.xlsx", {}).failed_with(2, "never computed"));
}

TEST(LaboratoryTables, AreNotPooledInSilence) {
  const auto warnings = [](const std::string& file, const Words& words = {}) {
    return fit_table(file, words).json()["warnings"].dump();
  };
  using testing::HasSubstr;
  EXPECT_THAT(warnings("origins.csv"),
              testing::AllOf(HasSubstr("--origin 'origin'"), testing::Not(HasSubstr("--group"))));
  EXPECT_THAT(warnings("origins.csv", {"--group", "origin"}), HasSubstr("--origin 'origin'"));
  EXPECT_THAT(warnings("lengths.csv"),
              testing::AllOf(HasSubstr("--group 'length (mm)'"), HasSubstr("size scaling")));
  EXPECT_THAT(warnings("merged-groups.xlsx"), HasSubstr("--group 'Material'"));
  EXPECT_THAT(warnings("wide.csv", {"--column", "all"}),
              testing::AllOf(HasSubstr("'Specimen' were left out"), HasSubstr("--wide")));
}

TEST(LaboratoryTables, WithoutAFailureStillBoundTheScale) {
  const Finished run = run_weibullkit({"fit", source_path("tests/input/data/strengths/no-failures.csv"),
                                       "--fix-shape", "2", "--confidence", "0.8"});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.out + run.err, testing::ContainsRegex("1135\\.7|1136"));
}

TEST(TableFlags, EachChangesWhatIsRead) {
  const auto rows = [](const std::string& before, const std::string& after) {
    std::string text;
    for (const char* value : {"412", "455", "471", "498", "510", "523", "541", "566"})
      text.append(before).append(value).append(after).append("\n");
    return text;
  };
  const auto settles = [](const std::string& text, const Words& words, const std::vector<double>& law) {
    SCOPED_TRACE(words.front());
    EXPECT_EQ(fit_table("-", {}, text).status, 2);
    expect_laws(fit_table("-", words, text), law);
  };
  settles("x\n" + rows("", ",000"), {"--decimal", "comma"}, eight_glazed);
  settles("x\n" + rows("", ",000"), {"--decimal", "point"}, {12.7446, 517655});
  settles(rows("", ",1"), {"--separator", "comma"}, eight_glazed);
  settles("x\n" + rows("", "") + "Operator Ann\n", {"--last-line", "9"}, eight_glazed);
  settles("x\n0\n" + rows("", ""), {"--first-line", "3"}, eight_glazed);
  settles("x\n412\n0\n" + rows("", "").substr(4), {"--skip-lines", "3"}, eight_glazed);
  settles("lot,T,x\nB,20,0\nA,9,0\n" + rows("A,20,", ""), {"--where", "lot=A", "--where", "T!=9"},
          eight_glazed);
  const nlohmann::json combined =
      fit_table("-", {"--group", "lot", "--group", "T"}, "lot,T,x\n" + rows("A,20,", "") + rows("A,90,", "0"))
          .json();
  EXPECT_EQ(combined["groups"][1]["name"], "A, 90");
  EXPECT_NEAR(combined["groups"][1]["scale"].get<double>(), 10 * eight_glazed[1], 0.01);
  const std::string flagged = "x,k\n120,0\n340,0\n410,0\n560,0\n700,1\n700,1\n";
  settles(flagged, {"--censored", "k"}, {1.63858, 642.046});
  settles(flagged, {"--failed", "k=0"}, {1.63858, 642.046});

  const std::string polish = "Wytrzyma\xB3o\x9C\xE6;b\n" + rows("", ";7.5");
  EXPECT_TRUE(fit_table("-", {"--column", "Wytrzymałość"}, polish).failed_with(2, "--encoding cp1250"));
  expect_laws(fit_table("-", {"--column", "Wytrzymałość", "--encoding", "cp1250"}, polish), eight_glazed);
}

}  // namespace
}  // namespace weibullkit::test
