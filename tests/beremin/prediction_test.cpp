// The intervals of a prediction.
#include <gmock/gmock.h>

#include <random>

#include "beremin/campaigns.hpp"
#include "harness/harness.hpp"

namespace weibullkit::test {
namespace {

PredictOptions calibrated_by(const Campaign& campaign, CalibrateOptions options) {
  options.replicates = options.method == "full" ? 0 : 20'000;
  return prediction_options(calibrate(campaign, options));
}

// With m known, 2 n (estimated ÷ true scale)^m is chi-square with 2 n degrees of freedom.
TEST(PredictionIntervals, AtAKnownShapeFollowTheChiSquareLaw) {
  Campaign campaign = plain_campaign({820, 900, 950, 1000, 1080});
  for (const char* method : {"mle", "full"}) {
    PredictOptions options = calibrated_by(campaign, {.method = method, .fix_shape = 10});
    options.loads = {600};
    Campaign part = campaign;
    part.specimens[0].volume_factor = 100;
    const SpecimenCurve curve = predict(part, options).specimens[0];
    const SpecimenCurve::Quantile& quantile = curve.quantiles[0];
    EXPECT_NEAR(*quantile.interval->low / *quantile.load, std::pow(10 / 18.307, 0.1), 1e-4);
    EXPECT_NEAR(*quantile.interval->high / *quantile.load, std::pow(10 / 3.9403, 0.1), 1e-4);
    const double hazard = 100 * std::pow(600 / curve.scale, 10);
    EXPECT_NEAR(curve.probability_intervals[0][0], 1 - std::exp(-hazard * 0.39403), 3e-4);
    EXPECT_NEAR(curve.probability_intervals[0][1], 1 - std::exp(-hazard * 1.8307), 3e-4);
    options.confidence = 0.5;
    const SpecimenCurve::Quantile central = predict(part, options).specimens[0].quantiles[0];
    EXPECT_NEAR(*central.interval->low / *central.load, std::pow(10 / 12.549, 0.1), 1e-4);
  }
}

// With sizes V, the exact law of m has the density m^(n-2) prod(x^m) / (sum of V x^m)^n, and given m the sum
// of V (x/scale)^m follows the gamma law (Lawless's conditional method).
TEST(PredictionIntervals, OfTwoSizesAreThoseOfExactConditionalInference) {
  const Campaign campaign = two_sizes();
  const auto mean_of = [&](const auto& quantity) {
    double total = 0;
    double weights = 0;
    for (int k = 0; k < 2400; ++k) {
      const double shape = 4 + 0.005 * k;
      double sum = 0;
      double log_product = 0;
      for (const Specimen& specimen : campaign.specimens) {
        for (const double load : specimen.fractures) {
          sum += specimen.volume_factor * std::pow(load / 500, shape);
          log_product += shape * std::log(load / 500);
        }
      }
      const double weight = std::exp(28 * std::log(shape) + log_product - 30 * std::log(sum));
      total += weight * quantity(shape, sum);
      weights += weight;
    }
    return total / weights;
  };
  const auto share_of_shapes_below = [&](double bound) {
    return mean_of([&](double shape, double /*sum*/) { return shape < bound ? 1.0 : 0.0; });
  };
  constexpr double volume = 1e4;
  const auto share_of_loads_below = [&](double load) {
    return mean_of([&](double shape, double sum) {
      const double least_gamma = -std::log(0.99) * sum / (volume * std::pow(load / 500, shape));
      double term = std::exp(-least_gamma);
      double beyond = 0;
      for (int k = 1; k <= 30; term *= least_gamma / k++) beyond += term;
      return beyond;
    });
  };

  const CalibrateResult result = calibrate(campaign, {.method = "full", .replicates = 0});
  EXPECT_NEAR(share_of_shapes_below(result.calibrations[0].shape_interval->low), 0.05, 0.007);
  EXPECT_NEAR(share_of_shapes_below(result.calibrations[0].shape_interval->high), 0.95, 0.007);
  Campaign part = plain_campaign({});
  part.specimens[0].volume_factor = volume;
  for (const char* method : {"full", "mle"}) {  // Here g(m)/m turns back, so mle borrows from full.
    const LoadLimits limits =
        *predict(part, calibrated_by(campaign, {.method = method})).specimens[0].quantiles[0].interval;
    EXPECT_NEAR(share_of_loads_below(*limits.low), 0.05, 0.007) << method;
    EXPECT_NEAR(share_of_loads_below(*limits.high), 0.95, 0.007) << method;
  }
}

// For two values, m ln(b/a) is |logistic|.
TEST(PredictionIntervals, TheLawOfTheShapeFromTwoValuesIsExact) {
  const ParameterUncertainty law = *calibrated_by(plain_campaign({900, 1000}), {.method = "mle"}).uncertainty;
  for (const double share : {0.1, 0.5, 0.9}) {
    const double bound = std::log((1 + share) / (1 - share)) / std::log(1000.0 / 900);
    double below = 0;
    for (std::size_t k = 0; k < law.shapes.size(); ++k) below += law.shapes[k] < bound ? law.weights[k] : 0;
    EXPECT_NEAR(below, share, 0.02);
  }
}

TEST(PredictionIntervals, BetweenTwoTemperaturesTheirErrorsAreIndependent) {
  Campaign campaign = plain_campaign({900, 950, 1000, 1080});
  campaign.specimens.push_back(campaign.specimens[0]);
  campaign.specimens[0].temperature = 0;
  campaign.specimens[1].temperature = 20;
  PredictOptions options = calibrated_by(campaign, {.method = "full", .fix_shape = 10});

  std::mt19937_64 random(1);
  std::gamma_distribution<double> gamma(4);
  std::vector<double> factors(40'000);
  for (double& factor : factors)
    factor = (std::pow(4 / gamma(random), 0.1) + std::pow(4 / gamma(random), 0.1)) / 2;
  std::ranges::sort(factors);

  Campaign part = plain_campaign({});
  part.specimens[0].temperature = 10;
  Campaign cooled = plain_campaign({});
  cooled.specimens[0].step_temperatures = {20, 10};
  options.conventional_stress = 3000;
  for (const Campaign& each : {part, cooled}) {
    const SpecimenCurve::Quantile quantile = predict(each, options).specimens[0].quantiles[0];
    EXPECT_NEAR(*quantile.interval->low / *quantile.load, factors[2'000], 4e-3);
    EXPECT_NEAR(*quantile.interval->high / *quantile.load, factors[38'000], 4e-3);
  }
}

TEST(PredictionIntervals, HaveNoEndOutsideTheStepsAndStayInOrderWhenTheLoadFalls) {
  const PredictOptions options =
      calibrated_by(plain_campaign({820, 900, 950, 1000, 1080}), {.method = "full"});
  Campaign part = plain_campaign({}, 1000);
  const SpecimenCurve::Quantile median = predict(part, options).specimens[0].quantiles[2];
  EXPECT_LT(*median.interval->low, *median.load);
  EXPECT_FALSE(median.interval->high);
  part.specimens[0].step_loads = {0, -1000};
  const SpecimenCurve::Quantile mirrored = predict(part, options).specimens[0].quantiles[2];
  EXPECT_DOUBLE_EQ(*mirrored.interval->high, -*median.interval->low);
  EXPECT_FALSE(mirrored.interval->low);
}

TEST(PredictionIntervals, NeedTheCalibrationsOwnDefinitionAndAWholeLaw) {
  Campaign campaign = two_sizes();
  PredictOptions options = calibrated_by(campaign, {.method = "full"});
  campaign.reference_volume = 2;
  EXPECT_TRUE(fails_with("reference_volume = 1", [&] { predict(campaign, options); }));
  options.uncertainty->scales[0].pop_back();
  EXPECT_TRUE(fails_with("damaged", [&] { predict(two_sizes(), options); }));
}

}  // namespace
}  // namespace weibullkit::test
