// Tables as laboratories save them, through the program. Expected laws are independent likelihood fits.
#include <gmock/gmock.h>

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

void expect_laws(const Finished& run, const std::vector<double>& laws) {
  ASSERT_EQ(run.status, 0) << run.err;
  const nlohmann::json result = run.json();
  const bool by_origin = result.contains("origins") && !result["origins"].empty();
  const nlohmann::json& parts = result[by_origin ? "origins" : "groups"];
  ASSERT_EQ(2 * parts.size(), laws.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    EXPECT_NEAR(parts[k]["shape"].get<double>() / laws[2 * k], 1, 1e-5);
    EXPECT_NEAR(parts[k]["scale"].get<double>() / laws[2 * k + 1], 1, 1e-5);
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

TEST(LaboratoryTables, AreAskedAboutWhereAmbiguous) {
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
  const std::string flagged = "x,k\n120,0\n340,0\n410,0\n560,0\n700,1\n700,1\n";
  settles(flagged, {"--censored", "k"}, {1.63858, 642.046});
  settles(flagged, {"--failed", "k=0"}, {1.63858, 642.046});

  const std::string polish = "Wytrzyma\xB3o\x9C\xE6;b\n" + rows("", ";7.5");
  EXPECT_TRUE(fit_table("-", {"--column", "Wytrzymałość"}, polish).failed_with(2, "--encoding cp1250"));
  expect_laws(fit_table("-", {"--column", "Wytrzymałość", "--encoding", "cp1250"}, polish), eight_glazed);
}

}  // namespace
}  // namespace weibullkit::test
