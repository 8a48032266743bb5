#include "core/textbook.hpp"
#include "harness/harness.hpp"
#include "samples.hpp"
#include "weibull/plan.hpp"

namespace weibullkit::test {
namespace {

struct Experiment {
  std::vector<int> sizes;
  std::string method = "mle";
  int failures = 0;  // If not 0, the test stops there.
};

class Coverage : public testing::TestWithParam<Experiment> {};

/// The bounds are the estimates times factors that depend on the design alone, so one whole fit gives them.
TEST_P(Coverage, Is90PercentWithinAHalf) {
  constexpr double shape = 7;
  constexpr int samples = 50'000;  // The standard error is 0.13%.
  std::mt19937_64 random(11);
  const auto draw = [&] {
    Sample sample = draw_sample(random, GetParam().sizes, shape, 1);
    if (GetParam().failures > 0) {
      std::ranges::sort(sample.values);
      stop_at(sample, sample.values[GetParam().failures - 1]);
    }
    return sample;
  };
  const auto quantities = [](const FitResult& result) {
    return std::array{result.groups.back().scale, result.groups.back().quantiles[0].value,
                      result.groups.back().quantiles[1].value};
  };
  const FitResult whole = fit(draw(), {.method = GetParam().method});
  ASSERT_EQ(whole.groups[0].interval_method, "simulation");
  const auto bounded = quantities(whole);
  const auto scale = static_cast<double>(GetParam().sizes.size());
  const std::array truth = {scale, scale * std::pow(-std::log(0.9), 1 / shape),
                            scale * std::pow(-std::log(0.99), 1 / shape)};
  std::array<double, 4> covered{};
  double unbiased = 0;
  const FitOptions options{.method = GetParam().method, .intervals = "none"};
  for (int i = 0; i < samples; ++i) {
    const FitResult found = fit(draw(), options);
    const double ratio = found.shape.value / whole.shape.value;
    covered[3] += whole.shape.low * ratio < shape && shape < whole.shape.high * ratio ? 1 : 0;
    unbiased += whole.unbiased_shape * ratio / samples;
    const auto estimates = quantities(found);
    for (int k = 0; k < 3; ++k) {
      const double carried = bounded[k].value * std::pow(truth[k] / estimates[k].value, ratio);
      covered[k] += bounded[k].low < carried && carried < bounded[k].high ? 1 : 0;
    }
  }
  for (const double count : covered) EXPECT_NEAR(count / samples, 0.9, 0.005);
  EXPECT_NEAR(unbiased / shape, 1, 0.01);
}

INSTANTIATE_TEST_SUITE_P(Intervals, Coverage,
                         testing::Values(Experiment{{5}}, Experiment{{10}, "lr-hazen"}, Experiment{{30}},
                                         Experiment{{10, 5, 10, 3}}, Experiment{{20}, "mle", 6}),
                         [](const auto& each) { return std::to_string(each.index); });

/// 2·Σ(value/scale)^m has a χ² law, here with 10 degrees of freedom.
TEST(Intervals, WithAKnownShapeAreThoseOfChiSquared) {
  const Bounded scale = fit({{1, 2, 3, 4, 5}}, {.fix_shape = 2}).groups[0].scale;
  EXPECT_NEAR(scale.low / std::sqrt(110 / 18.30704), 1, 0.002);
  EXPECT_NEAR(scale.high / std::sqrt(110 / 3.940299), 1, 0.003);
}

TEST(Intervals, ByLikelihoodRatioLieOnTheProfile) {
  const Sample sample{{21, 30, 33, 41, 47, 52, 58, 70}, {1, 0, 1, 1, 0, 1, 1, 0}};
  const auto log_likelihood = [&](double shape, double scale) {
    double sum = 0;
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      const double z = sample.values[i] / scale;
      sum +=
          (sample.failed[i] == 1 ? std::log(shape / scale * std::pow(z, shape - 1)) : 0) - std::pow(z, shape);
    }
    return sum;
  };
  const auto highest = [](double low, double high, const std::function<double(double)>& f) {
    for (int i = 0; i < 100; ++i) {
      const double third = (high - low) / 3;
      f(low + third) < f(high - third) ? low += third : high -= third;
    }
    return f(low);
  };
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio"});
  EXPECT_EQ(found.groups[0].interval_method, "likelihood-ratio");
  EXPECT_NEAR(found.log_likelihood, log_likelihood(found.shape.value, found.groups[0].scale.value), 1e-10);
  const double floor = found.log_likelihood - 2.705543454 / 2;
  for (const double shape : {found.shape.low, found.shape.high}) {
    EXPECT_NEAR(highest(10, 500, [&](double scale) { return log_likelihood(shape, scale); }), floor, 1e-7);
  }
  for (const auto& [hazard, value] : {std::pair{1.0, found.groups[0].scale},
                                      std::pair{-std::log(0.99), found.groups[0].quantiles[1].value}}) {
    EXPECT_LT(value.low, value.high);
    for (const double bound : {value.low, value.high}) {
      const auto at_shape = [&, h = hazard](double shape) {
        return log_likelihood(shape, bound / std::pow(h, 1 / shape));
      };
      EXPECT_NEAR(highest(0.3, 20, at_shape), floor, 1e-7);
    }
  }
}

TEST(Intervals, OfBothKindsAgreeInLargeSamples) {
  std::mt19937_64 random(4);
  const Sample sample = draw_sample(random, {1000}, 3, 50);
  const Bounded simulated = fit(sample, {.replicates = 20'000}).shape;
  const Bounded ratio = fit(sample, {.intervals = "likelihood-ratio"}).shape;
  EXPECT_NEAR(simulated.low, ratio.low, 0.03 * (ratio.high - ratio.low));
  EXPECT_NEAR(simulated.high, ratio.high, 0.03 * (ratio.high - ratio.low));
}

/// At each bound, the estimate that was found must be a 5% or a 95% point of the estimates.
TEST(Intervals, ByMomentsAllowForTheShapesOwnEffect) {
  std::mt19937_64 random(5);
  const Bounded found =
      fit({{0.2, 0.5, 0.6, 1.1, 1.9, 2.4, 3.3, 6.1}}, {.method = "moments", .replicates = 200'000}).shape;
  for (const auto& [shape, share] : {std::pair{found.low, 0.05}, std::pair{found.high, 0.95}}) {
    const FitManyResult many =
        fit_many(draw_sample(random, {800'000}, shape, 1).values, 8, {.method = "moments"});
    EXPECT_NEAR(
        static_cast<double>(std::ranges::count_if(many.shapes, [&](double m) { return m > found.value; })) /
            1e5,
        share, 0.004);
  }
}

/// The critical values are Stephens's (1977), as SciPy tabulates them.
TEST(AndersonDarling, HasItsDefinitionAndPublishedLevels) {
  const std::vector<std::pair<double, double>> levels = {
      {0.474, 0.25}, {0.637, 0.1}, {0.757, 0.05}, {0.877, 0.025}};
  std::mt19937_64 random(6);
  constexpr int n = 25;
  for (const auto& [critical, level] : levels) {
    for (;;) {
      Sample sample = draw_sample(random, {n}, 4, 1);
      std::ranges::sort(sample.values);
      const FitResult law = fit(sample, {.intervals = "none"});
      const auto hazard = [&](int i) {
        return std::pow(sample.values[i] / law.groups[0].scale.value, law.shape.value);
      };
      double statistic = -n;
      for (int i = 0; i < n; ++i)
        statistic -= (2 * i + 1) * (std::log(-std::expm1(-hazard(i))) - hazard(n - 1 - i)) / n;
      if (std::abs(statistic * (1 + 0.2 / std::sqrt(n)) - critical) > 0.003) continue;
      const HypothesisTest test = fit(sample, {.intervals = "likelihood-ratio"}).anderson_darling;
      EXPECT_NEAR(test.statistic, statistic, 1e-10);
      EXPECT_NEAR(test.p_value / level, 1, 0.12);
      break;
    }
  }
}

TEST(AndersonDarling, OfAStoppedTestIsTheIntegralUpToItsEnd) {
  const FitResult found = fit({{3, 4, 6, 7, 7}, {1, 1, 1, 1, 0}, {1, 1, 1, 1, 4}}, {.replicates = 5000});
  const auto probability = [&](double x) {
    return -std::expm1(-std::pow(x / found.groups[0].scale.value, found.shape.value));
  };
  const double step = probability(7) / 200'000;
  double integral = 0;
  for (int i = 0; i < 200'000; ++i) {
    const double p = (i + 0.5) * step;
    const double empirical =
        (int{p > probability(3)} + int{p > probability(4)} + int{p > probability(6)}) / 8.0;
    integral += 8 * std::pow(empirical - p, 2) / (p * (1 - p)) * step;
  }
  EXPECT_NEAR(found.anderson_darling.statistic, integral, 1e-5);
}

TEST(CommonShape, IsRejectedOnlyWhenItShouldBe) {
  std::mt19937_64 random(7);
  Sample sample = draw_sample(random, {30, 30}, 10, 100);
  const FitOptions options{.intervals = "likelihood-ratio"};
  const FitResult together = fit(sample, options);
  const FitResult apart = fit(sample, {.apart = true, .intervals = "none"});
  EXPECT_NEAR(together.common_shape.statistic, 2 * (apart.log_likelihood - together.log_likelihood), 1e-9);
  EXPECT_NEAR(together.common_shape.p_value, std::erfc(std::sqrt(together.common_shape.statistic / 2)), 0.03);
  EXPECT_TRUE(std::isnan(apart.shape.value));
  for (int i = 0; i < 30; ++i) sample.values[i] = std::pow(sample.values[i], 4);
  EXPECT_TRUE(warns_of(fit(sample, options), "do not seem to share a shape"));
}

TEST(Plan, ForTheShapeApproachesTheNormalLaw) {
  const double expected = std::pow(1.644854 * std::sqrt(6.0) / M_PI / 0.08, 2);  // 257
  EXPECT_NEAR(static_cast<double>(plan({.within = 0.08, .replicates = 50'000}).n), expected, 0.05 * expected);
}

/// With the shape known, n·(estimated ÷ true value)^m has a gamma law.
TEST(Plan, IsTheSmallestSizeThatWillDo) {
  const auto confidence = [](int n) {
    const auto above = [&](double x) {
      double sum = 0;
      for (int k = 0; k < n; ++k) sum += std::exp(k * std::log(x) - x - std::lgamma(k + 1));
      return sum;
    };
    return above(n * std::pow(0.95, 10)) - above(n * std::pow(1.05, 10));
  };
  int n = 1;
  while (confidence(n) < 0.9) ++n;
  EXPECT_EQ(plan({.within = 0.05,
                  .failure_probability = 0.01,
                  .shape = 10,
                  .shape_known = true,
                  .replicates = 300'000})
                .n,
            n);
  EXPECT_TRUE(fails_with("--shape", [] { plan({.failure_probability = 0.01}); }));
}

}  // namespace
}  // namespace weibullkit::test
