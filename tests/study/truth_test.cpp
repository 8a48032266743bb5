#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "harness/program.hpp"
#include "weibullkit/fit.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::test {
namespace {

/// data/wider-study.csv comes from a separate implementation in NumPy. Its shares are good to 0.003.
TEST(Truths, AgreeWithAnIndependentStudy) {
  std::istringstream lines(read_file(source_path("tests/study/data/wider-study.csv")));
  std::string line;
  std::getline(lines, line);
  int compared = 0;
  for (; std::getline(lines, line); ++compared) {
    SCOPED_TRACE(line);
    const std::size_t open = line.find('"');
    const std::size_t close = line.rfind('"');
    std::istringstream flags(line.substr(open + 1, close - open - 1));
    line.erase(open, close - open + 1);
    std::ranges::replace(line, ',', ' ');
    std::istringstream fields(line);
    std::string n, estimator, shape;
    double mean = 0, error = 0, value = 0, value_error = 0, coverage = 0, rejected = 0;
    ASSERT_TRUE(fields >> n >> estimator >> shape >> mean >> error >> value >> value_error >> coverage >>
                rejected);
    std::vector<std::string> arguments = {"study",
                                          "--sizes",
                                          n,
                                          "--estimators",
                                          estimator,
                                          "--shape",
                                          shape,
                                          "--quantile",
                                          "1%",
                                          "--replicates",
                                          "5e4",
                                          "--precision",
                                          compared % 2 == 0 ? "double" : "single"};
    for (std::string word; flags >> word;) arguments.push_back(word);
    const nlohmann::json found = run_json(arguments)["results"][0];
    const auto expect = [](const nlohmann::json& object, const std::string& key, double expected,
                           double its_error) {
      EXPECT_NEAR(object.at(key).get<double>(), expected,
                  4 * std::hypot(its_error, object.at(key + "_se").get<double>()))
          << key;
    };
    expect(found, "mean_ratio", mean, error);
    expect(found["value"], "mean_ratio", value, value_error);
    expect(found["value"], "coverage", coverage, 0.001);
    expect(found, "rejected", rejected, 0.001);
  }
  EXPECT_EQ(compared, 12);
}

/// Kolmogorov's distance between all the strengths drawn and a law, times the root of their number.
double distance_from_law(const Truth& truth, const std::function<double(double)>& law) {
  std::vector<double> values = draw({.size = 37, .replicates = 600, .truth = truth});
  for (std::size_t i = 0; i < values.size(); i += 37)
    EXPECT_TRUE(std::ranges::is_sorted(std::span(values).subspan(i, 37)));
  std::ranges::sort(values);
  const auto count = static_cast<double>(values.size());
  double distance = 0;
  for (std::size_t i = 0; i < values.size(); i += 20)
    distance = std::max(distance, std::abs(law(values[i]) - (static_cast<double>(i) + 0.5) / count));
  return distance * std::sqrt(count);
}

TEST(Truths, DrawFromTheirLaws) {
  const auto survival = [](double x, double shape, double scale) {
    return std::exp(-std::pow(x / scale, shape));
  };
  constexpr double exceeded_once_in_1000 = 1.95;
  EXPECT_LT(
      distance_from_law({.second = {3, 1.2}, .threshold = 0.5},
                        [&](double x) { return 1 - survival(x - 0.5, 10, 1) * survival(x - 0.5, 3, 1.2); }),
      exceeded_once_in_1000);
  EXPECT_LT(
      distance_from_law({.second = {20, 0.6}, .second_share = 0.3},
                        [&](double x) { return 1 - 0.7 * survival(x, 10, 1) - 0.3 * survival(x, 20, 0.6); }),
      exceeded_once_in_1000);
  // So sharp a population leaves the noise alone.
  EXPECT_LT(distance_from_law({.second = {1e6, 1}, .second_share = 1, .noise = 0.2},
                              [](double x) { return std::erfc(-std::log(x) / 0.2 / std::sqrt(2.0)) / 2; }),
            exceeded_once_in_1000);
}

TEST(Truths, RoundAndStopTheSameDraws) {
  const std::vector<double> plain = draw({.size = 12, .replicates = 300, .shape = 2});
  // 19 × 0.05 exceeds 0.95 in its last digit.
  const std::vector<double> coarse =
      draw({.size = 12, .replicates = 300, .shape = 2, .truth = {.resolution = 0.05, .stop_at = 0.95}});
  for (std::size_t i = 0; i < plain.size(); ++i)
    ASSERT_EQ(coarse[i], std::min(0.05 * std::max(std::round(plain[i] / 0.05), 1.0), 0.95));
}

/// Every sample is fitted again as a user would, survivors and ties included.
TEST(Truths, AStudyIsTheFitsOfItsSamples) {
  constexpr std::size_t n = 6;
  constexpr std::uint64_t replicates = 500;
  Truth truth{.second = {4, 1.5}, .threshold = 0.1, .noise = 0.03, .resolution = 0.1};
  const std::vector<double> values = draw({.size = n, .replicates = replicates, .truth = truth});
  for (const double stop : {0.9, 0.97, 1e3}) {
    std::vector<std::string> methods = {"mle", "lr-mean", "lrx-blom", "bergman-0.4:0.3"};
    if (stop > 1) methods.insert(methods.end(), {"moments", "menon", "lmoments", "blue", "mps"});
    truth.stop_at = stop > 1 ? std::nullopt : std::optional(stop);
    const StudyResult result =
        study({.sizes = {n}, .estimators = methods, .replicates = replicates, .truth = truth});
    for (const EstimatorStatistics& found : result.results) {
      SCOPED_TRACE(found.estimator + " stopped at " + std::to_string(stop));
      double fitted = 0, shapes = 0, design_values = 0, survivors = 0, tied = 0;
      for (std::size_t first = 0; first < values.size(); first += n) {
        Sample sample;
        for (std::size_t i = first; i < first + n; ++i) {
          const bool survives = values[i] > stop + 1e-9;
          sample.values.push_back(values[i] > stop - 1e-9 ? stop : values[i]);
          sample.failed.push_back(survives ? 0 : 1);
          survivors += survives ? 1 : 0;
          tied += !survives && i > first && values[i] == values[i - 1] ? 1 : 0;
        }
        try {
          const FitResult one =
              fit(sample, {.method = found.estimator, .failure_probabilities = {0.01}, .intervals = "none"});
          ++fitted;
          shapes += one.shape.value / 10;
          design_values += one.groups[0].quantiles[0].value.value / result.true_value;
        } catch (const NoEstimate&) {
          continue;
        }
      }
      EXPECT_EQ(static_cast<double>(replicates - found.failed), fitted);
      EXPECT_NEAR(found.shape.mean.value, shapes / fitted, 1e-9);
      EXPECT_NEAR(found.value.mean.value, design_values / fitted, 1e-9);
      EXPECT_NEAR(found.tied_share.value, tied / (n * replicates), 1e-12);
      if (stop > 1) continue;
      EXPECT_GT(found.failed, 0);
      EXPECT_NEAR(found.surviving_share.value, survivors / (n * replicates), 1e-12);
    }
  }
}

/// A truth without effect sends the design through the wider model, which must then agree with the plain one.
TEST(Truths, LeaveGroupsCensoringAndFixedParametersAsTheyWere) {
  for (const char* fixed : {"none", "shape", "scale"}) {
    StudyOptions options{.sizes = {9},
                         .estimators = {"mle", "lr-hazen", "blue"},
                         .replicates = 2000,
                         .other_groups = {12},
                         .censored = 0.3,
                         .fixed = fixed};
    const auto expect_alike = [&](const Truth& truth) {
      options.truth = {};
      const StudyResult plain = study(options);
      options.truth = truth;
      const StudyResult wider = study(options);
      const auto parameter =
          options.fixed == "shape" ? &EstimatorStatistics::scale : &EstimatorStatistics::shape;
      for (std::size_t e = 0; e < plain.results.size(); ++e) {
        EXPECT_NEAR((wider.results[e].*parameter).rmse.value, (plain.results[e].*parameter).rmse.value, 1e-9)
            << fixed;
        EXPECT_NEAR(wider.results[e].value_coverage.value, 0.9, 0.04) << fixed;
        EXPECT_NEAR(wider.results[e].rejected.value, 0.05, 0.03) << fixed;
      }
    };
    expect_alike({.noise = 0});
    options.other_groups.clear();
    expect_alike({.second = {4, 1}, .second_share = 0});
  }
}

TEST(Truths, GiveHonestStandardErrorsOfTheShares) {
  constexpr int seeds = 60;
  std::vector<EstimatorStatistics> runs;
  runs.reserve(seeds);
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    runs.push_back(study({.sizes = {12},
                          .estimators = {"mle"},
                          .replicates = 2000,
                          .seed = seed,
                          .truth = {.second = {3, 1.2}}})
                       .results[0]);
  }
  for (const auto share : {&EstimatorStatistics::value_coverage, &EstimatorStatistics::shape_coverage,
                           &EstimatorStatistics::rejected}) {
    double sum = 0, squares = 0, stated = 0;
    for (const EstimatorStatistics& run : runs) {
      sum += (run.*share).value;
      squares += std::pow((run.*share).value, 2);
      stated += (run.*share).standard_error / seeds;
    }
    EXPECT_NEAR(std::sqrt((squares - sum * sum / seeds) / (seeds - 1)) / stated, 1, 0.3);
  }
}

