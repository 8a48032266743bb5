#include <rapidcheck.h>

#include "core/textbook.hpp"
#include "harness/harness.hpp"
#include "input/strengths/strengths.hpp"
#include "samples.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::test {
namespace {

FitResult point_fit(const Sample& sample, FitOptions options = {}) {
  options.intervals = "none";
  return fit(sample, options);
}

void expect_law(const FitResult& found, double shape, const std::vector<double>& scales,
                double tolerance = 1e-8) {
  EXPECT_NEAR(found.shape.value / shape, 1, tolerance);
  ASSERT_EQ(found.groups.size(), scales.size());
  for (std::size_t g = 0; g < scales.size(); ++g)
    EXPECT_NEAR(found.groups[g].scale.value / scales[g], 1, tolerance);
}

/// The expected values are those of R's survival::survreg.
TEST(Estimates, MatchROnPublicData) {
  if (!std::filesystem::exists(public_data("weibull"))) GTEST_SKIP() << "the public data are absent";
  const auto read = [](const std::string& name, const std::string& group = "") {
    return read_strengths(public_data("weibull/" + name + ".csv"), {.group = group}).sample;
  };
  expect_law(point_fit(read("nist_fuller_glass")), 4.635383303, {33.67423682});
  expect_law(point_fit(read("nist_jahanmir_ceramic")), 10.06764872, {682.6511064});
  expect_law(point_fit(read("nist_jahanmir_ceramic", "batch")), 11.13581304, {711.3731613, 643.7691307});
  expect_law(point_fit(read("smith_naylor_glass_1.5cm")), 5.780700994, {1.628113483});
  expect_law(point_fit(read("bader_priest_carbon_20mm")), 5.504850743, {2.650859089});
  expect_law(point_fit(read("lieblein_zelen_bearings")), 2.102058875, {81.87833405});
  expect_law(point_fit(read("shock_absorber")), 3.160470315, {27718.71813});
  expect_law(point_fit(read("generator_fan")), 1.058445850, {26296.84517});

  FitOptions through_33{.method = "lr-mean", .fix_scale = 33};
  expect_law(point_fit(read("nist_fuller_glass"), through_33), 4.827217, {33}, 2e-7);
  through_33.aster_fixed_scale = true;
  expect_law(point_fit(read("nist_fuller_glass"), through_33), 5.825, {33}, 1e-4);
}

TEST(Estimates, HandleAwkwardSamples) {
  expect_law(fit({{2.991e9, 2.998e9, 3.002e9, 3.004e9, 3.009e9, 3.011e9}}), 545.5639316, {3005695560.8});
  expect_law(fit({{2, 3, 5, 7, 8, 9}, {1, 1, 1, 1, 1, 0}, {1, 1, 1, 1, 1, 200}}), 1.413926046, {123.2632294});
  const FitResult two = fit({{400, 500}});
  EXPECT_NEAR(two.shape.value * std::log(1.25), 2.399357281, 1e-9);
  EXPECT_TRUE(warns_of(two, "only 2 failures"));
  for (const std::string& method : estimator_names()) {
    EXPECT_TRUE(fails_with<NoEstimate>("no scatter", [&] {
      fit({{410, 410, 410, 410}}, {.method = method});
    })) << method;
    EXPECT_EQ(point_fit({{410, 420, 470}}, {.method = method, .fix_shape = 3}).shape.value, 3) << method;
  }
  EXPECT_TRUE(fails_with<NoEstimate>("--fix-shape", [] { fit({{1, 2, 3}, {0, 0, 1}}); }));
  EXPECT_TRUE(fails_with<NoEstimate>("no failure", [] { fit({{1, 2, 3}, {0, 0, 0}}); }));
  EXPECT_TRUE(fails_with("value 2", [] { fit({{1, 0, 3}}); }));
}

TEST(Estimates, RefuseWhatHasNoMeaning) {
  const Sample censored{{1, 2, 3, 4}, {1, 1, 1, 0}};
  EXPECT_TRUE(fails_with("survivors", [&] { fit(censored, {.method = "moments"}); }));
  EXPECT_TRUE(fails_with("nothing to estimate", [&] { fit(censored, {.fix_shape = 2, .fix_scale = 2}); }));
  EXPECT_TRUE(fails_with("moments", [] { fit({{1, 2, 3}}, {.method = "moments", .fix_scale = 2}); }));
  EXPECT_TRUE(fails_with("at most 100 groups", [] {
    fit({{1, 2, 3}, {1, 1, 0}, {1, 1, 200'000}}, {.intervals = "simulation"});
  }));
}

TEST(Estimates, CountsAreRepeatedValues) {
  const Sample counted{{3, 5, 5, 8}, {1, 1, 0, 1}, {2, 3, 2, 1}};
  const Sample repeated{{5, 3, 5, 8, 5, 5, 3, 5}, {0, 1, 1, 1, 1, 0, 1, 1}};
  for (const char* method : {"mle", "lr-median", "faucher-tyson-blom"}) {
    const FitResult expected = point_fit(repeated, {.method = method});
    const FitResult found = point_fit(counted, {.method = method});
    expect_law(found, expected.shape.value, {expected.groups[0].scale.value}, 1e-12);
    EXPECT_NEAR(found.log_likelihood, expected.log_likelihood, 1e-10);
  }
}

/// RapidCheck, from a fixed seed, so that a failure repeats.
template <class Property>
void check_property(int cases, Property property) {
  const rc::detail::TestParams parameters{.seed = 1, .maxSuccess = cases};
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << report.str();
}

int any_from(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }

TEST(Estimates, FollowAChangeOfUnitAndPower) {
  check_property(200, [] {
    std::mt19937_64 random(any_from(0, 1 << 30));
    const std::string method = *rc::gen::elementOf(estimator_names());
    const double unit = std::pow(10, any_from(-30, 30));
    const double power = method == "moments" ? 1 : std::pow(2, any_from(-3, 3));
    Sample sample = draw_sample(random, {any_from(2, 40)}, 5, 1);
    const FitResult before = point_fit(sample, {.method = method});
    for (double& value : sample.values) value = unit * std::pow(value, power);
    const FitResult after = point_fit(sample, {.method = method});
    RC_ASSERT(std::abs(after.shape.value * power / before.shape.value - 1) < 1e-10);
    RC_ASSERT(std::abs(after.groups[0].scale.value / unit / std::pow(before.groups[0].scale.value, power) -
                       1) < 1e-10);
  });
}

/// Whether the definitions give no law, or none that doubles can hold.
bool is_degenerate(const textbook::Law& law) {
  return !(law.shape > 0 && law.shape < 1e11) ||
         std::ranges::any_of(law.log_scales, [](textbook::Real x) { return !(std::abs(x) < 700); });
}

TEST(Estimates, AreRightOrRefusedOverTheWholeRange) {
  int confirmed = 0;
  check_property(1000, [&] {
    std::mt19937_64 random(any_from(0, 1 << 30));
    const double shape = std::pow(10, any_from(-10, 30) / 10.0);
    const double scale = std::pow(10, any_from(-30, 30));
    FitOptions options{.method = any_from(0, 1) == 0 ? "mle" : *rc::gen::elementOf(estimator_names()),
                       .replicates = 2000};
    const bool plain = options.method == "moments";
    const int percent_censored = plain ? 0 : *rc::gen::element(0, 0, 30, 90, 99);
    Sample sample = draw_sample(random, {any_from(2, percent_censored < 90 ? 25 : 300)}, shape, scale);
    if (any_from(0, 2) == 0) {  // Ties
      for (double& value : sample.values)
        value = std::exp(std::round(2 * shape * std::log(value)) / (2 * shape));
    }
    stop_at(sample, scale * std::pow(-std::log(percent_censored / 100.0), 1 / shape));
    textbook::Known known;
    const int fixed = any_from(0, 4);
    if (fixed == 0) known.shape = *(options.fix_shape = 2 * shape);
    if (fixed == 1 && !plain)
      known.log_scale = std::log(static_cast<textbook::Real>(*(options.fix_scale = scale)));
    if (any_from(0, 3) > 0) options.intervals = "likelihood-ratio";

    textbook::Group group;
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      group.push_back({std::log(static_cast<textbook::Real>(sample.values[i])), sample.failed[i] == 1});
    }
    const bool no_failure = textbook::failures_of(group) == 0;
    const textbook::Law law =
        no_failure ? textbook::Law{} : textbook::estimate({group}, options.method, known);
    try {
      const FitResult found = fit(sample, options);
      RC_ASSERT(std::abs(found.shape.value / law.shape - 1) < 1e-9);
      RC_ASSERT(std::abs(std::log(found.groups[0].scale.value) - law.log_scales[0]) <
                1e-9 * (1 + 1 / law.shape));
      RC_ASSERT(!std::isnan(found.log_likelihood));
      RC_ASSERT(options.fix_shape || found.shape.low < found.shape.high || warns_of(found, "too far out"));
      ++confirmed;
    } catch (const NoEstimate&) {
      const bool one_value = std::ranges::all_of(group, [&](const auto& each) {
        return !each.failed || each.x == std::ranges::find(group, true, &textbook::Specimen::failed)->x;
      });
      RC_ASSERT(is_degenerate(law) || (one_value && !options.fix_shape));
    }
  });
  EXPECT_GT(confirmed, 800);
}

TEST(FitMany, MatchesTheDefinitionsRowByRow) {
  constexpr int size = 7;
  constexpr int rows = 150;
  std::mt19937_64 random(2);
  std::vector<double> values;
  for (int row = 0; row < rows; ++row) {
    for (const double value :
         draw_sample(random, {size}, 0.1 * std::pow(1.06, row), std::pow(10, row % 61 - 30)).values) {
      values.push_back(row == 70 ? 410 : value);
    }
  }
  for (const char* method : {"mle", "moments", "lrx-blom"}) {
    const FitManyResult found = fit_many(values, size, {.method = method});
    EXPECT_EQ(found.failed, 1);
    EXPECT_TRUE(std::isnan(found.shapes.at(70)) && std::isnan(found.scales.at(70)));
    for (int row = 0; row < rows; ++row) {
      textbook::Group group;
      for (int i = 0; i < size; ++i)
        group.push_back({std::log(static_cast<textbook::Real>(values[row * size + i]))});
      if (row == 70) continue;
      const textbook::Law law = textbook::estimate({group}, method);
      EXPECT_NEAR(found.shapes[row] / law.shape, 1, 1e-9) << method << row;
      EXPECT_NEAR(std::log(found.scales[row]), law.log_scales[0], 1e-9) << method << row;
    }
  }
  EXPECT_TRUE(fails_with("row 1", [] { fit_many(std::vector<double>{1, 2, 3, -4}, 2); }));
}

}  // namespace
}  // namespace weibullkit::test
