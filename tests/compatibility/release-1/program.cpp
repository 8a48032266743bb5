// Calls each part of the public API, and exits with 1 unless the answers are the known ones.
#include <cmath>
#include <cstdio>
#include <weibullkit/calibrate.hpp>
#include <weibullkit/fit.hpp>
#include <weibullkit/identify.hpp>
#include <weibullkit/study.hpp>

namespace wk = weibullkit;

namespace {

bool check(const char* what, double value, double expected, double tolerance) {
  std::printf("%s: %.9g (expected %.9g)\n", what, value, expected);
  return std::abs(value - expected) <= tolerance;
}

bool study_finds_the_bias() {
  const wk::StudyResult result = wk::study({.sizes = {10}, .estimators = {"mle"}, .replicates = 100'000});
  const wk::Simulated mean = result.results[0].shape.mean;
  return check("mean ratio of the shape", mean.value, 1.1697, 5 * mean.standard_error);
}

bool two_values_give_the_closed_form() {
  const double shape = wk::fit({.values = {400, 500}}, {.intervals = "none"}).shape.value;
  return check("fitted shape", shape, 2.399357281 / std::log(1.25), 1e-7);
}

/// With one point of the reference volume, the Weibull stress is that point's stress.
bool one_point_calibrates_like_a_fit() {
  const wk::Fields fields = wk::make_fields(
      {.load = {1, 9}, .point = {1, 1}, .volume = {1, 1}, .peeq = {0.1, 0.2}, .s1 = {100, 900}});
  const wk::Campaign campaign{.reference_volume = 1,
                              .specimens = {{.name = "bar", .fields = fields, .fractures = {4, 5}}}};
  const double shape = wk::calibrate(campaign, {.replicates = 0}).calibrations[0].shape;
  return check("calibrated shape", shape, 2.399357281 / std::log(1.25), 1e-7);
}

bool a_slope_is_identified() {
  wk::IdentifyProblem problem{.parameters = {{"slope", 1}}, .curves = {{.time = {1, 2}, .values = {3, 6}}}};
  problem.model = [](const std::vector<double>& parameters, const std::stop_token& /*stop*/) {
    return std::vector<wk::ComputedCurve>{{{0, 2}, {0, 2 * parameters[0]}}};
  };
  return check("identified slope", wk::identify(problem).parameters[0].value, 3, 1e-7);
}

bool errors_can_be_caught() {
  try {
    wk::study({.sizes = {1}});
  } catch (const wk::InputError& error) {
    return std::printf("refused: %s\n", error.what()) > 0;
  }
  return false;
}

}  // namespace

int main() {
  const bool right = study_finds_the_bias() && two_values_give_the_closed_form() &&
                     one_point_calibrates_like_a_fit() && a_slope_is_identified() && errors_can_be_caught();
  return right ? 0 : 1;
}
