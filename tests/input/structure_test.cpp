// Each kind of table that could be misread, in several languages and orders.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "harness/harness.hpp"
#include "input/strengths/strengths.hpp"

namespace weibullkit {
namespace {

/// The sample on one line: 100-200 is an interval, 700+ a survivor, then xCOUNT, /GROUP and @ORIGIN.
std::string spelled(const Sample& sample) {
  std::string text;
  for (std::size_t i = 0; i < sample.values.size(); ++i) {
    if (i > 0) text += ' ';
    if (!sample.lower.empty() && sample.lower[i] != sample.values[i])
      text += fmt::format("{}-", sample.lower[i]);
    text += fmt::format("{}{}", sample.values[i], !sample.failed.empty() && sample.failed[i] == 0 ? "+" : "");
    if (!sample.counts.empty()) text += fmt::format("x{}", sample.counts[i]);
    if (!sample.groups.empty()) text += "/" + sample.group_names[sample.groups[i]];
    if (!sample.origins.empty() && sample.origins[i] >= 0)
      text += "@" + sample.origin_names[static_cast<std::size_t>(sample.origins[i])];
  }
  return text;
}

/// In these tests, "|" ends a line.
Strengths read_lines(std::string text, const StrengthOptions& options = {}) {
  std::ranges::replace(text, '|', '\n');
  return read_strengths(Input(text, "data.csv"), options);
}

testing::AssertionResult asks(const std::string& text, std::string_view words,
                              const StrengthOptions& options = {}) {
  return test::fails_with(words, [&] { read_lines(text, options); }) << " for " << text;
}

/// With a warning that holds `warning`, or with none at all if that is empty.
testing::AssertionResult holds(const Strengths& read, std::string_view sample,
                               std::string_view warning = "") {
  std::string said;
  for (const std::string& each : read.warnings) said += each + "\n";
  if (spelled(read.sample) == sample &&
      (warning.empty() ? said.empty() : said.find(warning) != std::string::npos))
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << spelled(read.sample) << "\n" << said;
}

const std::string eight_bars = "498 412 541 455 566 471 523 510";

/// The eight strengths, each in `pattern` as {0} with its number as {1} and one of `kinds` as {2}.
std::string bars(const std::string& header, const std::string& pattern,
                 const std::vector<std::string>& kinds = {""}) {
  std::string text = header + "|";
  for (std::size_t i = 0; i < 8; ++i)
    text +=
        fmt::format(fmt::runtime(pattern), eight_bars.substr(4 * i, 3), i + 1, kinds[i % kinds.size()]) + "|";
  return text;
}

TEST(Structure, AnEmptyColumnOfCountsIsWarnedOf) {
  const std::string table = "strength,count|300,|320,|345,";
  EXPECT_TRUE(holds(read_lines(table), "300 320 345", "'count' is empty"));
  EXPECT_TRUE(holds(read_lines(table, {.count = "none"}), "300 320 345"));
}

TEST(Structure, SmallWholeNumbersMayBeCounts) {
  for (const std::string name : {"n", "N", "units", "number", "weight", "liczba", "個数", "Stück", "pcs"}) {
    const std::string after = "strength," + name + "|300,2|320,9|340,21|360,30|380,14";
    EXPECT_TRUE(asks(after, "--count '" + name + "'"));
    EXPECT_TRUE(asks(name + ";Festigkeit|2;300|9;320|21;340|30;360|14;380", "--count '" + name + "'"));
    EXPECT_TRUE(holds(read_lines(after, {.count = name}), "300x2 320x9 340x21 360x30 380x14"));
    EXPECT_TRUE(holds(read_lines(after, {.count = "none"}), "300 320 340 360 380"));
  }
  EXPECT_TRUE(asks("strength,ilość|300,200|320,900|340,2100|360,1400", "--count"));
  EXPECT_TRUE(asks("hours,failures|100,2|210,3|300,5|470,1", "--count 'failures'"));
  EXPECT_TRUE(asks("hours,failures|100,2|210,3|300,5|470,1", "may tell failures", {.count = "none"}));
  EXPECT_TRUE(holds(read_lines(bars("strength,antal", "{0},{2}", {"1", "3", "2", "7", "4"})), eight_bars,
                    "--count 'antal'"));
  EXPECT_TRUE(holds(read_lines(bars("strength,N", "{0},{1}")), eight_bars));
}

TEST(Structure, FewKindsMayBeOriginsSizesOrBatches) {
  const std::vector<std::array<std::string, 4>> columns = {
      {"Bruchursprung", "Pore", "Rand", "--origin 'Bruchursprung'"},
      {"źródło", "por", "rysa", "--origin 'źródło'"},
      {"type", "V", "S", "--origin 'type'"},
      {"k", "surface", "volume", "--origin 'k'"},
      {"kod", "1", "2", "--origin 'kod'"},
      {"długość (mm)", "1", "20", "size scaling"},
      {"span", "20", "40", "--group 'span'"},
      {"L", "1.5", "15", "size scaling"},
      {"T", "20", "400", "--group 'T'"},
      {"furnace", "S", "C", "--group 'furnace'"},
      {"uwagi", "", "źle", "'uwagi'"}};
  for (const auto& [name, first, second, advice] : columns) {
    EXPECT_TRUE(holds(read_lines(bars("strength," + name, "{0},{2}", {first, second})), eight_bars, advice))
        << name;
    EXPECT_TRUE(holds(read_lines(bars(name + ";strength", "{2};{0}", {second, first})), eight_bars, advice))
        << name;
  }
  EXPECT_TRUE(holds(read_lines(bars("strength,L (mm)", "{0},{2}",
                                    {"1.02", "19.9", "0.98", "20.1", "1.01", "20.2", "1", "20"})),
                    eight_bars, "size scaling"));
  EXPECT_TRUE(holds(read_lines(bars("strength,width", "{0},{2}", {"4.01", "3.99"})), eight_bars));
  EXPECT_TRUE(
      holds(read_lines(bars("strength,failed,valid", "{0},1,{2}", {"1", "1", "0"})), eight_bars, "'valid'"));
  EXPECT_TRUE(holds(read_lines(bars("strength,lot", "{0},{2}", {"A", "B"}), {.group = "none"}), eight_bars));
}

TEST(Structure, OriginsAreNeverAdvisedAsGroups) {
  const std::string text = bars("strength,origin", "{0},{2}", {"pore", "edge"});
  EXPECT_THAT(read_lines(text).warnings, testing::ElementsAre(testing::Not(testing::HasSubstr("--group"))));
  EXPECT_THAT(read_lines(text, {.group = "origin"}).warnings,
              testing::ElementsAre(testing::HasSubstr("give --origin 'origin' instead")));
  EXPECT_TRUE(holds(read_lines(text, {.origin = "none"}), eight_bars));
}

TEST(Structure, OriginsMayBeUnknownOrNameSurvivors) {
  const StrengthOptions by_mode{.origin = "mode"};
  EXPECT_TRUE(
      holds(read_lines("x,mode|40,S|95,?|150,V|210,Unknown|230,run-out", by_mode), "40@S 95 150@V 210 230+"));
  EXPECT_TRUE(holds(read_lines("x,mode|40,S|95,|150,V", by_mode), "40@S 95 150@V", "unknown origin"));
  EXPECT_TRUE(holds(read_lines("x,mode,failed|40,E,1|95,D,0|150,,1", by_mode), "40@E 95+ 150"));
  EXPECT_TRUE(asks("x,mode,failed|40,E,1|95,censored,1", "both as a failure and as a survivor", by_mode));
  EXPECT_TRUE(asks("x,mode|40.5,2|95,0|150,1|170,2", "--censored 'mode=0'", by_mode));
  EXPECT_TRUE(holds(read_lines("x,mode|40.5,2|95,0|150,1", {.censored = "mode=0", .origin = "mode"}),
                    "40.5@2 95+ 150@1"));
  EXPECT_TRUE(asks("x,mode|40,?|95,?", "no failure has an origin", by_mode));
}

TEST(Structure, ALabelOnlyAtTheHighestValueMayMarkSurvivors) {
  const std::string text = "cycles,Art|40,Stoß|95,Stoß|210,Abrieb|230,Abrieb|300,abgebrochen|300,abgebrochen";
  for (const StrengthOptions& options :
       {StrengthOptions{}, StrengthOptions{.group = "Art"}, StrengthOptions{.origin = "Art"}})
    EXPECT_TRUE(asks(text, "--censored 'Art=abgebrochen'", options));
  EXPECT_TRUE(
      holds(read_lines(text, {.censored = "Art=abgebrochen"}), "40 95 210 230 300+ 300+", "--origin 'Art'"));
  EXPECT_TRUE(asks(text, "no cell under 'Art' is 'x'", {.censored = "Art=x"}));
  EXPECT_TRUE(holds(read_lines("t,stan|40,pękła|300,cała", {.failed = "stan=pękła"}), "40 300+"));
  EXPECT_TRUE(asks("t,note|40,|300,stop|310,runout", "'runout'", {.censored = "note=stop"}));
  EXPECT_TRUE(holds(read_lines("40|95|300|210|300|300"), "40 95 300 210 300 300", "write 300+"));
}

TEST(Structure, SurvivorsAreReadHoweverTheyAreMarked) {
  for (const char* text :
       {"h|700+|120.5|340", "h|>700|120.5|340", "700 +|120.5|340", "id;h|A;≥ 700|B;120,5|C;340",
        "700+, 120.5, 340", "x,k|700,survived|120.5,failed|340,failed",
        "strength,suspension time|,700|120.5,|340,"})
    EXPECT_TRUE(holds(read_lines(text), "700+ 120.5 340")) << text;
  for (const char* text : {"type,hours|S,700|F,120.5|F,340", "700;C|120.5;F|340;F"})
    EXPECT_TRUE(holds(read_lines(text), "700+ 120.5 340", "--failed none")) << text;
  EXPECT_TRUE(holds(read_lines("h|<50|120|340"), "0-50 120 340"));
  EXPECT_TRUE(asks("h,failed|120,1|700+,1", "data.csv:3:"));
  EXPECT_TRUE(asks("h|120|340|700*", "must stay in the table"));
  const std::string apart = "Ausfälle;Überlebende|120;700|340;700|410;";
  EXPECT_TRUE(holds(read_lines(apart, {.column = "all", .censored = "2"}), "120 700+ 340 700+ 410"));
  EXPECT_TRUE(holds(read_lines(apart, {.column = "all"}), "120 700 340 700 410", "--censored NAME"));
  EXPECT_TRUE(holds(read_lines(apart), "120 340 410", "not from 'Überlebende'"));
  EXPECT_TRUE(asks("hours,censored at|120,700|340,700|410,650", "--censored 'censored at'"));
}

TEST(Structure, IntervalsAreFoundByTheirNamesOrAskedAbout) {
  const std::string rows = "|0;100;2|100;200;5|200;400;9|400;;6";
  const std::string sample = "0-100x2 100-200x5 200-400x9 400+x6";
  for (const std::string header : {"lower;upper;count", "from (days);to (days);count", "left;right;qty"})
    EXPECT_TRUE(holds(read_lines(header + rows), sample)) << header;
  EXPECT_TRUE(holds(read_lines("count;upper;lower|2;100;NA|5;200;100|9;400;200|6;inf;400"), sample));
  EXPECT_TRUE(asks("od;do;count" + rows, "--lower 'od' --upper 'do'"));
  EXPECT_TRUE(holds(read_lines("od;do;count" + rows, {.lower = "od", .upper = "do"}), sample));
  EXPECT_TRUE(asks("lower yield,upper yield|310.5,330|305,341|322,338", "--column NAME"));
  const StrengthOptions ends{.lower = "a", .upper = "b"};
  EXPECT_TRUE(holds(read_lines("a;b|130;210|250;250", ends), "130-210 250"));
  EXPECT_TRUE(asks("a;b|130;210|250;240", "data.csv:3: no specimen can fail between", ends));
  EXPECT_TRUE(asks("a;b|130;210", "together", {.lower = "a"}));
}

TEST(Structure, TwoColumnsOfCountsAreAskedAbout) {
  const std::string inspections = "godziny;zbadane;pęknięte|200;30;1|400;28;4|650;35;11|900;31;17";
  EXPECT_TRUE(asks(inspections, "--failed 'pęknięte' --count 'zbadane'", {.column = "1"}));
  EXPECT_TRUE(holds(read_lines(inspections, {.column = "1", .failed = "3", .count = "2"}),
                    "0-200x1 200+x29 0-400x4 400+x24 0-650x11 650+x24 0-900x17 900+x14"));
  EXPECT_TRUE(asks(inspections, "are more than", {.column = "1", .failed = "2", .count = "3"}));
  EXPECT_TRUE(asks("hours,failed,tested|200,0,10|400,1,10|900,2,10", "--count 'tested'"));
  const std::string lives = "hours,failures,suspensions|100,2,0|200,3,1|300,0,4";
  EXPECT_TRUE(asks(lives, "--failed 'failures' --censored 'suspensions'"));
  EXPECT_TRUE(holds(read_lines(lives, {.failed = "2", .censored = "3"}), "100x2 200x3 200+x1 300+x4"));
}

TEST(Structure, AStressBeatsAForce) {
  const std::vector<std::string> forces = {"2060", "4095", "2826", "4980", "2805", "4184", "3787", "5377"};
  EXPECT_TRUE(holds(read_lines(bars("Siła (N);Naprężenie (MPa)", "{2};{0}", forces)), eight_bars));
  EXPECT_TRUE(holds(read_lines(bars("Stress [N/mm²];Breaking strength [N]", "{0};{2}", forces)), eight_bars,
                    "not from 'Breaking"));
  EXPECT_TRUE(asks(bars("Strength (N);Sztywność (GPa)", "{2};{0}", forces), "--column NAME"));
  EXPECT_TRUE(asks(bars("Strength;Area;Max stress", "{2};5;{0}", forces), "--column NAME"));
  EXPECT_TRUE(holds(read_lines(bars("Strength (N);E (GPa)", "{0};{2}", forces)), eight_bars));
}

TEST(Structure, RowsOfStatisticsAreKnownByTheirArithmetic) {
  for (const char* footer : {"Średnia,497", "平均,497.0|標準偏差,49.5", ",3976", "Anzahl,8", "Sapma,49.5",
                             "|Mín,412|Máx,566|Media,497|m,12.7"})
    EXPECT_TRUE(holds(read_lines(bars("Nr,Strength", "{1},{0}") + footer), eight_bars, "were left out"))
        << footer;
  for (const char* footer : {"|497", "497|49.5", "3976", "8", "497|49.5|12.74"})
    EXPECT_TRUE(holds(read_lines(bars("Strength", "{0}") + footer), eight_bars, "were left out")) << footer;
  for (const std::string label : {"Snitt", "Snitt {}"}) {
    const std::string text =
        fmt::format("lot,x|A,410|A,420|A,463|{},431|B,500|B,530|B,551|{},527",
                    fmt::format(fmt::runtime(label), "A"), fmt::format(fmt::runtime(label), "B"));
    EXPECT_TRUE(
        holds(read_lines(text, {.group = "lot"}), "410/A 420/A 463/A 500/B 530/B 551/B", "lines 5, 9"));
  }
  EXPECT_TRUE(holds(read_lines("x,count|300,2|320,9|340,21|Razem,32"), "300x2 320x9 340x21", "line 5"));
}

TEST(Structure, ARowThatMayBeASpecimenIsKeptWithAWarning) {
  const std::string numbered = bars("Nr,Strength", "{1},{0}");
  EXPECT_TRUE(holds(read_lines(numbered + "9,497"), eight_bars + " 497", "--last-line 9"));
  EXPECT_TRUE(holds(read_lines(numbered + "9,497", {.last_line = 9}), eight_bars));
  EXPECT_TRUE(holds(read_lines(numbered + "Mediana,504"), eight_bars + " 504", "line 10"));
  EXPECT_TRUE(holds(read_lines(bars("Strength", "{0}") + "3976", {.last_line = 10}), eight_bars + " 3976"));
  EXPECT_TRUE(asks(numbered + "x̄,480|s,61.2", "--last-line 9"));
  std::string many = "x|";
  for (int i = 0; i < 3000; ++i) many += i % 2 == 0 ? "410.5|" : "420.5|";
  EXPECT_THAT(read_lines(many + "1246500").warnings, testing::Contains(testing::HasSubstr("is the sum")));
}

TEST(Structure, NoSpecimenOfAnOrdinaryTableIsLeftOut) {
  std::mt19937_64 random(7);
  for (std::size_t trial = 0; trial < 300; ++trial) {
    const std::size_t size = 5 + trial % 20;
    std::string text = trial % 2 == 0 ? "x|" : "id,load (N),x (MPa)|";
    for (std::size_t i = 0; i < size; ++i) {
      const double uniform = (static_cast<double>(random() >> 11U) + 0.5) * 0x1p-53;
      const double x = std::ceil(500 * std::pow(-std::log(uniform), trial % 3 == 0 ? 0.5 : 0.1));
      text += trial % 2 == 0 ? fmt::format("{}|", x) : fmt::format("A{},{},{}|", i, 2 * x, x);
    }
    EXPECT_EQ(read_lines(text).sample.values.size(), size) << text;
  }
}

TEST(Structure, EachColumnOfAWideTableIsAGroup) {
  const StrengthOptions wide{.wide = true};
  for (const auto& [a, b] : std::vector<std::array<std::string, 2>>{{"Sample 1", "Sample 2"},
                                                                    {"20 °C", "400 °C"},
                                                                    {"Short span", "Long span"},
                                                                    {"Batch A", "control"}}) {
    EXPECT_TRUE(holds(read_lines(fmt::format("Nr;{};{}|1;412;612|2;455;655|3;NA;701|4;;688", a, b), wide),
                      fmt::format("412/{0} 612/{1} 455/{0} 655/{1} 701/{1} 688/{1}", a, b)));
  }
  EXPECT_TRUE(holds(read_lines("a (MPa);b (MPa);width|412;700+;4.01|455;655;3.99", wide),
                    "412/a 700+/b 455/a 655/b", "'width' were left out"));
  EXPECT_TRUE(asks("a (MPa);b (GPa)|412;0.61|455;0.65", "several units", wide));
  EXPECT_TRUE(asks("a;b;ok|412;612;1|455;655;0", "700+", wide));
  EXPECT_TRUE(asks("a;b|412;612|455;655", "leave out --column", {.column = "a", .wide = true}));
}

TEST(Structure, NumbersMayNameTheColumns) {
  for (const std::string header : {"5;10", "Nr;10", "1;2"}) {
    const std::string text = bars(header, "{2};{0}", {"612", "655", "701", "688", "730"});
    EXPECT_TRUE(asks(text, "--header 1", {.column = "2"}));
    EXPECT_TRUE(
        holds(read_lines(text, {.column = text.starts_with("1;") ? "2" : "10", .table = {.header = "1"}}),
              eight_bars));
  }
  EXPECT_TRUE(holds(read_lines(bars("20", "{0}")), "20 " + eight_bars, "--header 1"));
  EXPECT_TRUE(holds(
      read_lines("500;600|412.5;612.1|455.2;655.3|471.1;701.9|498.4;688.2|510.3;730.6", {.column = "1"}),
      "500 412.5 455.2 471.1 498.4 510.3", "--header 1"));
}

TEST(Structure, AGroupMayBeNamedInItsFirstRowOnly) {
  const std::string text = "lot,x|A,410|,420|B,500|,551";
  EXPECT_TRUE(holds(read_lines(text), "410 420 500 551", "--group 'lot'"));
  EXPECT_TRUE(holds(read_lines(text, {.group = "lot"}), "410/A 420/A 500/B 551/B", "the row above"));
}

TEST(Structure, ACampaignIsAdvisedOnlyOfItsOwnKeys) {
  const test::Scratch scratch;
  const auto read = [&](std::string text) {
    std::ranges::replace(text, '|', '\n');
    return read_fracture_loads(scratch.write("loads.csv", text), {.table = {.from_flags = false}});
  };
  EXPECT_TRUE(holds(read(bars("load,kind", "{0},{2}", {"a", "b"})), eight_bars, "group = \"kind\""));
  EXPECT_THAT(read(bars("load,kind", "{0},{2}", {"a", "b"})).warnings,
              testing::Each(testing::Not(testing::ContainsRegex("--|origin"))));
  EXPECT_TRUE(test::fails_with("column = \"NAME\"", [&] { read("from;to|10;20|20;30|30;45"); }));
  EXPECT_TRUE(test::fails_with("'<50'", [&] { read("load|120|<50|340"); }));
}

Strengths read_workbook(const std::string& name, const StrengthOptions& options = {}) {
  return read_strengths(test::source_path("tests/input/data/workbooks/" + name), options);
}

TEST(ProducedWorkbooks, SheetsAndMergedCellsGiveGroups) {
  std::string groups;
  for (const int x : {412, 455, 471, 498, 510, 523, 541, 566}) groups += fmt::format("{}/glazed ", x);
  for (const int x : {612, 655, 701, 688, 730, 723, 741, 796}) groups += fmt::format("{}/polished ", x);
  groups.pop_back();
  for (const std::string producer : {"openpyxl.xlsx", "xlsxwriter.xlsx", "odf.ods"}) {
    EXPECT_TRUE(holds(read_workbook("sheets-" + producer, {.table = {.sheet = "all"}}), groups)) << producer;
    EXPECT_TRUE(holds(read_workbook("merged-" + producer, {.group = "finish"}), groups)) << producer;
    EXPECT_TRUE(test::fails_with("--sheet all", [&] { read_workbook("sheets-" + producer); }));
  }
  EXPECT_TRUE(
      test::fails_with("in GPa", [] { read_workbook("sheets-units.xlsx", {.table = {.sheet = "all"}}); }));
}

TEST(ProducedWorkbooks, AMergedValueIsOneSpecimen) {
  const Strengths read = read_workbook("merged-values.xlsx");
  EXPECT_EQ(spelled(read.sample), "412 455 471 498 510 523 541 566");
  EXPECT_EQ(read.unit, "MPa");
}

TEST(ProducedWorkbooks, AHeadingAboveTheHeaderNamesTheGroups) {
  const Strengths read = read_workbook("two-levels.xlsx", {.wide = true});
  EXPECT_THAT(read.sample.group_names, testing::ElementsAre("glazed", "polished"));
  EXPECT_EQ(read.sample.values.size(), 16);
  EXPECT_EQ(std::ranges::max(read.sample.values), 796);
}

}  // namespace
}  // namespace weibullkit
