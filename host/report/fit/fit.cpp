#include "report/fit/fit.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/backend.hpp"
#include "report/numbers.hpp"
#include "report/weibull_plot.hpp"

namespace weibullkit::report {
namespace {

/// The nearer bound sets the digits: the farther may be many times the estimate.
double uncertainty_of(const Bounded& bounded) {
  return std::fmin(std::abs(bounded.value - bounded.low), std::abs(bounded.high - bounded.value)) / 2;
}

std::string bounded_text(const Bounded& bounded, const std::string& unit, double confidence, bool fixed) {
  const double uncertainty = uncertainty_of(bounded);
  std::string value = justified(bounded.value, uncertainty) + (unit.empty() ? "" : " " + unit);
  if (fixed) return value + " (fixed)";
  if (std::isnan(uncertainty)) return value;
  return fmt::format("{} ({} interval {} to {})", value, percent(confidence),
                     justified(bounded.low, uncertainty), justified(bounded.high, uncertainty));
}

std::string test_text(const std::string& name, const HypothesisTest& test) {
  if (std::isnan(test.p_value)) return fmt::format("No {}: {}.", name, test.method);
  return fmt::format("{}: statistic {}, p = {} ({}).", name, significant(test.statistic, 3),
                     significant(test.p_value, 2), test.method);
}

std::vector<std::string> answer(const FitResult& result, const FitOptions& options, const Strengths& data) {
  std::vector<std::string> lines = {data.summary};
  if (std::isnan(result.shape.value)) {
    lines.push_back(fmt::format("Each of the {} groups has a shape of its own, by {}.", result.groups.size(),
                                options.method));
  } else {
    std::string line =
        "Shape m = " + bounded_text(result.shape, "", options.confidence, options.fix_shape.has_value());
    if (!std::isnan(result.unbiased_shape))
      line += ", unbiased " + justified(result.unbiased_shape, uncertainty_of(result.shape));
    lines.push_back(fmt::format("{}; method {}.", line, options.method));
  }
  if (result.groups.size() == 1) {
    lines.push_back(
        "Scale σu = " +
        bounded_text(result.groups[0].scale, data.unit, options.confidence, options.fix_scale.has_value()) +
        ".");
  }
  return lines;
}

std::vector<std::string> notes(const FitResult& result) {
  std::vector<std::string> lines;
  for (const GroupFit& group : result.groups) {
    std::string line;
    if (group.interval_method == "simulation") {
      line = fmt::format("Intervals by simulation: {} samples like this one, on {}.",
                         grouped(group.replicates), backend_text(result.backend));
    } else if (group.interval_method != "none") {
      line = "Intervals by likelihood ratio, which gives no unbiased shape.";
    }
    if (!std::isnan(result.shape.value)) {
      if (!line.empty()) lines.push_back(line);
      break;
    }
    if (!line.empty())
      lines.push_back(fmt::format("{}: {} {}", group.name, line,
                                  test_text("Anderson–Darling test", group.anderson_darling)));
  }
  lines.push_back(fmt::format("Log-likelihood {}.", with_decimals(result.log_likelihood, 3)));
  if (!result.anderson_darling.method.empty())
    lines.push_back(test_text("Anderson–Darling test", result.anderson_darling));
  if (!result.common_shape.method.empty())
    lines.push_back(test_text("Common-shape test", result.common_shape));
  return lines;
}

Table estimates_table(const FitResult& result, const FitOptions& options) {
  const Reach group_reach = result.groups.size() > 1 ? Reach::terminal : Reach::csv;
  Table table{
      .name = "estimates",
      .title = fmt::format("Estimates, with {} intervals", percent(options.confidence)),
      .columns =
          {{"group", "", group_reach}, {"n"}, {"failures"}, {"quantity"}, {"estimate"}, {"low"}, {"high"}},
      .notes = notes(result)};
  for (const GroupFit& group : result.groups) {
    const auto add = [&](const std::string& quantity, const Bounded& bounded, double uncertainty) {
      table.rows.push_back(
          {group.name, group.specimens, group.failures, quantity, Cell::measured(bounded.value, uncertainty),
           Cell::measured(bounded.low, uncertainty), Cell::measured(bounded.high, uncertainty)});
    };
    add("shape", group.shape, uncertainty_of(group.shape));
    if (!std::isnan(group.unbiased_shape))
      add("unbiased shape", {group.unbiased_shape}, uncertainty_of(group.shape));
    add("scale", group.scale, uncertainty_of(group.scale));
    for (const auto& [probability, value] : group.quantiles)
      add("B" + significant(100 * probability), value, uncertainty_of(value));
  }
  return table;
}

Table specimens_table(const std::shared_ptr<const FitResult>& result, const Strengths& data) {
  const auto shown_if = [](bool shown) { return shown ? Reach::terminal : Reach::csv; };
  return {.name = "specimens",
          .title = "Specimens",
          .columns = {{"group", "", shown_if(result->groups.size() > 1)},
                      {"value", data.unit.empty() ? "value" : "value (" + data.unit + ")"},
                      {"count", "", shown_if(!data.count.empty())},
                      {"failed", "", shown_if(!data.failed.empty() || !data.censored.empty())},
                      {"empirical_probability", "empirical P"},
                      {"fitted_probability", "fitted P"}},
          .terminal_rows = 40,
          .generated_rows = specimen_rows(*result),
          .generate_row = [result](std::size_t index) -> Row {
            const GroupFit* group = result->groups.data();
            for (; index >= group->table.size(); ++group) index -= group->table.size();
            const SpecimenFit& row = group->table[index];
            return {group->name,
                    Cell::digits(row.value, 10),
                    row.count,
                    row.failed,
                    Cell::digits(row.empirical_probability, 4),
                    Cell::digits(row.fitted_probability, 4)};
          }};
}

Figure probability_plot(const FitResult& result, const FitOptions& options, const Strengths& data) {
  WeibullPlot plot{.quantity = data.column.empty() ? "Value" : data.column, .confidence = options.confidence};
  if (plot.quantity.find(data.unit) == std::string::npos) plot.unit = data.unit;
  for (const GroupFit& group : result.groups) {
    PlottedGroup& plotted =
        plot.groups.emplace_back(PlottedGroup{group.name, group.shape.value, group.scale.value});
    // Of a long table, both tails are drawn whole and the middle is sampled.
    constexpr std::size_t tail = 2000;
    const std::size_t rows = group.table.size();
    for (std::size_t i = 0; i < rows; i += 1 + std::min(i, rows - 1 - i) / tail) {
      const SpecimenFit& row = group.table[i];
      (row.failed ? plotted.failures : plotted.survivors).push_back(row.value);
      if (row.failed) plotted.probabilities.push_back(row.empirical_probability);
    }
    for (const auto& [probability, value] : group.band)
      plotted.band.push_back({probability, value.low, value.high});
  }
  return weibull_plot(plot);
}

}  // namespace

Document describe(const std::shared_ptr<const FitResult>& result, const FitOptions& options,
                  const Strengths& data) {
  const auto column = [](const std::string& label) { return label.empty() ? Json() : Json(label); };
  Document document{.title = "Weibull fit",
                    .answer = answer(*result, options, data),
                    .warnings = data.warnings,
                    .tables = {estimates_table(*result, options)},
                    .settings = Json::object({{"data", data.source},
                                              {"rows", data.rows},
                                              {"column", column(data.column)},
                                              {"unit", column(data.unit)},
                                              {"group", column(data.group)},
                                              {"failed", column(data.failed)},
                                              {"censored", column(data.censored)},
                                              {"count", column(data.count)},
                                              {"method", options.method},
                                              {"fix_shape", options.fix_shape},
                                              {"fix_scale", options.fix_scale},
                                              {"aster_fixed_scale", options.aster_fixed_scale},
                                              {"apart", options.apart},
                                              {"confidence", options.confidence},
                                              {"quantiles", options.failure_probabilities},
                                              {"intervals", options.intervals},
                                              {"replicates", options.replicates},
                                              {"seed", options.seed}}),
                    .body = fit_json(*result)};
  add_backend(document.settings, result->backend);
  document.warnings.insert(document.warnings.end(), result->warnings.begin(), result->warnings.end());
  if (specimen_rows(*result) > 0) {
    document.tables.push_back(specimens_table(result, data));
    document.figures.push_back(probability_plot(*result, options, data));
  }
  return document;
}

}  // namespace weibullkit::report
