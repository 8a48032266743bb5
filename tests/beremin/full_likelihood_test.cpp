// The likelihood of the loads themselves, and the test of the size law.
#include <gmock/gmock.h>

#include <fstream>
#include <sstream>
#include <utility>

#include "beremin/campaigns.hpp"
#include "harness/harness.hpp"

namespace weibullkit::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

CalibrateResult by_full(const Campaign& campaign, CalibrateOptions options = {}) {
  options.method = "full";
  options.replicates = 0;
  return calibrate(campaign, options);
}

void expect_maximum(const Calibration& found, double shape, double scale, double log_likelihood,
                    double tolerance) {
  EXPECT_TRUE(found.converged);
  EXPECT_NEAR(found.shape / shape, 1, tolerance);
  EXPECT_NEAR(found.groups[0].scale / scale, 1, tolerance);
  EXPECT_NEAR(*found.log_likelihood / log_likelihood, 1, tolerance);
}

Campaign three_ceramic_tests() {
  return {
      .reference_volume = 1,
      .specimens = {{.name = "three-point",
                     .fields = make_bend_fields({.width = 4, .depth = 3, .outer_span = 20}),
                     .fractures = {724.5, 653.0, 828.6, 662.5, 601.6, 756.4, 679.7, 685.4, 537.3, 704.3,
                                   722.7, 637.4, 752.0, 632.1, 706.0}},
                    {.name = "four-point",
                     .fields = make_bend_fields({.width = 4, .depth = 3, .outer_span = 40, .inner_span = 20}),
                     .fractures = {487.3, 574.2, 542.1, 560.4, 627.0, 583.3, 573.0, 630.6, 613.2, 585.5,
                                   526.9, 595.7, 495.6, 690.4, 512.5}},
                    {.name = "tension",
                     .fields = make_tension_fields({.diameter = 6, .length = 35}),
                     .fractures = {424.9, 415.7, 358.3, 413.8, 305.8, 404.1, 399.9, 311.3, 397.2, 439.9,
                                   386.8, 375.7, 377.9, 399.1, 373.6}}}};
}

/// From the definition, for a crack campaign: step k has the load k + 1, and no test lies on a step.
double log_likelihood_of(const Campaign& campaign, double shape, const std::vector<double>& scales) {
  double sum = 0;
  for (std::size_t s = 0; s < campaign.specimens.size(); ++s) {
    const std::vector<double> curve = weibull_stresses(campaign, shape, s);
    const auto add = [&](double load, bool fractured) {
      const auto k = static_cast<std::size_t>(load) - 1;
      const double slope = curve[k + 1] - curve[k];
      const double stress = curve[k] + (load - std::floor(load)) * slope;
      const double hazard = std::pow(stress / scales[s], shape);
      sum += (fractured ? std::log(shape / stress * hazard * slope) : 0) - hazard;
    };
    for (const double load : campaign.specimens[s].fractures) add(load, true);
    for (const double load : campaign.specimens[s].survivors) add(load, false);
  }
  return sum;
}

// The values of these three tests come from an independent NumPy program.
TEST(FullLikelihood, TwoSizesMatchAnIndependentSolution) {
  expect_maximum(by_full(two_sizes()).calibrations[0], 8.908272, 612.3716, -165.130817, 2e-7);
}

TEST(FullLikelihood, IsTheDefaultForBrittleSpecimens) {
  const CalibrateResult result = calibrate(three_ceramic_tests(), {.replicates = 2000});
  EXPECT_EQ(result.method, "full");
  const Calibration& found = result.calibrations[0];
  expect_maximum(found, 11.930207, 714.0755, -242.175813, 2e-7);
  EXPECT_NEAR(*result.specimens[0].effective_size, 20 * 4 * 3 / (2 * std::pow(found.shape + 1, 2)), 1e-12);
  EXPECT_NEAR(*result.specimens[2].effective_size, M_PI * 9 * 35, 1e-9);
  EXPECT_NEAR(found.simulation->shape->q50, 1, 0.02);
  EXPECT_THAT(result.warnings, testing::IsEmpty());
  EXPECT_EQ(calibrate(two_sizes(), {.replicates = 0}).method, "mle");
}

