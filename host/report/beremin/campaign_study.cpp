#include "report/beremin/campaign_study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/backend.hpp"
#include "report/beremin/calibration.hpp"
#include "report/beremin/specimen_curves.hpp"
#include "report/fit/plan.hpp"
#include "report/numbers.hpp"
#include "support/names.hpp"

namespace weibullkit::report {
namespace {

using StudiedMix = CampaignStudyResult::Entry;

std::uint64_t failed_calibrations(const CalibrationSimulation& simulation) {
  return simulation.no_root_below + simulation.no_root_above + simulation.no_estimate;
}

std::string truth_text(const BereminParameters& truth) {
  std::vector<std::string> scales;
  scales.reserve(truth.scales.size());
  for (const auto& [temperature, scale] : truth.scales)
    scales.push_back(significant(scale) + (temperature ? " at " + significant(*temperature) : ""));
  return fmt::format("m = {} and σu = {}", significant(truth.shape), join(scales));
}

void set_truth(Json& settings, const BereminParameters& truth) {
  Json scales = Json::array();
  for (const auto& [temperature, scale] : truth.scales)
    scales.push(Json::object({{"temperature", temperature}, {"scale", scale}}));
  settings.set("shape", truth.shape).set("scales", std::move(scales));
}

Json mix_json(const Campaign& campaign, const Mix& mix) {
  Json list = Json::array();
  for (std::size_t t = 0; t < mix.size(); ++t)
    list.push(Json::object({{"name", campaign.specimens[t].name}, {"tests", mix[t]}}));
  return list;
}

Json studied_mix_json(const StudiedMix& entry, const Campaign& campaign) {
  const CalibrationSimulation& simulation = entry.simulation;
  Json scales = Json::array();
  for (std::size_t g = 0; g < simulation.scales.size(); ++g)
    scales.push(json_of(simulation.scales[g]).set("name", entry.groups[g]));
  return json_of(simulation.shape)
      .set("n", entry.n)
      .set("estimator", entry.estimator)
      .set("mix", mix_json(campaign, entry.mix))
      .set("failed", failed_calibrations(simulation))
      .set("no_root", simulation.no_root_below + simulation.no_root_above)
      .set("spread", entry.spread.value)
      .set("spread_se", entry.spread.standard_error)
      .set("scales", std::move(scales));
}

Table mixes_table(const CampaignStudyResult& result, const Campaign& campaign, bool of_scales) {
  Table table{.name = of_scales ? "scale" : "shape",
              .title = fmt::format("Calibrated ÷ true {}", of_scales ? "scale" : "shape"),
              .columns = {{"mix"},
                          {"n"},
                          {"estimator"},
                          {"group", "", of_scales ? Reach::terminal : Reach::csv},
                          {"mean_ratio", "mean"},
                          {"mean_ratio_se", "± s.e."},
                          {"sd_ratio", "s.d."},
                          {"q05", "5%"},
                          {"q50", "median"},
                          {"q95", "95%"},
                          {"spread", "95% ÷ 5%"},
                          {"failed", "failed fits"}},
              .notes = {"The statistics are those of the calibrations that have a root."}};
  for (const StudiedMix& entry : result.results) {
    const auto add = [&](const std::string& group, const std::optional<RatioSummary>& summary) {
      const RatioSummary ratio = summary.value_or(RatioSummary{NAN, NAN, NAN, NAN, NAN, NAN});
      const auto rough = [](double value) { return Cell::decimals(value, 3); };
      table.rows.push_back({mix_text(campaign, entry.mix), entry.n, entry.estimator, group,
                            Cell::measured(ratio.mean, 3 * ratio.mean_se),
                            Cell::measured(ratio.mean_se, 3 * ratio.mean_se), rough(ratio.sd),
                            rough(ratio.q05), rough(ratio.q50), rough(ratio.q95),
                            rough(ratio.q95 / ratio.q05), failed_calibrations(entry.simulation)});
    };
    if (!of_scales) add("", entry.simulation.shape);
    for (std::size_t g = 0; of_scales && g < entry.simulation.scales.size(); ++g)
      add(entry.groups[g], entry.simulation.scales[g]);
  }
  return table;
}

/// A case that often fails looks narrow only because its worst outcomes are left out, so it cannot win.
void add_narrowest(std::vector<std::string>& answer, const CampaignStudyResult& result,
                   const Campaign& campaign) {
  std::map<std::uint64_t, std::vector<const StudiedMix*>> by_size;
  for (const StudiedMix& entry : result.results) {
    if (20 * failed_calibrations(entry.simulation) <= entry.simulation.replicates &&
        std::isfinite(entry.spread.value))
      by_size[entry.n].push_back(&entry);
  }
  for (auto& [n, entries] : by_size) {
    if (entries.size() < 2) continue;
    std::ranges::stable_sort(entries, {}, [](const StudiedMix* entry) { return entry->spread.value; });
    const Simulated& best = entries[0]->spread;
    std::vector<std::string> names;
    for (const StudiedMix* entry : entries) {
      if (entry->spread.value - best.value >
          2 * std::hypot(entry->spread.standard_error, best.standard_error))
        break;
      names.push_back(entry->estimator + " on " + mix_text(campaign, entry->mix));
    }
    answer.push_back(fmt::format("Narrowest with {} tests: {}{}.", n, join(names, " or "),
                                 names.size() > 1 ? ", within the noise" : ""));
  }
}

Figure mixes_figure(const CampaignStudyResult& result, const Campaign& campaign) {
  Figure figure{.name = "distributions",
                .title = "Distribution of the calibrated shape",
                .x = {.label = "Calibrated ÷ true shape"},
                .y = {.label = "Probability density", .low = 0},
                .references = {{.label = "True shape", .vertical = true, .at = 1}}};
  for (const StudiedMix& entry : result.results) {
    Series series{.label = entry.estimator + ", " + mix_text(campaign, entry.mix),
                  .style = static_cast<int>(figure.series.size())};
    for (const auto& [ratio, density] : entry.simulation.density) {
      series.x.push_back(ratio);
      series.y.push_back(density);
    }
    figure.series.push_back(std::move(series));
  }
  return figure;
}

}  // namespace

Document describe(const CampaignStudyResult& result, const Campaign& campaign,
                  const CampaignStudyOptions& options) {
  Document document{
      .title = "Study of a Beremin campaign",
      .answer = {fmt::format("{} simulated calibrations of each case, with {} taken as true{}, on {}.",
                             grouped(options.replicates), truth_text(options.truth),
                             options.fixed == "none" ? "" : " and the " + options.fixed + " known",
                             backend_text(result.backend))},
      .warnings = result.warnings,
      .settings = campaign_settings(campaign)};
  add_narrowest(document.answer, result, campaign);
  if (options.fixed != "scale") document.tables.push_back(mixes_table(result, campaign, true));
  if (options.fixed != "shape") {
    document.tables.push_back(mixes_table(result, campaign, false));
    document.figures.push_back(mixes_figure(result, campaign));
  }
  Json results = Json::array();
  for (const StudiedMix& entry : result.results) results.push(studied_mix_json(entry, campaign));
  document.body.set("results", std::move(results));
  set_truth(document.settings, options.truth);
  document.settings.set("estimators", options.estimators)
      .set("fixed", options.fixed)
      .set("replicates", options.replicates)
      .set("seed", options.seed);
  add_backend(document.settings, result.backend);
  return document;
}

Document describe(const PlanResult& result, const PlanOptions& options, const Campaign& campaign,
                  const BereminParameters& truth, const Mix& proportions) {
  Document document = describe(result, options);
  const Mix mix = scaled_mix(proportions, result.n);
  document.answer.push_back(
      fmt::format("They are {}, with {} taken as true.", mix_text(campaign, mix), truth_text(truth)));
  document.body.set("mix", mix_json(campaign, mix));
  set_truth(document.settings, truth);
  return document;
}

}  // namespace weibullkit::report
