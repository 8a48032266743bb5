#include <algorithm>
#include <cmath>

#include "report/fit/fit.hpp"
#include "report/fit/parts.hpp"

namespace weibullkit::report {
namespace {

Json interval_json(const Bounded& bounded) {
  return std::isnan(bounded.low) && std::isnan(bounded.high) ? Json()
                                                             : Json::array({bounded.low, bounded.high});
}

Json test_json(const HypothesisTest& test) {
  if (test.method.empty()) return {};
  return Json::object({{"statistic", test.statistic}, {"p_value", test.p_value}, {"method", test.method}});
}

Json quantiles_json(const std::vector<FailureQuantile>& all) {
  Json quantiles = Json::array();
  for (const auto& [probability, value] : all)
    quantiles.push(Json::object(
        {{"probability", probability}, {"value", value.value}, {"interval", interval_json(value)}}));
  return quantiles;
}

Json at_json(const GroupFit& group) {
  Json at = Json::array();
  for (const auto& [value, probability] : group.at)
    at.push(Json::object(
        {{"value", value}, {"probability", probability.value}, {"interval", interval_json(probability)}}));
  return at;
}

void set_bounded(Json& json, const std::string& name, const Bounded& bounded) {
  json.set(name, bounded.value).set(name + "_interval", interval_json(bounded));
}

Json populations_json(const std::vector<PopulationFit>& populations) {
  Json all = Json::array();
  for (const PopulationFit& population : populations) {
    Json json = Json::object({{"name", population.name}, {"failures", population.failures}});
    if (!std::isnan(population.share.value)) set_bounded(json, "share", population.share);
    set_bounded(json, "shape", population.shape);
    set_bounded(json, "scale", population.scale);
    all.push(std::move(json));
  }
  return all;
}

Json laws_json(const std::vector<ComparedLaw>& laws) {
  Json all = Json::array();
  for (const ComparedLaw& law : laws) {
    all.push(Json::object({{"name", law.name},
                           {"parameters", law.parameters},
                           {"log_likelihood", law.log_likelihood},
                           {"aic", law.aic},
                           {"p_value", law.p_value},
                           {"quantiles", quantiles_json(law.quantiles)},
                           {"note", law.note.empty() ? Json() : Json(law.note)}}));
  }
  return all;
}

Json specimens_json(const GroupFit& group, const FitResult& result) {
  Json specimens = Json::array();
  for (const SpecimenFit& row : group.table) {
    specimens.push(
        Json::object({{"value", row.value},
                      {"count", row.count},
                      {"failed", row.failed},
                      {"empirical_probability", row.empirical_probability},
                      {"fitted_probability", row.fitted_probability},
                      {"lower", row.lower},
                      {"origin", row.origin < 0 ? Json() : Json(result.origins[row.origin].name)}}));
  }
  return specimens;
}

Json group_json(const GroupFit& group, const FitResult& result, bool with_specimens) {
  Json json = Json::object({{"name", group.name},
                            {"n", group.specimens},
                            {"failures", group.failures},
                            {"scale", group.scale.value},
                            {"scale_interval", interval_json(group.scale)},
                            {"shape", group.shape.value},
                            {"shape_interval", interval_json(group.shape)},
                            {"unbiased_shape", group.unbiased_shape},
                            {"quantiles", quantiles_json(group.quantiles)},
                            {"at", at_json(group)},
                            {"interval_method", group.interval_method},
                            {"replicates", group.replicates},
                            {"anderson_darling", test_json(group.anderson_darling)}});
  set_bounded(json, "threshold", group.threshold);
  json.set("specimens", with_specimens ? specimens_json(group, result) : Json());
  return json;
}

}  // namespace

std::size_t specimen_rows(const FitResult& result) {
  std::size_t rows = 0;
  for (const GroupFit& group : result.groups) rows += group.table.size();
  return rows;
}

Json fit_json(const FitResult& result) {
  const std::size_t rows = specimen_rows(result);
  Json groups = Json::array();
  const auto estimated = std::ranges::find_if_not(result.groups, is_only_bounded);
  std::string interval_method = (has_no_failure(result) ? result.groups[0] : *estimated).interval_method;
  for (const GroupFit& group : result.groups) {
    groups.push(group_json(group, result, rows > 0 && rows <= max_listed_rows));
    if (group.interval_method != interval_method && !is_only_bounded(group)) interval_method = "mixed";
  }
  Json json = Json::object({{"shape", result.shape.value},
                            {"shape_interval", interval_json(result.shape)},
                            {"unbiased_shape", result.unbiased_shape},
                            {"interval_method", interval_method},
                            {"log_likelihood", result.log_likelihood},
                            {"anderson_darling", test_json(result.anderson_darling)},
                            {"common_shape", test_json(result.common_shape)}});
  json.set("law", result.law);
  set_bounded(json, "threshold", result.threshold);
  json.set("origins", populations_json(result.origins))
      .set("components", populations_json(result.components));
  const LowerTail& tail = result.lower_tail;
  json.set("lower_tail", tail.origin.empty() ? Json()
                                             : Json::object({{"origin", tail.origin},
                                                             {"below", tail.below},
                                                             {"probability", tail.probability}}));
  set_bounded(json, "scale_ratio", result.scale_ratio);
  json.set("same_law", test_json(result.same_law)).set("laws", laws_json(result.laws));
  json.set("groups", std::move(groups));
  return json;
}

}  // namespace weibullkit::report