TEST(FullLikelihood, EuroToughnessDataMatchAnIndependentSolution) {
  const auto path = public_data("euro-ct/campaign.toml");
  if (!std::filesystem::exists(path)) GTEST_SKIP() << "the public data are absent";
  expect_maximum(by_full(read_campaign(path)).calibrations[0], 30.5632, 2538.67, -156.1216, 3e-6);
}

TEST(FullLikelihood, IsAnOrdinaryFitWhenTheStressIsTheLoad) {
  Campaign campaign = plain_campaign({2, 3, 5, 7, 8});
  campaign.specimens[0].survivors.assign(200, 9);
  const Calibration found = by_full(campaign).calibrations[0];
  EXPECT_NEAR(found.shape, 1.413926046, 1e-6);  // R's survreg
  EXPECT_NEAR(found.groups[0].scale, 123.2632294, 2e-4);
  EXPECT_NEAR(by_full(plain_campaign({2.991e9, 2.998e9, 3.002e9, 3.004e9, 3.009e9, 3.011e9}, 4e9))
                  .calibrations[0]
                  .shape,
              545.5639316, 5e-3);
}

TEST(FullLikelihood, IsGreatestWithTemperaturesSurvivorsAThresholdAndFixedParameters) {
  Campaign campaign = crack_campaign();
  campaign.threshold_stress = 500;
  campaign.specimens[0].temperature = -100;
  campaign.specimens[1].temperature = -60;
  campaign.specimens[0].survivors = {8.5, 8.5};
  const Calibration found = by_full(campaign).calibrations[0];
  const std::vector<double> scales = {found.groups[0].scale, found.groups[1].scale};
  EXPECT_NEAR(*found.log_likelihood, log_likelihood_of(campaign, found.shape, scales), 1e-9);
  for (const double factor : {0.9999, 1.0001}) {
    EXPECT_LT(log_likelihood_of(campaign, found.shape * factor, scales), *found.log_likelihood);
    EXPECT_LT(log_likelihood_of(campaign, found.shape, {scales[0] * factor, scales[1]}),
              *found.log_likelihood);
    EXPECT_LT(log_likelihood_of(campaign, found.shape, {scales[0], scales[1] * factor}),
              *found.log_likelihood);
  }
  expect_maximum(by_full(campaign, {.fix_shape = found.shape}).calibrations[0], found.shape, scales[0],
                 *found.log_likelihood, 1e-9);
  expect_maximum(by_full(campaign, {.fix_scale = scales}).calibrations[0], found.shape, scales[0],
                 *found.log_likelihood, 1e-6);
}

TEST(FullLikelihood, TakesTheSlopeOfTheStepThatEndsAtAFractureWhicheverWayTheLoadRuns) {
  const FieldTable table{
      .load = {0, 1, 2}, .point = {1, 1, 1}, .volume = {1, 1, 1}, .peeq = {0, 1, 2}, .s1 = {0, 10, 11}};
  Campaign campaign{.reference_volume = 1, .specimens = {{.fields = make_fields(table), .fractures = {1}}}};
  const double expected = std::log(3.0 / 10 * 10) - 1;  // At the best scale the hazard is 1.
  EXPECT_NEAR(*by_full(campaign, {.fix_shape = 3}).calibrations[0].log_likelihood, expected, 1e-12);
  campaign.specimens[0].step_loads = {0, -1, -2};
  campaign.specimens[0].fractures = {-1};
  EXPECT_NEAR(*by_full(campaign, {.fix_shape = 3}).calibrations[0].log_likelihood, expected, 1e-12);
}

TEST(FullLikelihood, AMaximumAtTheEdgeIsNoEstimate) {
  for (const auto& [options, edge] : {std::pair(CalibrateOptions{.min_shape = 9}, 9.0),
                                      std::pair(CalibrateOptions{.max_shape = 8.8}, 8.8)}) {
    const CalibrateResult result = by_full(two_sizes(), options);
    EXPECT_TRUE(result.calibrations[0].at_edge);
    EXPECT_FALSE(result.calibrations[0].converged);
    EXPECT_EQ(result.calibrations[0].shape, edge);
    EXPECT_THAT(result.warnings, Contains(HasSubstr("edge of the search")));
  }
  EXPECT_FALSE(by_full(two_sizes(), {.min_shape = 8.9}).calibrations[0].at_edge);
}