TEST(Truths, SayWhatIsAllowed) {
  const std::vector<std::pair<std::vector<std::string>, const char*>> cases = {
      {{"--second", "4"}, "two numbers"},
      {{"--second", "-4,1"}, "shape must be"},
      {{"--second-share", "0.1"}, "needs the second"},
      {{"--second", "4,1", "--second-share", "1.5"}, "from 0 to 1"},
      {{"--threshold", "-1"}, "threshold must be"},
      {{"--noise", "-1"}, "noise must be"},
      {{"--resolution", "0"}, "--resolution"},
      {{"--stop-at", "0.01"}, "no specimen would fail"},
      {{"--stop-at", "1", "--estimators", "mps"}, "cannot use survivors"},
      {{"--stop-at", "1", "--estimators", "blue"}, "set load"},
      {{"--threshold", "900", "--precision", "single"}, "--precision double"},
      {{"--estimators", "blue", "--sizes", "5,1001"}, "at most 1000"}};
  for (auto [arguments, words] : cases) {
    arguments.insert(arguments.begin(), "study");
    EXPECT_TRUE(run_weibullkit(arguments).failed_with(2, words)) << arguments[1];
  }
  const Scratch scratch;
  EXPECT_TRUE(
      run_weibullkit({"study", scratch.write("a.toml", "\nnoise = -1\n")}).failed_with(2, "a.toml:2"));
}

}  // namespace
}  // namespace weibullkit::test
