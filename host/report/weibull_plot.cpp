#include "report/weibull_plot.hpp"

#include <algorithm>
#include <cmath>

#include "report/numbers.hpp"
#include "report/render/ruler.hpp"

namespace weibullkit::report {
namespace {

/// The range of ln(-ln(1 - P)) that the plot shows.
struct Heights {
  double low = 0;
  double high = 0;
};

double height_of(double probability) { return scale_coordinate(Scale::weibull, probability); }
double probability_at(double height) { return -std::expm1(-std::exp(height)); }
double fitted_value(const PlottedGroup& group, double height) {
  return group.scale * std::exp(height / group.shape);
}

double fitted_height(const PlottedGroup& group, double value) {
  const std::vector<double>& values = group.curve_values;
  if (values.size() < 2) return group.shape * std::log(value / group.scale);
  const auto k = static_cast<std::size_t>(std::lower_bound(values.begin() + 1, values.end() - 1, value) -
                                          values.begin());
  return std::lerp(height_of(group.curve_probabilities[k - 1]), height_of(group.curve_probabilities[k]),
                   std::log(value / values[k - 1]) / std::log(values[k] / values[k - 1]));
}

Series fitted_line(const PlottedGroup& group, Heights heights) {
  if (group.curve_values.empty()) {
    return {.x = {fitted_value(group, heights.low), fitted_value(group, heights.high)},
            .y = {probability_at(heights.low), probability_at(heights.high)}};
  }
  Series curve;
  for (std::size_t k = 0; k < group.curve_values.size(); ++k) {
    const double height = height_of(group.curve_probabilities[k]);
    if (height < heights.low - 0.15 || height > heights.high + 0.15) continue;
    curve.x.push_back(group.curve_values[k]);
    curve.y.push_back(group.curve_probabilities[k]);
  }
  return curve;
}

Heights heights_of(const WeibullPlot& plot) {
  constexpr double margin = 0.25;
  Heights heights{height_of(0.01), height_of(0.99)};
  for (const PlottedGroup& group : plot.groups) {
    for (const double probability : group.probabilities) {
      heights.low = std::min(heights.low, height_of(probability) - margin);
      heights.high = std::max(heights.high, height_of(probability) + margin);
    }
  }
  return {heights.low - 0.1, heights.high + 0.1};
}

Series band_of(const PlottedGroup& group, int style) {
  Series band{.mark = Mark::horizontal_band, .style = style};
  for (const QuantileBounds& bounds : group.band) {
    band.y.push_back(bounds.probability);
    band.low.push_back(bounds.low);
    band.high.push_back(bounds.high);
  }
  return band;
}

Series survivors_of(const PlottedGroup& group, int style, Heights heights) {
  constexpr double inset = 0.08;
  Series survivors{.mark = Mark::open_points, .style = style, .x = group.survivors};
  for (const double value : group.survivors) {
    const double height = fitted_height(group, value);
    survivors.y.push_back(probability_at(std::clamp(height, heights.low + inset, heights.high - inset)));
  }
  return survivors;
}

/// Limits that hold the specimens and the lines; a wide band may run off the plot rather than squeeze them.
void limit_to_lines(Figure& figure) {
  double low = HUGE_VAL;
  double high = 0;
  for (const Series& series : figure.series) {
    for (const double value : series.x) {
      if (std::isnan(scale_coordinate(Scale::log, value))) continue;
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (!(low < high)) return;
  const double margin = std::exp(0.08 * (std::log(high) - std::log(low)));
  figure.x.low = low / margin;
  figure.x.high = high * margin;
}

}  // namespace

Figure weibull_plot(const WeibullPlot& plot) {
  const Heights heights = heights_of(plot);
  Figure figure{.name = "weibull-plot",
                .title = "Weibull probability plot",
                .caption = "A Weibull law is a straight line here, and its slope is the shape m.",
                .x = {.label = plot.quantity, .unit = plot.unit, .scale = Scale::log},
                .y = {.label = "Failure probability",
                      .scale = Scale::weibull,
                      .low = probability_at(heights.low),
                      .high = probability_at(heights.high)}};
  const bool single = plot.groups.size() == 1;
  int style = 0;
  for (const PlottedGroup& group : plot.groups) {
    figure.series.push_back(band_of(group, style));
    Series& line = figure.series.emplace_back(fitted_line(group, heights));
    line.label = "Fit: m = " + significant(group.shape, 3) + ", scale = " + significant(group.scale, 4);
    if (!group.curve_values.empty()) line.label = "Fit";
    if (!single) line.label = group.name;
    line.style = style;
    figure.series.push_back(survivors_of(group, style, heights));
    figure.series.push_back({.label = single ? "Failures" : group.name,
                             .mark = Mark::points,
                             .style = style++,
                             .x = group.failures,
                             .y = group.probabilities});
  }
  limit_to_lines(figure);

  // Series without data, for the legend alone.
  const int key_style = single ? 0 : neutral;
  if (std::ranges::any_of(plot.groups, [](const PlottedGroup& group) { return !group.survivors.empty(); })) {
    figure.series.push_back({.label = "Survivors", .mark = Mark::open_points, .style = key_style});
    figure.caption +=
        " Survivors have no rank: they are drawn on the fitted line, or at the edge that it leaves by.";
  }
  if (std::ranges::any_of(plot.groups, [](const PlottedGroup& group) { return !group.band.empty(); })) {
    figure.series.push_back(
        {.label = percent(plot.confidence) + " confidence", .mark = Mark::band, .style = key_style});
    figure.caption += " The band holds for each probability taken alone.";
  }
  return figure;
}

}  // namespace weibullkit::report
