#include "report/beremin/specimen_curves.hpp"

#include <fmt/core.h>

#include <cmath>

#include "beremin/fields.hpp"
#include "beremin/weibull_stress.hpp"
#include "report/beremin/notched_bars.hpp"
#include "report/numbers.hpp"

namespace weibullkit::report {
namespace {

Json json_of(const SpecimenCurve& curve) {
  Json steps = Json::array();
  for (const SpecimenCurve::Step& step : curve.steps) {
    steps.push(Json::object(
        {{"load", step.load}, {"weibull_stress", step.weibull_stress}, {"probability", step.probability}}));
  }
  Json quantiles = Json::array();
  for (const SpecimenCurve::Quantile& quantile : curve.quantiles) {
    quantiles.push(Json::object({{"probability", quantile.probability}, {"load", quantile.load}}));
  }
  return Json::object({{"name", curve.name},
                       {"temperature", curve.temperature},
                       {"points", curve.points},
                       {"model_volume", curve.model_volume},
                       {"volume", curve.volume},
                       {"shape", curve.shape},
                       {"scale", curve.scale},
                       {"quantiles", std::move(quantiles)},
                       {"steps", std::move(steps)}});
}

Table volume_table(const Campaign& campaign, const std::vector<SpecimenCurve>& curves) {
  Table table{
      .name = "specimens",
      .title = "Fields read",
      .columns = {{"specimen"},
                  {"steps"},
                  {"points"},
                  {"model_volume", "volume read"},
                  {"volume", "times volume_factor"}},
      .notes = {"The last column should be the real volume of what was exported, symmetric parts included."}};
  for (const SpecimenCurve& curve : curves) {
    table.rows.push_back({curve.name, curve.steps.size(), curve.points, curve.model_volume, curve.volume});
  }
  table.notes.insert(table.notes.end(), campaign.notes.begin(), campaign.notes.end());
  return table;
}

Table quantile_table(const std::vector<SpecimenCurve>& curves) {
  Table table{.name = "loads", .title = "Load at each failure probability", .columns = {{"specimen"}}};
  for (const SpecimenCurve::Quantile& quantile : curves.front().quantiles) {
    table.columns.push_back(
        {fmt::format("load_at_{}", quantile.probability), percent(quantile.probability, 8)});
  }
  for (const SpecimenCurve& curve : curves) {
    Row& row = table.rows.emplace_back(Row{curve.name});
    for (const SpecimenCurve::Quantile& quantile : curve.quantiles) {
      row.push_back(Cell::digits(quantile.load, 4));
      if (!quantile.load) table.notes = {"A dash marks a load outside the computed steps."};
    }
  }
  return table;
}

Table step_table(const std::vector<SpecimenCurve>& curves, Reach reach) {
  Table table{.name = "steps",
              .title = "Along the loading",
              .columns = {{"specimen"},
                          {"load"},
                          {"weibull_stress", "Weibull stress"},
                          {"probability", "failure probability"}},
              .reach = reach};
  for (const SpecimenCurve& curve : curves) {
    for (const SpecimenCurve::Step& step : curve.steps) {
      table.rows.push_back({curve.name, step.load, step.weibull_stress, step.probability});
    }
  }
  return table;
}

Figure stress_figure(const std::vector<SpecimenCurve>& curves) {
  Figure figure{.name = "weibull-stress",
                .title = "Weibull stress against load",
                .x = {"Load"},
                .y = {"Weibull stress"}};
  for (const SpecimenCurve& curve : curves) {
    Series line{
        .label = curve.name, .mark = Mark::line_and_points, .style = static_cast<int>(figure.series.size())};
    for (const SpecimenCurve::Step& step : curve.steps) {
      line.x.push_back(step.load);
      line.y.push_back(step.weibull_stress);
    }
    figure.series.push_back(std::move(line));
  }
  return figure;
}

}  // namespace

Json campaign_settings(const Campaign& campaign) {
  const FieldOptions& options = campaign.specimens.front().fields->options;
  return Json::object({{"reference_volume", campaign.reference_volume},
                       {"threshold_stress", campaign.threshold_stress},
                       {"history", campaign.history},
                       {"element_mean", options.element_mean},
                       {"strain_correction", options.strain_correction}});
}

void add_specimen_curves(Document& document, const Campaign& campaign,
                         const std::vector<SpecimenCurve>& curves, Reach reach_of_steps) {
  Json specimens = Json::array();
  for (const SpecimenCurve& curve : curves) specimens.push(json_of(curve));
  document.body.set("specimens", std::move(specimens)).set("notes", campaign.notes);
  document.tables.push_back(volume_table(campaign, curves));
  if (!curves.front().quantiles.empty()) document.tables.push_back(quantile_table(curves));
  document.tables.push_back(step_table(curves, reach_of_steps));
}

Figure probability_figure(const std::vector<SpecimenCurve>& curves) {
  Figure figure{.name = "failure-probability",
                .title = "Failure probability against load",
                .x = {"Load"},
                .y = {.label = "Failure probability", .low = 0, .high = 1}};
  for (const SpecimenCurve& curve : curves) {
    Series line{.label = curve.name, .style = static_cast<int>(figure.series.size())};
    // It is the Weibull stress that is linear between the steps, not the probability.
    const std::size_t parts = 1 + 400 / curve.steps.size();
    for (std::size_t k = 0; k <= (curve.steps.size() - 1) * parts; ++k) {
      const SpecimenCurve::Step& before = curve.steps[k / parts];
      const SpecimenCurve::Step& after = curve.steps[(k + parts - 1) / parts];
      const double fraction = static_cast<double>(k % parts) / static_cast<double>(parts);
      line.x.push_back(std::lerp(before.load, after.load, fraction));
      line.y.push_back(failure_probability(std::lerp(before.weibull_stress, after.weibull_stress, fraction),
                                           curve.shape, curve.scale));
    }
    figure.series.push_back(std::move(line));
  }
  return figure;
}

Document describe(const PredictResult& result, const Campaign& campaign, const PredictOptions& options) {
  Document document{
      .title = "Beremin prediction", .warnings = result.warnings, .settings = campaign_settings(campaign)};
  for (const SpecimenCurve& curve : result.specimens) {
    const SpecimenCurve::Step& last = curve.steps.back();
    document.answer.push_back(
        fmt::format("{}: failure probability {} at the last load, {} (m = {}, σu = {}).", curve.name,
                    significant(last.probability), significant(last.load), significant(curve.shape),
                    significant(curve.scale)));
  }
  Json scales = Json::array();
  for (const ScaleAt& entry : options.parameters.scales) {
    scales.push(Json::object({{"temperature", entry.temperature}, {"scale", entry.scale}}));
  }
  document.settings.set("shape", options.parameters.shape)
      .set("scales", std::move(scales))
      .set("conventional_stress", options.conventional_stress)
      .set("probabilities", options.probabilities);
  add_specimen_curves(document, campaign, result.specimens, Reach::terminal);
  document.figures = {probability_figure(result.specimens), stress_figure(result.specimens)};
  add_notched_bars(document, campaign, result.specimens);
  return document;
}

}  // namespace weibullkit::report