TEST(FullLikelihood, RefusesAFractureWhereTheStressStandsStill) {
  const FieldTable table{
      .load = {0, 1, 2}, .point = {1, 1, 1}, .volume = {1, 1, 1}, .peeq = {0, 1, 2}, .s1 = {0, 10, 10}};
  Campaign campaign{.reference_volume = 1,
                    .specimens = {{.fields = make_fields(table), .fractures = {0.7, 0.9, 1.5}}}};
  EXPECT_TRUE(fails_with("does not rise with the load at the fracture at 1.5", [&] { by_full(campaign); }));
  campaign.specimens[0].survivors = std::exchange(campaign.specimens[0].fractures, {});
  EXPECT_TRUE(fails_with<NoEstimate>("no failure", [&] { by_full(campaign); }));
}

TEST(FullLikelihood, IsRecommendedWhereItDoesBetter) {
  const auto warnings = [](const Campaign& campaign) {
    return calibrate(campaign, {.replicates = 2000}).warnings;
  };
  Campaign campaign = two_sizes();
  EXPECT_THAT(warnings(campaign), Contains(HasSubstr("use --method full")));
  campaign.specimens[1].volume_factor = 1e4;
  EXPECT_TRUE(fails_with<NoEstimate>("Use --method full", [&] { warnings(campaign); }));
  campaign.specimens[1] = campaign.specimens[0];
  EXPECT_THAT(warnings(campaign), Not(Contains(HasSubstr("full"))));
}

TEST(SizeLaw, IsRejectedWhenOneBatchIsStronger) {
  Campaign campaign = three_ceramic_tests();
  const SizeLawTest kept = *by_full(campaign).calibrations[0].size_law;
  EXPECT_EQ(kept.degrees_of_freedom, 2);
  EXPECT_GT(kept.p_value, 0.05);
  EXPECT_NEAR(kept.p_value, std::exp(-kept.statistic / 2), 1e-12);
  for (double& strength : campaign.specimens[1].fractures) strength *= 1.2;
  const CalibrateResult result = by_full(campaign);
  const SizeLawTest& rejected = *result.calibrations[0].size_law;
  EXPECT_LT(rejected.p_value, 1e-4);
  EXPECT_NEAR(rejected.free_shape, kept.free_shape, 1e-5);
  EXPECT_NEAR(rejected.free_scales[1] / kept.free_scales[1], 1.2, 1e-6);
  EXPECT_THAT(result.warnings, Contains(HasSubstr("reject the size law")));
  EXPECT_THAT(predict(campaign, prediction_options(result)).warnings,
              Contains(HasSubstr("reject the size law")));
}

TEST(SizeLaw, IsRejectedByGlassFibresOfTwoLengths) {
  std::ifstream file(public_data("laws/smith_naylor_two_lengths.csv"));
  if (!file) GTEST_SKIP() << "the public data are absent";
  Campaign campaign{.specimens = {{.name = "short", .fields = make_tension_fields({.length = 1.5})},
                                  {.name = "long", .fields = make_tension_fields({.length = 15})}},
                    .flaws = "length",
                    .reference_length = 1};
  std::string line;
  std::getline(file, line);
  double strength = 0;
  double length = 0;
  for (char comma = 0; std::getline(file, line) && std::istringstream(line) >> length >> comma >> strength;)
    campaign.specimens[length > 2 ? 1 : 0].fractures.push_back(strength);
  const Calibration found = by_full(campaign).calibrations[0];
  expect_maximum(found, 6.328984, 1.828349, -25.249962, 3e-7);
  EXPECT_NEAR(found.size_law->free_log_likelihood, -18.834201, 1e-6);
  EXPECT_LT(found.size_law->p_value, 1e-3);
}

}  // namespace
}  // namespace weibullkit::test
