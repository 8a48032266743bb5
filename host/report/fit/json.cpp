#include <cmath>

#include "report/fit/fit.hpp"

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

Json specimens_json(const GroupFit& group) {
  Json specimens = Json::array();
  for (const SpecimenFit& row : group.table) {
    specimens.push(Json::object({{"value", row.value},
                                 {"count", row.count},
                                 {"failed", row.failed},
                                 {"empirical_probability", row.empirical_probability},
                                 {"fitted_probability", row.fitted_probability}}));
  }
  return specimens;
}

Json group_json(const GroupFit& group, bool with_specimens) {
  Json quantiles = Json::array();
  for (const auto& [probability, value] : group.quantiles) {
    quantiles.push(Json::object(
        {{"probability", probability}, {"value", value.value}, {"interval", interval_json(value)}}));
  }
  Json json = Json::object({{"name", group.name},
                            {"n", group.specimens},
                            {"failures", group.failures},
                            {"scale", group.scale.value},
                            {"scale_interval", interval_json(group.scale)},
                            {"shape", group.shape.value},
                            {"shape_interval", interval_json(group.shape)},
                            {"unbiased_shape", group.unbiased_shape},
                            {"quantiles", quantiles},
                            {"interval_method", group.interval_method},
                            {"replicates", group.replicates},
                            {"anderson_darling", test_json(group.anderson_darling)}});
  json.set("specimens", with_specimens ? specimens_json(group) : Json());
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
  std::string interval_method = result.groups[0].interval_method;
  for (const GroupFit& group : result.groups) {
    groups.push(group_json(group, rows > 0 && rows <= max_listed_rows));
    if (group.interval_method != interval_method) interval_method = "mixed";
  }
  Json json = Json::object({{"shape", result.shape.value},
                            {"shape_interval", interval_json(result.shape)},
                            {"unbiased_shape", result.unbiased_shape},
                            {"interval_method", interval_method},
                            {"log_likelihood", result.log_likelihood},
                            {"anderson_darling", test_json(result.anderson_darling)},
                            {"common_shape", test_json(result.common_shape)}});
  json.set("groups", std::move(groups));
  return json;
}

}  // namespace weibullkit::report
