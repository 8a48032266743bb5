// Intervals from a simulation of the user's own experiment, and what is derived from intervals.
#include <utility>

#include "backend/comparison.hpp"
#include "cpu/simulator.hpp"
#include "harness/harness.hpp"
#include "samples.hpp"
#include "weibull/laws/checking_jobs.hpp"
#include "weibull/laws/fit_law.hpp"
#include "weibull/laws/schedules.hpp"

namespace weibullkit::test {
namespace {

/// Each schedule as its count and its inspections; those that are watched are negative.
std::vector<std::vector<double>> schedule_rows(const Sample& sample) {
  const LawSample logs = law_sample(tabulated_groups(sample));
  std::vector<std::vector<double>> rows;
  for (const InspectionSchedule& schedule : schedules_of(logs.entries)) {
    rows.push_back({static_cast<double>(schedule.count)});
    for (const Inspection& each : schedule.inspections)
      rows.back().push_back(std::round(logs.reference * std::exp(each.log_x)) * (each.watched ? -1 : 1));
  }
  return rows;
}

TEST(Schedules, RepeatTheStopsAndTheSteps) {
  using Rows = std::vector<std::vector<double>>;
  EXPECT_EQ(schedule_rows({{3, 5, 9}, {1, 1, 0}, {1, 1, 4}}), (Rows{{6, -9}}));
  // Half of the four still running at 5 are stopped there, and so half of all six would have been.
  EXPECT_EQ(schedule_rows({{3, 5, 9}, {1, 0, 1}, {2, 2, 2}}), (Rows{{3, -5}, {3, -HUGE_VAL}}));
  EXPECT_EQ(schedule_rows({.values = {30, 50, 60}, .failed = {1, 1, 0}, .lower = {20, 40, 60}}),
            (Rows{{3, 10, 20, 30, 40, 50, 60}}));
  EXPECT_EQ(schedule_rows({.values = {30, 50, 60}, .failed = {1, 0, 1}, .lower = {0, 50, 0}}),
            (Rows{{1, 30}, {1, 50}, {1, 60}}));
  EXPECT_EQ(schedule_rows({.values = {30, 50, 60}, .lower = {0, 50, 60}}), (Rows{{3, 30, -HUGE_VAL}}));
}

/// A complete sample has exact pivots, from another model. The χ² bounds differ from them by 5% and more.
TEST(LawIntervals, OfACompleteSampleAreTheExactOnes) {
  const Sample sample{{412, 455, 471, 498, 510, 523, 541, 566}};
  const FitOptions options{.replicates = 60'000, .at = {400}};
  Simulations simulations({}, 1, {});
  const FitResult found = fit_law(tabulated_groups(sample), {}, options, simulations, false);
  const FitResult exact = fit(sample, options);
  EXPECT_NEAR(found.shape.low / exact.shape.low, 1, 0.012);
  EXPECT_NEAR(found.shape.high / exact.shape.high, 1, 0.012);
  EXPECT_NEAR(found.groups[0].quantiles[1].value.low / exact.groups[0].quantiles[1].value.low, 1, 0.012);
  EXPECT_NEAR(found.groups[0].scale.high / exact.groups[0].scale.high, 1, 0.002);
  EXPECT_NEAR(found.groups[0].at[0].probability.high / exact.groups[0].at[0].probability.high, 1, 0.06);
  EXPECT_GT(fit(sample, {.intervals = "likelihood-ratio"}).shape.low / exact.shape.low, 1.05);
}

/// Many small groups bias the shape, which χ² ignores. Its intervals held the truth in 84% of such samples.
TEST(LawIntervals, OfSmallCensoredGroupsAllowForTheBias) {
  std::mt19937_64 random(2);
  Sample sample = draw_sample(random, std::vector(8, 4), 10, 1);
  const Sample complete = sample;
  sample.failed.assign(sample.values.size(), 1);
  // A survivor so early says nothing, so the complete sample's exact interval is the right one.
  sample.values.push_back(0.01), sample.failed.push_back(0), sample.groups.push_back(0);
  const FitResult found = fit(sample, {.failure_probabilities = {}, .replicates = 4000});
  const Bounded exact = fit(complete, {.replicates = 50'000}).shape;
  EXPECT_EQ(found.groups[0].interval_method, "simulation");
  EXPECT_NEAR(found.shape.low / exact.low, 1, 0.02);
  EXPECT_NEAR(found.shape.high / exact.high, 1, 0.02);
  EXPECT_GT(fit(sample, {.intervals = "likelihood-ratio"}).shape.high / exact.high, 1.1);
}

TEST(LawIntervals, AtTheStopHoldThoseOfChiSquared) {
  const Sample sample{{70, 80, 83, 86, 89, 92, 94, 96, 98, 99, 100},
                      {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0},
                      {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 90}};
  const Bounded usual = fit(sample, {.intervals = "likelihood-ratio"}).groups[0].quantiles[0].value;
  const Bounded found = fit(sample, {.replicates = 500}).groups[0].quantiles[0].value;
  EXPECT_LE(found.low, usual.low + 1e-4);
  EXPECT_GE(found.high, usual.high - 1e-4);
}

TEST(FailureProbabilities, InvertTheBoundsOfTheQuantiles) {
  const std::vector<double> values = {21, 30, 33, 41, 47, 52, 58, 70};
  const Sample stepped{.values = values, .lower = {0, 25, 30, 40, 47, 50, 50, 60}};
  // A simulation of set stops or steps has limits of its own for each quantity, and so is no exact inverse.
  for (const auto& [sample, intervals] :
       {std::pair{Sample{values}, "simulation"}, std::pair{stepped, "likelihood-ratio"},
        std::pair{Sample{values, {1, 0, 1, 1, 0, 1, 1, 0}}, "likelihood-ratio"}}) {
    FitOptions options{.intervals = intervals, .replicates = 10'000};
    const Bounded b10 = fit(sample, options).groups[0].quantiles[0].value;
    options.at = {b10.low, b10.value, b10.high};
    const std::vector<FailureProbability> at = fit(sample, options).groups[0].at;
    EXPECT_NEAR(at[0].probability.high, 0.1, 0.001);
    EXPECT_NEAR(at[1].probability.value, 0.1, 1e-12);
    EXPECT_NEAR(at[2].probability.low, 0.1, 0.001);
  }
}

/// With the shape known, (estimated ÷ true ratio)^m has Fisher's F law, whose 95% point for 10 and 10 degrees
/// of freedom is 2.978237. The test of one law is then the two-sided F test.
TEST(TwoBatches, WithAKnownShapeFollowFishersLaw) {
  Sample sample{
      .values = {1, 2, 3, 4, 5}, .groups = {0, 0, 0, 0, 0, 1, 1, 1, 1, 1}, .group_names = {"a", "b"}};
  const double ratio = std::sqrt(2.978237);
  for (int i = 1; i <= 5; ++i) sample.values.push_back(ratio * i);
  for (const bool apart : {false, true}) {
    const FitResult found = fit(sample, {.fix_shape = 2, .apart = apart, .replicates = 20'000});
    EXPECT_NEAR(found.scale_ratio.value, ratio, 1e-10);
    EXPECT_NEAR(found.scale_ratio.low, 1, 0.02);
    EXPECT_NEAR(found.scale_ratio.high / 2.978237, 1, 0.02);
    EXPECT_NEAR(found.same_law.p_value, 0.1, 0.008);
  }
}

TEST(TwoBatches, AreToldApartByTheirShapesToo) {
  std::mt19937_64 random(7);
  Sample sample = draw_sample(random, {25, 25}, 10, 1);
  for (int i = 25; i < 50; ++i) sample.values[i] = std::pow(sample.values[i] / 2, 4);
  const FitResult found = fit(sample, {.apart = true, .replicates = 999});
  const double gain = found.log_likelihood - fit({sample.values}, {.intervals = "none"}).log_likelihood;
  EXPECT_NEAR(found.same_law.statistic, 2 * gain, 1e-7);
  EXPECT_LT(found.same_law.p_value, 0.01);
}

/// At the bound, all would survive with a probability of 5%.
TEST(NoFailure, BoundsTheScaleIfTheShapeIsKnown) {
  const Sample sample{{300, 400}, {0, 0}, {10, 2}};
  const FitOptions options{.fix_shape = 5, .at = {200}};
  const GroupFit bound = bound_without_failure(sample, options).groups[0];
  const auto hazard = [&](double x) { return std::pow(x / bound.scale.low, 5); };
  EXPECT_NEAR(std::exp(-10 * hazard(300) - 2 * hazard(400)), 0.05, 1e-12);
  EXPECT_NEAR(std::exp(-hazard(bound.quantiles[0].value.low)), 0.9, 1e-12);
  EXPECT_NEAR(bound.at[0].probability.high, 1 - std::exp(-hazard(200)), 1e-12);
  EXPECT_TRUE(std::isnan(bound.scale.value));
  EXPECT_TRUE(fails_with<NoEstimate>("starts at 431.436", [&] { fit(sample, options); }));
  EXPECT_TRUE(fails_with<NoEstimate>("--fix-shape", [&] { fit(sample); }));
}

TEST(LawModel, GivesTheScalarReferencesResultsOnEveryInstructionSet) {
  constexpr auto precision = engine::Precision::double_precision;
  for (const engine::Job& job : law_checking_jobs()) {
    for (const cpu::InstructionSet set : cpu::available_instruction_sets()) {
      const Comparison comparison =
          compare_simulators(*cpu::simulator(job, precision, set, 1),
                             *engine::reference_simulator(job, precision), job, precision, 0, 200);
      EXPECT_TRUE(comparison.values_agree && comparison.tally_agrees)
          << cpu::name_of(set) << " " << comparison.largest_difference;
    }
  }
}

}  // namespace
}  // namespace weibullkit::test
