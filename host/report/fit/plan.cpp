#include "report/fit/plan.hpp"

#include <fmt/core.h>

#include "report/backend.hpp"
#include "report/numbers.hpp"

namespace weibullkit::report {
namespace {

std::vector<std::string> answer(const PlanResult& result, const PlanOptions& options) {
  const std::string target = options.failure_probability ? fmt::format("the value at {} failure probability",
                                                                       percent(*options.failure_probability))
                                                         : "the unbiased shape";
  const std::string specimens =
      options.groups > 1 ? fmt::format("{} specimens in each of {} groups", result.n, options.groups)
                         : fmt::format("{} specimen{}", result.n, result.n == 1 ? "" : "s");
  std::vector<std::string> lines = {
      fmt::format("Test {}: then {} by {} is within ±{} of the truth with {} probability.", specimens, target,
                  options.method, percent(options.within), percent(options.confidence))};
  if (result.n_standard_error >= 0.5) {
    lines.push_back(
        fmt::format("The Monte Carlo error of that number is ±{:.0f}; more --replicates reduce it.",
                    std::max(result.n_standard_error, 1.0)));
  }
  return lines;
}

}  // namespace

Document describe(const PlanResult& result, const PlanOptions& options) {
  Table table{.name = "plan",
              .title = "Sizes tried",
              .columns = {{"n"}, {"error", "relative error"}, {"error_se", "± s.e."}, {"replicates"}}};
  Series curve{.label = fmt::format("With {} probability", percent(options.confidence)),
               .mark = Mark::line_and_points};
  Json trials = Json::array();
  for (const PlanTrial& trial : result.trials) {
    table.rows.push_back({trial.n, Cell::measured(trial.error, trial.standard_error),
                          Cell::measured(trial.standard_error, trial.standard_error), trial.replicates});
    curve.x.push_back(static_cast<double>(trial.n));
    curve.y.push_back(100 * trial.error);
    trials.push(Json::object({{"n", trial.n},
                              {"error", trial.error},
                              {"error_se", trial.standard_error},
                              {"replicates", trial.replicates}}));
  }
  Document document{
      .title = "Specimens needed",
      .answer = answer(result, options),
      .warnings = result.warnings,
      .tables = {table},
      .figures = {{.name = "plan",
                   .title = "Precision against the number of specimens",
                   .x = {.label = "Specimens, n", .scale = Scale::log, .integers = true},
                   .y = {.label = "Error", .unit = "%"},
                   .series = {curve},
                   .references = {{.label = "Wanted", .at = 100 * options.within}}}},
      .settings = Json::object({{"within", options.within},
                                {"confidence", options.confidence},
                                {"quantile", options.failure_probability},
                                {"shape", options.shape},
                                {"shape_known", options.shape_known},
                                {"method", options.method},
                                {"groups", options.groups},
                                {"censored", options.censored},
                                {"replicates", options.replicates},
                                {"seed", options.seed}}),
      .body = Json::object({{"n", result.n}, {"n_se", result.n_standard_error}, {"trials", trials}})};
  add_backend(document.settings, result.backend);
  return document;
}

}  // namespace weibullkit::report
