#include <numbers>

#include "engine/estimators.hpp"
#include "engine/line_terms.hpp"
#include "harness/harness.hpp"
#include "samples.hpp"

namespace weibullkit::test {
namespace {

const std::vector<double> ten_with_a_tie = {433, 312, 402, 355, 371, 480, 389, 402, 418, 447};
const std::vector<std::string> further_methods = {"menon", "lmoments", "blue", "mps", "lr-0.5:0.25"};

void expect_further_law(const Sample& sample, FitOptions options, double shape, double scale) {
  options.intervals = "none";
  const FitResult found = fit(sample, options);
  EXPECT_NEAR(found.shape.value / shape, 1, 1e-9) << options.method;
  EXPECT_NEAR(found.groups[0].scale.value / scale, 1, 1e-10) << options.method;
}

/// From the definitions, in NumPy and mpmath. The covariances of `blue` there come from the joint densities.
TEST(FurtherEstimators, MatchIndependentValues) {
  const Sample sample{ten_with_a_tie};
  expect_further_law(sample, {.method = "menon"}, 10.430444362105078, 420.89211861493516);
  expect_further_law(sample, {.method = "lmoments"}, 9.445287925123054, 422.4404435868739);
  expect_further_law(sample, {.method = "lr-0.5:0.25"}, 9.660411487159696, 423.6914152599421);
  expect_further_law(sample, {.method = "blue"}, 8.990199507820748, 423.4646984426192);
  expect_further_law(sample, {.method = "mps"}, 7.829587366588630, 423.6334482408501);
  expect_further_law(sample, {.method = "mps", .fix_shape = 6}, 6, 420.5057225335525);
  expect_further_law(sample, {.method = "mps", .fix_scale = 400}, 6.580614891927764, 400);
  const Sample stopped{{312, 355, 371, 389, 402, 418, 418}, {1, 1, 1, 1, 1, 1, 0}, {1, 1, 1, 1, 2, 1, 3}};
  expect_further_law(stopped, {.method = "blue"}, 10.680926375299043, 417.63826720839046);
}

TEST(FurtherEstimators, TakeCountsAndAFixedShape) {
  const Sample counted{{312, 355, 371, 389, 402, 418, 433, 447, 480}, {}, {1, 1, 1, 1, 2, 1, 1, 1, 1}};
  for (const std::string& method : further_methods) {
    const FitResult listed = fit({ten_with_a_tie}, {.method = method, .intervals = "none"});
    expect_further_law(counted, {.method = method}, listed.shape.value, listed.groups[0].scale.value);
    EXPECT_EQ(fit(counted, {.method = method, .fix_shape = 3, .intervals = "none"}).shape.value, 3) << method;
    EXPECT_TRUE(fails_with<NoEstimate>("no scatter", [&] {
      fit({{410, 410, 410}}, {.method = method});
    })) << method;
  }
}

TEST(FurtherEstimators, APositionWrittenOutIsTheNamedOne) {
  for (const std::string family : {"lr-", "lrx-", "bergman-", "faucher-tyson-"}) {
    const FitResult named = fit({ten_with_a_tie}, {.method = family + "median", .intervals = "none"});
    expect_further_law({ten_with_a_tie}, {.method = family + "0.3:0.4"}, named.shape.value,
                       named.groups[0].scale.value);
  }
}

/// With V the covariances and α the means, 1ᵀV⁻¹1 and the rest tend to the Fisher information of n values.
TEST(FurtherEstimators, BlueIsEfficientInLargeSamples) {
  LineTerm sums;
  for (const LineTerm& term : line_terms(estimator_named("blue"), 200, 200))
    sums = {sums.weight + term.weight, sums.y + term.y, sums.yy + term.yy};
  const double variance = 1 / (sums.yy - sums.y * sums.y / sums.weight);
  const double bound = 6 / (std::numbers::pi * std::numbers::pi * 200);
  EXPECT_GT(variance, bound);
  EXPECT_LT(variance, 1.02 * bound);
}

TEST(FurtherEstimators, FitManyAgreesWithFitOnAwkwardRows) {
  constexpr std::size_t n = 9;
  std::mt19937_64 random(4);
  std::vector<double> values = {1, 1, 1, 1, 1, 1, 1, 1, 1e6, 1e-6, 2, 2, 2, 2, 2, 2, 2, 2.001};
  for (const double shape : {0.05, 1.0, 10.0, 1e4}) {
    const Sample drawn = draw_sample(random, {5 * n}, shape, 3e9);
    values.insert(values.end(), drawn.values.begin(), drawn.values.end());
  }
  values.resize(values.size() + n, 7);
  for (const std::string& method : further_methods) {
    const FitManyResult many = fit_many(values, n, {.method = method});
    EXPECT_EQ(many.failed, 1) << method;
    EXPECT_TRUE(std::isnan(many.scales.back())) << method;
    for (std::size_t row = 0; row + 1 < many.shapes.size(); ++row) {
      const auto own = std::span(values).subspan(row * n, n);
      const FitResult one = fit({{own.begin(), own.end()}}, {.method = method, .intervals = "none"});
      EXPECT_NEAR(many.shapes[row] / one.shape.value, 1, 1e-9) << method << " " << row;
      EXPECT_NEAR(many.scales[row] / one.groups[0].scale.value, 1, 1e-9) << method << " " << row;
    }
  }
}

/// The mean ratios at n = 10 are those of tests/study/data/wider-study.csv.
TEST(FurtherEstimators, GetTheirOwnSimulatedIntervals) {
  for (const auto& [method, mean] :
       {std::pair{"menon", 1.15880}, std::pair{"blue", 1.07932}, std::pair{"mps", 0.92799}}) {
    const FitResult found = fit({ten_with_a_tie}, {.method = method, .replicates = 20'000});
    EXPECT_EQ(found.groups[0].interval_method, "simulation");
    EXPECT_NEAR(found.shape.value / found.unbiased_shape, mean, 0.003) << method;
  }
}

TEST(FurtherEstimators, AreRefusedWhereTheyHaveNoMeaning) {
  const Sample censored{{1, 2, 3, 4}, {1, 1, 1, 0}};
  const Sample grouped{{1, 2, 3, 4}, {}, {}, {0, 0, 1, 1}, {"a", "b"}};
  for (const char* method : {"menon", "lmoments", "mps"}) {
    EXPECT_TRUE(fails_with("cannot use survivors", [&] { fit(censored, {.method = method}); })) << method;
    EXPECT_TRUE(fails_with("no common shape", [&] { fit(grouped, {.method = method}); })) << method;
  }
  EXPECT_TRUE(fails_with("at the last failure", [&] { fit(censored, {.method = "blue"}); }));
  EXPECT_TRUE(fails_with("fixed scale", [] { fit({{1, 2, 3}}, {.method = "menon", .fix_scale = 2}); }));
  EXPECT_TRUE(fails_with("at most 1000", [] { fit({{1, 2}, {}, {1, 1000}}, {.method = "blue"}); }));
  for (const char* name : {"lr-1:0.5", "lr-0:0", "lrx-0.2:-0.3"})
    EXPECT_TRUE(fails_with("between 0 and 1", [&] { estimator_named(name); })) << name;
  for (const char* name : {"lr-:1", "lr-0.5:", "lr-nan:1", "lr-0.5:1:2"})
    EXPECT_TRUE(fails_with("two numbers", [&] { estimator_named(name); })) << name;
  for (const std::string& method : further_methods)
    EXPECT_TRUE(fails_with("Beremin calibration", [&] { calibration_estimator(method); })) << method;
}

}  // namespace
}  // namespace weibullkit::test
