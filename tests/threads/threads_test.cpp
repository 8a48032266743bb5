// Each place that runs on several threads, briefly: CI runs these under the thread sanitizer.
#include <atomic>
#include <random>

#include "harness/harness.hpp"
#include "identify/identify.hpp"
#include "weibullkit/fit.hpp"
#include "weibullkit/identify.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::test {
namespace {

TEST(Threads, ShareAStudyWithoutChangingIt) {
  const auto rmse = [](int threads) {
    return study({.sizes = {7}, .replicates = 30'000, .backend = {.device = "cpu", .threads = threads}})
        .results.back()
        .shape.rmse.value;
  };
  EXPECT_EQ(rmse(5), rmse(1));
}

TEST(Threads, ShareManyFitsWithoutChangingThem) {
  std::mt19937 random(1);
  std::vector<double> values(100'000);
  for (double& value : values) value = std::weibull_distribution(10.0, 1.0)(random);
  const auto shapes = [&](int threads) {
    return fit_many(values, 5, {.backend = {.device = "cpu", .threads = threads}}).shapes;
  };
  EXPECT_TRUE(shapes(4) == shapes(1));
}

IdentifyProblem line_problem(CustomModel model) {
  return {.parameters = {{"offset", 3}, {"slope", 1}},
          .curves = {{.name = "line", .time = {0, 1, 2}, .values = {1, 3, 5}}},
          .model = std::move(model),
          .options = {.threads = 3}};
}

TEST(Threads, RunAModelSideBySide) {
  const IdentifyResult result =
      search_parameters(line_problem([](const std::vector<double>& p, const std::stop_token&) {
                          return std::vector<ComputedCurve>{{{0, 2}, {p[0], p[0] + 2 * p[1]}}};
                        }),
                        {});
  EXPECT_NEAR(result.parameters[1].value, 2, 1e-8);
}

TEST(Threads, PassOnAModelsError) {
  std::atomic<int> calls = 0;
  const auto model = [&](const std::vector<double>& p, const std::stop_token&) {
    if (++calls > 1) throw Error("no licence");
    return std::vector<ComputedCurve>{{{0, 2}, p}};
  };
  EXPECT_TRUE(fails_with<Error>("no licence", [&] { search_parameters(line_problem(model), {}); }));
}

}  // namespace
}  // namespace weibullkit::test
