#include "report/render/render.hpp"

#include <expat.h>
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "harness/harness.hpp"
#include "report/numbers.hpp"
#include "report/render/ruler.hpp"
#include "report/render/thinning.hpp"
#include "report/weibull_plot.hpp"

namespace weibullkit::report {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

const std::string hostile = "</text><script>a&\"b\x1b[2J\xff\u202E\u202C";

bool is_well_formed(const std::string& xml) {
  XML_Parser parser = XML_ParserCreate("UTF-8");
  const bool parsed = XML_Parse(parser, xml.data(), static_cast<int>(xml.size()), XML_TRUE) == XML_STATUS_OK;
  XML_ParserFree(parser);
  return parsed;
}

Ruler ruler_over(Scale scale, double low, double high, bool vertical = false) {
  return {{.x = {.scale = scale}, .y = {.scale = scale}, .series = {{.x = {low, high}, .y = {low, high}}}},
          vertical,
          400};
}

std::vector<std::string> labels(const Ruler& ruler) {
  std::vector<std::string> texts;
  for (const Tick& tick : ruler.ticks()) {
    if (!tick.text.empty()) texts.push_back(tick.text + (tick.exponent.empty() ? "" : "^" + tick.exponent));
  }
  return texts;
}

TEST(Numbers, ShowTheDigitsThatTheUncertaintyJustifies) {
  EXPECT_EQ(justified(10.0676, 0.39), "10.07");
  EXPECT_EQ(justified(2591.77, 130), "2590");
  EXPECT_EQ(justified(9.996, 0.39), "10.00");
  EXPECT_EQ(justified(-0.00001, 0.012), "0.000");
  EXPECT_EQ(justified(3005695560.8, 2.4e6), "3.0057e9");
  EXPECT_EQ(justified(1.23456e-30, 1e-32), "1.235e-30");
  EXPECT_EQ(justified(1.5, 0), "1.5");
  EXPECT_EQ(interval_text(9.4912, 10.6471), "9.49 to 10.65");
  EXPECT_EQ(interval_text(0.0213, 480), "0.021 to 480");
  EXPECT_EQ(significant(NAN), "-");
  EXPECT_EQ(percent(0.9), "90%");
  EXPECT_EQ(percent(0.99999925), "99.9999%");
  EXPECT_EQ(grouped(1000000), "1,000,000");
}

TEST(Json, ReadsBackExactlyAndNeverHoldsANaN) {
  const Json value = Json::object({{"third", 1.0 / 3},
                                   {"seed", UINT64_MAX},
                                   {"missing", Json::array({NAN, HUGE_VAL, std::optional<int>()})},
                                   {"name", "caf\xe9 \"1\"\n"},
                                   {"long", Json::generated(3, [](std::size_t i) {
                                      return Json::object({{"i", i}});
                                    })}});
  const auto json = nlohmann::json::parse(value.text());
  EXPECT_EQ(json["third"], 1.0 / 3);
  EXPECT_EQ(json["seed"].get<std::uint64_t>(), UINT64_MAX);
  EXPECT_EQ(json["missing"].dump(), "[null,null,null]");
  EXPECT_EQ(json["name"], "caf\uFFFD \"1\"\n");
  EXPECT_EQ(json["long"][2]["i"], 2);
}

TEST(Text, AlignsWideCharactersAndDecimalPoints) {
  const Table table{.columns = {{"group"}, {"scale", "σu"}, {"hidden", "", Reach::html}},
                    .rows = {{"鋼材", 1.25, 1}, {"e\u0301\x1b", 300.0, 2}}};
  EXPECT_EQ(render_text({.title = "Fit", .tables = {table, {.title = "For files", .reach = Reach::csv}}}),
            "Fit\n\n"
            "group      σu\n"
            "-----  ------\n"
            "鋼材     1.25\n"
            "e\u0301\uFFFD     300\n");
}

TEST(Text, ALongTableShowsItsEndsAndSaysSo) {
  const Table table{.name = "all",
                    .columns = {{"i"}},
                    .terminal_rows = 2,
                    .generated_rows = 5000,
                    .generate_row = [](std::size_t i) { return Row{i}; }};
  EXPECT_THAT(render_text({.tables = {table}}),
              HasSubstr("   0\n...\n4999\n4,998 of 5,000 rows are not shown"));
  EXPECT_EQ(std::ranges::count(render_csv(table), '\n'), 5001);
}

TEST(Csv, HasEveryDigitAndNoFormula) {
  const Table table{.columns = {{"name"}, {"value"}},
                    .rows = {{"=1+1", Cell::measured(-1.0 / 3, 0.1)},
                             {"\t@x", NAN},
                             {"-50", 2},
                             {"-2+3", Cell()},
                             {"a;=\"b\"", 1e-30}}};
  EXPECT_EQ(render_csv(table),
            "name,value\n'=1+1,-0.3333333333333333\n' @x,\n-50,2\n'-2+3,\n\"a;=\"\"b\"\"\",1e-30\n");
}

TEST(Html, UsersTextStaysText) {
  const Figure figure{hostile,
                      hostile,
                      hostile,
                      {hostile, hostile},
                      {.categories = {hostile}},
                      {{.label = hostile, .x = {1, 2}, .y = {0, 0}}},
                      {{hostile}}};
  EXPECT_TRUE(is_well_formed(render_svg(figure)));
  const std::string html = render_html({hostile,
                                        {hostile},
                                        {hostile},
                                        {hostile},
                                        {{hostile, hostile, {{hostile}}, {{hostile}}, {hostile}}},
                                        {figure},
                                        {},
                                        Json::object({{hostile, hostile}})},
                                       hostile);
  EXPECT_TRUE(is_well_formed(html.substr(html.find("<body>"), html.find("</html>") - html.find("<body>"))));
  EXPECT_THAT(html, Not(HasSubstr("<script")));
  EXPECT_LT(html.find("Warnings"), html.find("<svg"));
}

TEST(Ruler, TicksAreRound) {
  EXPECT_THAT(labels(ruler_over(Scale::linear, -0.23, 0.41)),
              ElementsAre("−0.2", "−0.1", "0.0", "0.1", "0.2", "0.3", "0.4"));
  EXPECT_THAT(labels(ruler_over(Scale::log, 4, 100)), ElementsAre("5", "10", "20", "50", "100"));
  EXPECT_THAT(labels(ruler_over(Scale::log, 2.991e9, 3.011e9)), testing::Contains("3.000×10^9"));
  EXPECT_THAT(labels(ruler_over(Scale::log, 1e-30, 1e30)), testing::Contains("10^−20"));
  EXPECT_THAT(labels(ruler_over(Scale::weibull, 0.01, 0.99, true)),
              testing::IsSupersetOf({"1", "10", "50", "90", "99"}));
}

TEST(Ruler, AnyRangeHoldsItsDataAndHasDistinctLabels) {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform;
  for (int trial = 0; trial < 3000; ++trial) {
    const double low = std::pow(10, 60 * uniform(random) - 30);
    const double high = trial % 50 == 0 ? low : low * (1 + std::pow(10, 24 * uniform(random) - 16));
    const Ruler ruler = ruler_over(trial % 2 == 0 ? Scale::log : Scale::linear, low, high, trial % 3 == 0);
    const std::vector<std::string> texts = labels(ruler);
    ASSERT_GT(ruler.place(low), 0) << low << " to " << high;
    ASSERT_LT(ruler.place(high), 400) << low << " to " << high;
    ASSERT_GE(texts.size(), high > 1.0001 * low ? 2U : 1U) << low << " to " << high;
    ASSERT_EQ(std::ranges::adjacent_find(texts), texts.end()) << low << " to " << high;
  }
}

TEST(Svg, ValuesThatCannotBeShownAreLeftOut) {
  const std::vector<double> awkward{NAN, 0, -1, HUGE_VAL, 1e308, 1, 0.5, 0.25};
  for (const Scale scale : {Scale::linear, Scale::log, Scale::weibull}) {
    Figure figure{.x = {.scale = scale}, .y = {.scale = scale}, .references = {{"missing", true, NAN}}};
    EXPECT_TRUE(is_well_formed(render_svg(figure)));
    for (const Mark mark : {Mark::line_and_points, Mark::band, Mark::horizontal_band, Mark::bars}) {
      figure.series.push_back({"", mark, 0, awkward, awkward, awkward, awkward});
    }
    EXPECT_THAT(render_svg(figure), Not(testing::ContainsRegex("[^a-z](nan|inf)")));
  }
}

TEST(Svg, ThinningKeepsOutliers) {
  std::vector<Point> points;
  points.reserve(200000);
  for (int i = 0; i < 200000; ++i) points.push_back({i * 0.0025, 100 + 20 * std::sin(i)});
  points[77777].y = 300;
  const std::vector<std::size_t> markers = thin_markers(points);
  EXPECT_LE(markers.size(), 1500U);
  EXPECT_THAT(markers, testing::Contains(77777U));
  const std::vector<Point> line = thin_line(points);
  EXPECT_LE(line.size(), 4000U);
  EXPECT_EQ(std::ranges::count(line, 300, &Point::y), 1);
  EXPECT_EQ(line.back().x, points.back().x);
}

TEST(WeibullPlot, TheLineAndTheSurvivorsFollowTheLaw) {
  const Figure figure = weibull_plot({.groups = {{"steel", 8, 500, {300, 520}, {0.002, 0.7}, {450}}}});
  int checked = 0;
  for (const Series& series : figure.series) {
    if (series.mark != Mark::line && series.mark != Mark::open_points) continue;
    for (std::size_t i = 0; i < series.x.size(); ++i, ++checked) {
      EXPECT_NEAR(series.y[i], 1 - std::exp(-std::pow(series.x[i] / 500, 8)), 1e-12);
    }
  }
  EXPECT_EQ(checked, 3);
  EXPECT_LT(*figure.y.low, 0.002);
  EXPECT_THAT(render_svg(figure), HasSubstr(">Survivors<"));
}

}  // namespace
}  // namespace weibullkit::report
