#include <algorithm>
#include <cmath>
#include <utility>

#include "report/fit/parts.hpp"
#include "report/numbers.hpp"
#include "report/weibull_plot.hpp"

namespace weibullkit::report {
namespace {

/// Of a long table, both tails are drawn whole and the middle is sampled.
std::vector<SpecimenFit> plotted_rows(const GroupFit& group) {
  constexpr std::size_t tail = 2000;
  const std::size_t rows = group.table.size();
  std::vector<SpecimenFit> plotted;
  for (std::size_t i = 0; i < rows; i += 1 + std::min(i, rows - 1 - i) / tail) {
    // The last of several intervals may have the probability 1, which lies off the plot.
    if (!(group.table[i].empirical_probability > 1 - 1e-12)) plotted.push_back(group.table[i]);
  }
  return plotted;
}

void set_plotted_curve(PlottedGroup& plotted, const std::vector<FailureQuantile>& curve) {
  for (const auto& [probability, value] : curve) {
    plotted.curve_values.push_back(value.value);
    plotted.curve_probabilities.push_back(probability);
  }
}

PlottedGroup plotted_fit(const GroupFit& group) {
  PlottedGroup plotted{group.name, group.shape.value,
                       std::isnan(group.scale.value) ? group.scale.low : group.scale.value};
  for (const SpecimenFit& row : plotted_rows(group)) {
    (row.failed ? plotted.failures : plotted.survivors).push_back(row.value);
    if (row.failed) plotted.probabilities.push_back(row.empirical_probability);
  }
  for (const auto& [probability, value] : group.band) {
    if (!std::isnan(value.value)) plotted.band.push_back({probability, value.low, value.high});
  }
  set_plotted_curve(plotted, group.curve);
  return plotted;
}

/// Each population's own line, times its share in a mixture, and the failures that are known to be its.
void add_population_lines(Figure& figure, const FitResult& result) {
  const std::vector<PopulationFit>& populations = result.origins.empty() ? result.components : result.origins;
  if (populations.empty()) return;
  for (Series& series : figure.series) series.style = neutral;
  const std::vector<SpecimenFit> rows = plotted_rows(result.groups[0]);
  for (int k = 0; std::cmp_less(k, populations.size()); ++k) {
    const PopulationFit& population = populations[k];
    Series line{.label = population.name + ": m = " + significant(population.shape.value, 3),
                .mark = Mark::dashed_line,
                .style = k};
    Series points{.label = line.label, .mark = Mark::points, .style = k};
    for (const FailureQuantile& level : result.groups[0].curve) {
      line.x.push_back(population.scale.value *
                       std::pow(-std::log1p(-level.probability), 1 / population.shape.value));
      line.y.push_back(level.probability * (std::isnan(population.share.value) ? 1 : population.share.value));
    }
    for (const SpecimenFit& row : rows) {
      if (row.origin != k) continue;
      points.x.push_back(row.value);
      points.y.push_back(row.empirical_probability);
    }
    figure.series.push_back(std::move(line));
    if (!points.x.empty()) figure.series.push_back(std::move(points));
  }
  // What is left of the black points are the failures of unknown origin.
  Series& unknown = *std::ranges::find(figure.series, Mark::points, &Series::mark);
  unknown.x.clear();
  unknown.y.clear();
  for (const SpecimenFit& row : rows) {
    if (!row.failed || row.origin >= 0) continue;
    unknown.x.push_back(row.value);
    unknown.y.push_back(row.empirical_probability);
  }
  if (std::ranges::any_of(rows, [](const SpecimenFit& row) { return row.origin >= 0; }))
    unknown.label = unknown.x.empty() ? "" : "Unknown origin";
  figure.caption += result.origins.empty()
                        ? " The dashed lines are each population's part of the failure probability."
                        : " The dashed lines are the origins' own laws, and the curve combines them.";
}

Figure compared_laws_figure(const FitResult& result, WeibullPlot plot) {
  const auto weakest = std::ranges::min_element(result.groups, {}, [](const GroupFit& group) {
    return is_only_bounded(group) ? HUGE_VAL : group.scale.value;
  });
  PlottedGroup points = plotted_fit(*weakest);
  plot.groups = {{.failures = points.failures, .probabilities = points.probabilities}};
  set_plotted_curve(plot.groups[0], std::ranges::find(result.laws, "weibull", &ComparedLaw::name)->curve);
  Figure figure = weibull_plot(plot);
  figure.name = "laws";
  figure.title = "Laws compared";
  figure.caption = "Laws that fit the specimens alike may still differ in the lower tail.";
  figure.series = {{.label = "Failures",
                    .mark = Mark::points,
                    .style = neutral,
                    .x = points.failures,
                    .y = points.probabilities}};
  for (const ComparedLaw& law : result.laws) {
    if (law.curve.empty()) continue;
    Series line{.label = law.name, .style = static_cast<int>(figure.series.size()) - 1};
    for (const auto& [probability, value] : law.curve) {
      line.x.push_back(value.value);
      line.y.push_back(probability);
    }
    figure.series.push_back(std::move(line));
  }
  return figure;
}

}  // namespace

std::vector<Figure> fit_figures(const FitResult& result, const FitOptions& options, const Strengths& data) {
  WeibullPlot plot{.quantity = data.column.empty() ? "Value" : data.column, .confidence = options.confidence};
  if (plot.quantity.find(data.unit) == std::string::npos) plot.unit = data.unit;
  for (const GroupFit& group : result.groups) plot.groups.push_back(plotted_fit(group));
  std::vector<Figure> figures = {weibull_plot(plot)};
  Figure& figure = figures.front();
  add_population_lines(figure, result);
  if (result.threshold.value > 0)
    figure.references.push_back({.label = "Threshold", .vertical = true, .at = result.threshold.value});
  if (std::ranges::any_of(result.groups[0].table,
                          [](const SpecimenFit& row) { return row.lower < row.value; }))
    figure.caption +=
        " Each point is the share that had failed by an interval's upper end (Turnbull's estimate).";
  if (has_no_failure(result)) {
    figure.caption += " No specimen failed, so the line is a bound: the true one lies to its right.";
    for (Series& series : figure.series) {
      if (series.label.starts_with("Fit")) series.label.replace(0, 3, "Bound");
      if (series.label == "Failures") series.label.clear();
    }
  } else if (std::ranges::any_of(result.groups, is_only_bounded)) {
    figure.caption += " For a group without a failure the line is a bound: the true one lies to its right.";
  }
  if (!result.laws.empty()) figures.push_back(compared_laws_figure(result, std::move(plot)));
  return figures;
}

}  // namespace weibullkit::report
