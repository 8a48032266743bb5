#include <fmt/core.h>

#include <algorithm>

#include "report/tensile/tensile.hpp"

namespace weibullkit::report {
namespace {

using tensile::Result;

std::vector<double> in_percent(std::vector<double> strains) {
  for (double& strain : strains) strain *= 100;
  return strains;
}

Series part_of(const tensile::Curve& curve, std::size_t first, std::size_t end, Series series) {
  for (std::size_t i = first; i < end; ++i) {
    series.x.push_back(100 * curve.strain[i]);
    series.y.push_back(curve.stress[i]);
  }
  return series;
}

/// The first point beyond `strain`.
std::size_t position_after(const tensile::Curve& curve, double strain) {
  return static_cast<std::size_t>(std::ranges::find_if(curve.strain, [&](double e) { return e > strain; }) -
                                  curve.strain.begin());
}

Series landmark(std::string label, int style, double strain, double stress) {
  return {std::move(label), Mark::points, style, {100 * strain}, {stress}};
}

Series proof_point(const Result& result) {
  return landmark("Rp0.2", 2, tensile::proof_offset + *result.proof_stress / result.elastic.modulus,
                  *result.proof_stress);
}

Figure whole_curve(const Result& result) {
  const tensile::Curve& curve = result.curve;
  Figure figure{
      "curve", "Engineering curve", "Without the toe and the offset.", {"Strain", "%"}, {"Stress", "MPa"}};
  const std::size_t measured =
      result.estimated_from ? position_after(curve, *result.estimated_from) : curve.strain.size();
  figure.series.push_back(part_of(curve, 0, measured, {"Measured", Mark::line, 0}));
  if (result.estimated_from) {
    figure.series.push_back(
        part_of(curve, measured, curve.strain.size(), {"Strain from the crosshead", Mark::dashed_line, 1}));
  }
  if (result.proof_stress) figure.series.push_back(proof_point(result));
  if (result.strain_at_strength)
    figure.series.push_back(landmark("Rm", 3, *result.strain_at_strength, result.tensile_strength));
  return figure;
}

Figure elastic_part(const Result& result) {
  const tensile::ElasticLine& line = result.elastic;
  const double top =
      1.1 * std::max(result.proof_stress.value_or(result.tensile_strength), result.upper_yield.value_or(0));
  const double reach = top / line.modulus;
  Figure figure{"elastic",
                "Elastic part and yield",
                "The modulus is the slope within the shaded stresses.",
                {"Strain", "%"},
                {"Stress", "MPa"}};
  figure.references.push_back({"Fitted range", false, line.low_stress, line.high_stress});
  figure.series = {part_of(result.toe, 0, result.toe.strain.size(), {"Toe", Mark::open_points, 1}),
                   part_of(result.curve, 1, position_after(result.curve, reach + 2 * tensile::proof_offset),
                           {"Measured", Mark::points, 0}),
                   {"Elastic line", Mark::line, neutral, {0, 100 * reach}, {0, top}}};
  if (result.proof_stress) {
    figure.series.push_back({"0.2% offset",
                             Mark::dashed_line,
                             neutral,
                             in_percent({tensile::proof_offset, tensile::proof_offset + reach}),
                             {0, top}});
    figure.series.push_back(proof_point(result));
  }
  return figure;
}

Figure flow_curve(const Result& result) {
  const tensile::FlowFit& fit = *result.fit;
  Series law{fmt::format("Fitted {} law", fit.hardening.law().name), Mark::dashed_line, 1};
  for (const tensile::FlowPoint& point : tensile::tabulate(fit.hardening, fit.last_strain)) {
    law.x.push_back(100 * point.plastic_strain);
    law.y.push_back(point.stress);
  }
  return {"flow-curve",
          "Flow curve",
          "From 0.2% of plastic strain to the onset of necking.",
          {"Plastic strain", "%"},
          {"True stress", "MPa"},
          {{"Measured", Mark::line, 0, in_percent(result.flow.strain), result.flow.stress}, law}};
}

Figure residuals(const Result& result) {
  Series series{"", Mark::line, 0, in_percent(result.flow.strain), result.flow.stress};
  for (std::size_t i = 0; i < series.y.size(); ++i)
    series.y[i] -= result.fit->hardening.at(result.flow.strain[i]).stress;
  return {"residuals",
          "Residuals",
          "Measured less fitted true stress.",
          {"Plastic strain", "%"},
          {"Residual", "MPa"},
          {series},
          {{"", false, 0}}};
}

Figure convergence(const tensile::FlowFit& fit) {
  Series series{"", Mark::line_and_points, 0, {}, fit.misfit_history};
  for (std::size_t i = 0; i < series.y.size(); ++i) series.x.push_back(static_cast<double>(i));
  return {"convergence",
          "Convergence",
          "The search over all the points, which starts from a rough fit.",
          {.label = "Iteration", .integers = true},
          {.label = "Root mean square misfit", .unit = "MPa", .low = 0},
          {series}};
}

}  // namespace

std::vector<Figure> tensile_figures(const Result& result) {
  std::vector<Figure> figures = {whole_curve(result), elastic_part(result)};
  if (result.fit)
    figures.insert(figures.end(), {flow_curve(result), residuals(result), convergence(*result.fit)});
  return figures;
}

}  // namespace weibullkit::report
