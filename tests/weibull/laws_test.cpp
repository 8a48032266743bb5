// The wider laws' estimates, against likelihoods written here from their definitions.
#include <functional>
#include <utility>

#include "harness/harness.hpp"
#include "samples.hpp"

namespace weibullkit::test {
namespace {

using Parameters = std::vector<double>;
using Definition = std::function<double(const Parameters&)>;

double survival_of(double x, double shape, double scale) {
  return std::exp(-std::pow(std::max(x, 0.0) / scale, shape));
}
double rate_of(double x, double shape, double scale) {
  return shape / scale * std::pow(x / scale, shape - 1);
}

/// The log-likelihood of a law that is given by its survival function alone.
double log_likelihood_by(const Sample& sample, const std::function<double(double)>& survival) {
  double sum = 0;
  for (std::size_t i = 0; i < sample.values.size(); ++i) {
    const double x = sample.values[i];
    const auto fall = [&](double h) { return (survival(x - h) - survival(x + h)) / (2 * h); };
    double term = (4 * fall(x * 1e-5) - fall(x * 2e-5)) / 3;
    if (!sample.lower.empty() && sample.lower[i] < x)
      term = (sample.lower[i] > 0 ? survival(sample.lower[i]) : 1) - survival(x);
    if (!sample.failed.empty() && sample.failed[i] == 0) term = survival(x);
    sum += std::log(term) * (sample.counts.empty() ? 1 : static_cast<double>(sample.counts[i]));
  }
  return sum;
}

void expect_maximum(const Definition& definition, const Parameters& found, double log_likelihood) {
  const double top = definition(found);
  EXPECT_NEAR(top, log_likelihood, 1e-6);
  for (std::size_t i = 0; i < found.size(); ++i) {
    for (const double factor : {0.9997, 1.0003}) {
      Parameters moved = found;
      moved[i] *= factor;
      EXPECT_LT(definition(moved), top) << "parameter " << i;
    }
  }
}

/// The maximum over the parameters, by steps along each in turn.
double climb(const Definition& definition, Parameters at) {
  double top = definition(at);
  for (double step = 0.03; step > 1e-6;) {
    const double before = top;
    for (double& parameter : at) {
      for (const double factor : {1 + step, 1 / (1 + step)}) {
        const double old = std::exchange(parameter, parameter * factor);
        const double value = definition(at);
        if (value > top + 1e-9) {
          top = value;
        } else {
          parameter = old;
        }
      }
    }
    if (top == before) step /= 2;
  }
  return top;
}

constexpr double half_chi_squared_90 = 2.705543454 / 2;

Sample raised_sample(int size, double shape, double threshold) {
  Sample sample;
  for (int i = 0; i < size; ++i)
    sample.values.push_back(threshold + 40 * std::pow(-std::log((i + 0.5) / size), 1 / shape));
  return sample;
}

Sample two_flaw_sample(double unknown) {
  std::mt19937_64 random(3);
  Sample sample{.origin_names = {"pore", "scratch"}};
  for (int i = 0; i < 50; ++i) {
    const double pore = std::weibull_distribution(5.0, 520.0)(random);
    const double scratch = std::weibull_distribution(20.0, 480.0)(random);
    sample.values.push_back(std::min(pore, scratch));
    sample.origins.push_back(
        std::uniform_real_distribution()(random) < unknown ? -1 : static_cast<int>(scratch < pore));
  }
  stop_at(sample, 490);
  return sample;
}

Sample mixed_sample() {
  std::mt19937_64 random(8);
  Sample sample;
  for (int i = 0; i < 60; ++i)
    sample.values.push_back(i % 3 == 0 ? std::weibull_distribution(7.0, 300.0)(random)
                                       : std::weibull_distribution(16.0, 500.0)(random));
  stop_at(sample, 520);
  return sample;
}

TEST(Origins, ThatAreAllKnownAreFittedAsSurvivorsOfEachOther) {
  const Sample sample = two_flaw_sample(0);
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio"});
  for (int k = 0; k < 2; ++k) {
    Sample alone{sample.values, sample.failed};
    for (std::size_t i = 0; i < alone.values.size(); ++i)
      alone.failed[i] = sample.origins[i] == k ? alone.failed[i] : 0;
    const FitResult own = fit(alone, {.intervals = "likelihood-ratio"});
    EXPECT_NEAR(found.origins[k].shape.value, own.shape.value, 1e-8);
    EXPECT_NEAR(found.origins[k].shape.low, own.shape.low, 1e-5);
    EXPECT_NEAR(found.origins[k].scale.high, own.groups[0].scale.high, 1e-4);
  }
  const auto line = [&](int k) {
    return survival_of(found.lower_tail.below, found.origins[k].shape.value, found.origins[k].scale.value);
  };
  EXPECT_EQ(found.lower_tail.origin, "pore");
  EXPECT_NEAR(line(0), line(1), 1e-10);
  EXPECT_NEAR(found.lower_tail.probability, 1 - line(0) * line(1), 1e-10);
}

TEST(Origins, ThatAreUnknownAddTheHazards) {
  const Sample sample = two_flaw_sample(0.3);
  const Definition definition = [&](const Parameters& p) {
    double sum = 0;
    for (std::size_t i = 0; i < sample.values.size(); ++i) {
      const double x = sample.values[i];
      const double rate = (sample.origins[i] != 1 ? rate_of(x, p[0], p[1]) : 0) +
                          (sample.origins[i] != 0 ? rate_of(x, p[2], p[3]) : 0);
      sum += std::log(survival_of(x, p[0], p[1]) * survival_of(x, p[2], p[3]) *
                      (sample.failed[i] == 1 ? rate : 1));
    }
    return sum;
  };
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio"});
  const Parameters p = {found.origins[0].shape.value, found.origins[0].scale.value,
                        found.origins[1].shape.value, found.origins[1].scale.value};
  expect_maximum(definition, p, found.log_likelihood);
  const Bounded b10 = found.groups[0].quantiles[0].value;
  EXPECT_NEAR(survival_of(b10.value, p[0], p[1]) * survival_of(b10.value, p[2], p[3]), 0.9, 1e-10);
  for (const double bound : {b10.low, b10.high}) {
    const Definition held = [&](const Parameters& q) {
      const double rest = -std::log(0.9) - std::pow(bound / q[2], q[1]);
      return definition({q[0], bound / std::pow(rest, 1 / q[0]), q[1], q[2]});
    };
    EXPECT_NEAR(climb(held, {p[0], p[2], p[3]}), found.log_likelihood - half_chi_squared_90, 1e-4);
  }
}

TEST(Threshold, IsTheLocalMaximumAndItsBoundsLieOnTheProfile) {
  Sample sample = raised_sample(80, 2.5, 100);
  stop_at(sample, 155);
  const Definition definition = [&](const Parameters& p) {
    return log_likelihood_by(sample, [&](double x) { return survival_of(x - p[0], p[1], p[2]); });
  };
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio", .law = "threshold", .at = {50}});
  const Parameters p = {found.threshold.value, found.shape.value, found.groups[0].scale.value};
  expect_maximum(definition, p, found.log_likelihood);
  const double floor = found.log_likelihood - half_chi_squared_90;
  for (const double bound : {found.threshold.low, found.threshold.high})
    EXPECT_NEAR(climb(
                    [&](const Parameters& q) {
                      return definition({bound, q[0], q[1]});
                    },
                    {p[1], p[2]}),
                floor, 1e-4);
  const double scale = found.groups[0].scale.high;
  EXPECT_NEAR(climb(
                  [&](const Parameters& q) {
                    return definition({q[0], q[1], scale});
                  },
                  {p[0], p[1]}),
              floor, 1e-4);
  const double b1 = found.groups[0].quantiles[1].value.low;
  const Definition at_b1 = [&](const Parameters& q) {
    return definition({b1 - q[1] * std::pow(-std::log(0.99), 1 / q[0]), q[0], q[1]});
  };
  EXPECT_NEAR(climb(at_b1, {p[1], p[2]}), floor, 1e-4);
  EXPECT_EQ(found.groups[0].at[0].probability.high, 0);
  EXPECT_FALSE(warns_of(found, "hardly"));

  const FitResult known = fit(sample, {.fix_shape = 4, .intervals = "none", .law = "threshold"});
  expect_maximum(
      [&](const Parameters& q) {
        return definition({q[0], 4, q[1]});
      },
      {known.threshold.value, known.groups[0].scale.value}, known.log_likelihood);
}

TEST(Threshold, SaysWhenItIsAbsentZeroOrLoose) {
  const FitOptions options{.intervals = "likelihood-ratio", .law = "threshold"};
  EXPECT_TRUE(fails_with<NoEstimate>("no local maximum", [&] { fit(raised_sample(30, 0.7, 100), options); }));
  Sample skewed = raised_sample(30, 1.2, 0);
  for (double& value : skewed.values) value = 200 - value;
  const FitResult zero = fit(skewed, options);
  EXPECT_EQ(zero.threshold.value, 0);
  EXPECT_GT(zero.threshold.high, 0);
  EXPECT_NEAR(zero.shape.value, fit(skewed, {.intervals = "none"}).shape.value, 1e-7);
  EXPECT_TRUE(warns_of(zero, "lies at zero"));
  EXPECT_TRUE(warns_of(fit(raised_sample(20, 5, 30), options), "hardly fix"));
}

TEST(Mixture, IsAMaximumByRisingScale) {
  const Sample sample = mixed_sample();
  const Definition definition = [&](const Parameters& p) {
    return log_likelihood_by(sample, [&](double x) {
      return p[0] * survival_of(x, p[1], p[2]) + (1 - p[0]) * survival_of(x, p[3], p[4]);
    });
  };
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio", .law = "mixture", .at = {350}});
  const auto& two = found.components;
  const Parameters p = {two[0].share.value, two[0].shape.value, two[0].scale.value, two[1].shape.value,
                        two[1].scale.value};
  expect_maximum(definition, p, found.log_likelihood);
  EXPECT_NEAR(p[0], 1.0 / 3, 0.05);
  EXPECT_NEAR(two[1].share.low, 1 - two[0].share.high, 1e-12);
  const double bound = found.groups[0].at[0].probability.high;
  const Definition held = [&](const Parameters& q) {
    const double strong = survival_of(350, q[2], q[3]);
    return definition(
        {(strong - 1 + bound) / (strong - survival_of(350, q[0], q[1])), q[0], q[1], q[2], q[3]});
  };
  EXPECT_NEAR(climb(held, {p[1], p[2], p[3], p[4]}), found.log_likelihood - half_chi_squared_90, 1e-4);
}

TEST(Mixture, NeverCollapsesOntoTiedValues) {
  Sample sample = mixed_sample();
  for (const double value : {400.0, 400.0, 400.001})
    sample.values.push_back(value), sample.failed.push_back(1);
  for (const PopulationFit& each : fit(sample, {.intervals = "none", .law = "mixture"}).components)
    EXPECT_LT(each.shape.value, 30);
  EXPECT_TRUE(fails_with<NoEstimate>("no second population", [] { fit({{1, 2, 3}}, {.law = "mixture"}); }));
}

TEST(IntervalCensoring, MaximisesTheProbabilityOfTheSteps) {
  const Sample sample{.values = {100, 200, 400, 400, 150},
                      .failed = {1, 1, 1, 0, 1},
                      .counts = {2, 5, 9, 6, 1},
                      .lower = {0, 100, 200, 400, 150}};
  const Definition definition = [&](const Parameters& p) {
    return log_likelihood_by(sample, [&](double x) { return survival_of(x, p[0], p[1]); });
  };
  const FitResult found = fit(sample, {.intervals = "likelihood-ratio"});
  expect_maximum(definition, {found.shape.value, found.groups[0].scale.value}, found.log_likelihood);
  EXPECT_NEAR(climb(
                  [&](const Parameters& q) {
                    return definition({found.shape.low, q[0]});
                  },
                  {300}),
              found.log_likelihood - half_chi_squared_90, 1e-5);
  EXPECT_NEAR(found.groups[0].table[0].empirical_probability, 2.0 / 23, 1e-6);
  EXPECT_NEAR(found.groups[0].table[3].empirical_probability, 17.0 / 23, 1e-6);
  const FitResult known = fit(sample, {.fix_scale = 300, .intervals = "none"});
  expect_maximum(
      [&](const Parameters& q) {
        return definition({q[0], 300});
      },
      {known.shape.value}, known.log_likelihood);
}

/// Of 20 specimens loaded once to 300, 5 break: with m = 10 that says P(300) = 1/4, and without it nothing.
TEST(IntervalCensoring, OfOneProofLoadNeedsTheShape) {
  const Sample proof{.values = {300, 300}, .failed = {1, 0}, .counts = {5, 15}, .lower = {0, 300}};
  EXPECT_NEAR(fit(proof, {.fix_shape = 10, .replicates = 500}).groups[0].scale.value,
              300 / std::pow(-std::log(0.75), 0.1), 1e-7);
  EXPECT_TRUE(fails_with<NoEstimate>("--fix-shape", [&] { fit(proof); }));
  EXPECT_TRUE(fails_with<NoEstimate>("--fix-shape", [] {
    fit({.values = {200, 300}, .counts = {4, 6}, .lower = {100, 200}});
  }));
  EXPECT_TRUE(fails_with<NoEstimate>("before", [] {
    fit({.values = {200, 300}, .lower = {0, 0}}, {.fix_shape = 3});
  }));
}

TEST(Compare, GivesTheNormalLawsTheirClosedForms) {
  const Sample sample = raised_sample(25, 2, 30);
  const FitResult found = fit(sample, {.intervals = "none", .compare = true});
  EXPECT_TRUE(std::is_sorted(found.laws.begin(), found.laws.begin() + 4,
                             [](const auto& a, const auto& b) { return a.aic < b.aic; }));
  for (const bool logarithmic : {false, true}) {
    double sum = 0;
    double squares = 0;
    for (const double value : sample.values) {
      const double x = logarithmic ? std::log(value) : value;
      sum += x;
      squares += x * x;
    }
    const double deviation = std::sqrt(squares / 25 - sum * sum / 625);
    const double expected = -25 * (std::log(deviation * std::sqrt(2 * M_PI)) + 0.5) - (logarithmic ? sum : 0);
    const ComparedLaw& law =
        *std::ranges::find(found.laws, logarithmic ? "lognormal" : "normal", &ComparedLaw::name);
    EXPECT_NEAR(law.log_likelihood, expected, 1e-8);
    EXPECT_NEAR(law.aic, 4 - 2 * expected, 1e-8);
    const double b1 = sum / 25 - 2.326347874 * deviation;
    EXPECT_NEAR(law.quantiles[1].value.value, logarithmic ? std::exp(b1) : b1, 1e-6);
  }
}

TEST(Compare, FitsTheLognormalLawToSurvivorsAndIntervals) {
  const Sample sample{.values = {100, 200, 400, 400, 150},
                      .failed = {1, 1, 1, 0, 1},
                      .counts = {2, 5, 9, 6, 1},
                      .lower = {0, 100, 200, 400, 150}};
  const Definition definition = [&](const Parameters& p) {
    return log_likelihood_by(sample,
                             [&](double x) { return std::erfc(std::log(x / p[0]) / p[1] / M_SQRT2) / 2; });
  };
  const FitResult found = fit(sample, {.intervals = "none", .compare = true});
  EXPECT_NEAR(std::ranges::find(found.laws, "lognormal", &ComparedLaw::name)->log_likelihood,
              climb(definition, {250, 0.7}), 1e-6);
}

TEST(Compare, FindsAMixtureAndOnlyThere) {
  const FitOptions options{.replicates = 63, .compare = true};
  const FitResult mixed = fit(mixed_sample(), options);
  EXPECT_EQ(mixed.laws[0].name, "mixture");
  EXPECT_NEAR(mixed.laws[0].p_value, 1.0 / 64, 1e-12);
  const FitResult plain = fit(raised_sample(20, 6, 0), options);
  EXPECT_EQ(plain.laws[0].name, "weibull");
  for (const ComparedLaw& law : plain.laws) EXPECT_FALSE(law.p_value < 0.1) << law.name;
}

TEST(WiderFits, RefuseWhatHasNoMeaning) {
  const Sample flawed = two_flaw_sample(0);
  const Sample plain = raised_sample(10, 3, 0);
  Sample stepped = flawed;
  stepped.lower = stepped.values;
  stepped.lower[std::ranges::find(stepped.failed, 1) - stepped.failed.begin()] = 0;
  std::mt19937_64 random(1);
  const Sample grouped = draw_sample(random, {5, 5}, 3, 1);
  EXPECT_TRUE(fails_with("--law threshold", [&] { fit(flawed, {.law = "threshold"}); }));
  EXPECT_TRUE(fails_with("--fix-shape", [&] { fit(flawed, {.fix_shape = 3}); }));
  EXPECT_TRUE(fails_with("exact value", [&] { fit(stepped); }));
  EXPECT_TRUE(fails_with("--method", [&] { fit(plain, {.method = "lr-mean", .law = "mixture"}); }));
  EXPECT_TRUE(fails_with("--fix-scale", [&] { fit(plain, {.fix_scale = 3, .law = "threshold"}); }));
  EXPECT_TRUE(fails_with("several groups", [&] { fit(grouped, {.law = "mixture"}); }));
  EXPECT_TRUE(fails_with("--apart", [&] { fit(grouped, {.apart = true, .compare = true}); }));
  EXPECT_TRUE(fails_with("--at", [&] { fit(plain, {.at = {-1}}); }));
  EXPECT_TRUE(fails_with("lower end", [] { fit({.values = {1, 2}, .lower = {0, 3}}); }));
  EXPECT_TRUE(fails_with("no name", [] {
    fit({.values = {1, 2}, .origins = {0, 1}, .origin_names = {"a"}});
  }));
}

}  // namespace
}  // namespace weibullkit::test
