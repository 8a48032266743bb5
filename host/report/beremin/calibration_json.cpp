#include <cmath>

#include "beremin/full_likelihood.hpp"
#include "beremin/solve.hpp"
#include "report/backend.hpp"
#include "report/beremin/calibration.hpp"
#include "report/beremin/specimen_curves.hpp"

namespace weibullkit::report {
namespace {

Json pair_of(const std::optional<ConfidenceLimits>& limits) {
  return limits ? Json::array({limits->low, limits->high}) : Json();
}

Json simulation_json(const CalibrationSimulation& simulation) {
  Json scales = Json::array();
  for (const RatioSummary& scale : simulation.scales) scales.push(json_of(scale));
  return json_of(simulation.shape)
      .set("replicates", simulation.replicates)
      .set("no_root", simulation.no_root_below + simulation.no_root_above)
      .set("no_root_below", simulation.no_root_below)
      .set("no_root_above", simulation.no_root_above)
      .set("at_edge", simulation.at_lowest_shape + simulation.at_highest_shape)
      .set("at_lowest_shape", simulation.at_lowest_shape)
      .set("at_highest_shape", simulation.at_highest_shape)
      .set("no_estimate", simulation.no_estimate)
      .set("table_band", simulation.table_band)
      .set("table_band_coverage", simulation.table_band_coverage)
      .set("interpolation_error", simulation.interpolation_error)
      .set("scales", std::move(scales));
}

Json trials_json(const std::vector<Calibration::Trial>& trials) {
  Json list = Json::array();
  for (const Calibration::Trial& trial : trials) {
    const Json estimate = trial.scales.empty() ? Json() : Json(trial.estimate);
    list.push(Json::object({{"shape", trial.shape}, {"estimate", estimate}, {"scales", trial.scales}}));
  }
  return list;
}

Json size_law_json(const SizeLawTest& test) {
  Json scales = Json::array();
  for (std::size_t t = 0; t < test.specimens.size(); ++t)
    scales.push(Json::object({{"name", test.specimens[t]}, {"scale", test.free_scales[t]}}));
  return Json::object({{"p_value", test.p_value},
                       {"rejected", test.p_value < size_law_level},
                       {"statistic", test.statistic},
                       {"degrees_of_freedom", test.degrees_of_freedom},
                       {"log_likelihood", test.log_likelihood},
                       {"free_log_likelihood", test.free_log_likelihood},
                       {"free_shape", test.free_shape},
                       {"free_scales", std::move(scales)}});
}

Json joint_law_json(const ParameterUncertainty& law) {
  return Json::object({{"confidence", law.confidence},
                       {"at_lowest", law.at_lowest},
                       {"at_highest", law.at_highest},
                       {"fractures", law.fractures},
                       {"shapes", law.shapes},
                       {"weights", law.weights},
                       {"scales", law.scales}});
}

Json shape_json(const Calibration& calibration) {
  return Json::object(
      {{"shape", calibration.shape},
       {"shape_interval", pair_of(calibration.shape_interval)},
       {"table_shape_interval", pair_of(calibration.table_shape_interval)},
       {"median_unbiased_shape", calibration.median_unbiased_shape},
       {"converged", calibration.converged},
       {"iterations", calibration.iterations},
       {"slope", calibration.slope},
       {"log_likelihood", calibration.log_likelihood},
       {"at_edge", calibration.at_edge},
       {"size_law", calibration.size_law ? size_law_json(*calibration.size_law) : Json()},
       {"roots", calibration.roots},
       {"simulation", calibration.simulation ? simulation_json(*calibration.simulation) : Json()},
       {"history", trials_json(calibration.history)}});
}

/// What stands at the top when each group has a shape of its own.
Json shapes_apart_json(const std::vector<Calibration>& calibrations) {
  bool converged = true;
  int iterations = 0;
  double log_likelihood = 0;
  for (const Calibration& calibration : calibrations) {
    converged = converged && calibration.converged;
    iterations += calibration.iterations;
    log_likelihood += calibration.log_likelihood.value_or(NAN);
  }
  return Json::object({{"shape", nullptr},
                       {"shape_interval", nullptr},
                       {"converged", converged},
                       {"iterations", iterations},
                       {"slope", nullptr},
                       {"log_likelihood", log_likelihood},
                       {"simulation", nullptr}});
}

Json test_json(const Calibration::Test& test, const std::string& group) {
  return Json::object({{"group", group},
                       {"specimen", test.specimen},
                       {"load", test.load},
                       {"fractured", test.fractured},
                       {"weibull_stress", test.weibull_stress},
                       {"experimental_probability", test.experimental_probability},
                       {"fitted_probability", test.fitted_probability}});
}

}  // namespace

Json json_of(const std::optional<RatioSummary>& ratio) {
  const auto part = [&](double RatioSummary::*member) { return ratio ? Json((*ratio).*member) : Json(); };
  return Json::object({{"mean_ratio", part(&RatioSummary::mean)},
                       {"mean_ratio_se", part(&RatioSummary::mean_se)},
                       {"sd_ratio", part(&RatioSummary::sd)},
                       {"q05", part(&RatioSummary::q05)},
                       {"q50", part(&RatioSummary::q50)},
                       {"q95", part(&RatioSummary::q95)}});
}

Json calibration_json(const CalibrateResult& result) {
  const bool apart = result.calibrations.size() > 1;
  Json groups = Json::array();
  Json tests = Json::array();
  for (const Calibration& calibration : result.calibrations) {
    for (const Calibration::Group& group : calibration.groups) {
      Json entry = apart ? shape_json(calibration) : Json::object();
      entry.set("name", group.name)
          .set("temperature", group.temperature)
          .set("fractures", group.fractures)
          .set("survivors", group.survivors)
          .set("shape", calibration.shape)
          .set("scale", group.scale)
          .set("scale_interval", pair_of(group.scale_interval))
          .set("table_scale_interval", pair_of(group.table_scale_interval));
      groups.push(std::move(entry));
    }
    for (const Calibration::Test& test : calibration.tests)
      tests.push(test_json(test, calibration.groups[test.group].name));
  }
  Json body = apart ? shapes_apart_json(result.calibrations) : shape_json(result.calibrations.front());
  body.set("groups", std::move(groups)).set("tests", std::move(tests));
  const std::optional<ParameterUncertainty>& law = result.calibrations.front().uncertainty;
  body.set("uncertainty", law && !apart ? joint_law_json(*law) : Json());
  return body;
}

Json calibration_settings(const CalibrateResult& result, const Campaign& campaign,
                          const CalibrateOptions& options) {
  const std::optional<CalibrationSimulation>& simulation = result.calibrations.front().simulation;
  const SolverLimits limits = solver_limits(options);
  Json settings = campaign_settings(campaign);
  settings.set("method", options.method)
      .set("fix_shape", options.fix_shape)
      .set("fix_scale", options.fix_scale.empty() ? Json() : Json(options.fix_scale))
      .set("aster_fixed_scale", options.aster_fixed_scale)
      .set("apart", options.apart)
      .set("solver", options.solver)
      .set("tolerance", limits.tolerance)
      .set("max_iterations", limits.max_iterations)
      .set("start_shape", options.start_shape)
      .set("start_scale", options.start_scale)
      .set("min_shape", options.min_shape)
      .set("max_shape", options.max_shape)
      .set("confidence", options.confidence)
      .set("replicates", simulation ? simulation->replicates : 0)
      .set("seed", options.seed);
  add_backend(settings, result.backend.value_or(BackendInfo()));
  return settings;
}

}  // namespace weibullkit::report
