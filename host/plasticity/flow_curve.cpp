#include "plasticity/flow_curve.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "plasticity/return_mapping.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

/// From 0.002% to about 5, each a tenth above the last.
std::vector<double> graded_plastic_strains() {
  constexpr int count = 131;
  std::vector<double> strains(count + 1);
  for (int k = 0; k < count; ++k) strains[k + 1] = 2e-5 * std::pow(1.1, k);
  return strains;
}

}  // namespace

FlowCurve flow_curve_of(const Hardening& hardening, double poisson_ratio) {
  const HardeningLaw& law = hardening.law();
  std::vector<double> strains = law.table_strains.empty() ? graded_plastic_strains() : law.table_strains;
  constexpr double shortest_plateau = 1e-9;
  if (law.plateau && hardening.parameters().back() > shortest_plateau) {
    for (double& strain : strains) strain += hardening.parameters().back();
    strains.insert(strains.begin(), 0);
  }
  FlowCurve curve{.young_modulus = hardening.young_modulus(),
                  .poisson_ratio = poisson_ratio,
                  .plastic_strain = strains,
                  .stress = strains,
                  .source = fmt::format("the {} law", law.name)};
  for (double& value : curve.stress) value = hardening.at(value).stress;
  return curve;
}

FlowCurve make_flow_curve(const std::string& law, const std::map<std::string, double>& parameters,
                          double poisson_ratio, const std::vector<double>& table_strains) {
  const HardeningLaw form{law, parameters.contains("plateau_strain"), table_strains};
  std::vector<std::string> names = {"young_modulus"};
  for (const LawParameter& parameter : law_parameters(form)) names.push_back(parameter.name);
  for (const auto& given : parameters) choose("parameter", given.first, names);
  std::vector<double> values;
  values.reserve(names.size());
  for (const std::string& name : names) {
    if (!parameters.contains(name)) fail("the {} law needs {}; it takes {}", law, name, join(names));
    values.push_back(parameters.at(name));
  }
  const Hardening hardening(form, std::span(values).subspan(1), values.front());
  if (const std::string fault = hardening.fault(); !fault.empty()) fail("{}", fault);
  check_poisson_ratio(poisson_ratio);
  return flow_curve_of(hardening, poisson_ratio);
}

void check_flow_curve(const FlowCurve& curve) {
  const std::vector<double>& strains = curve.plastic_strain;
  if (strains.empty() || strains.size() != curve.stress.size()) {
    fail("the flow curve has {} plastic strains and {} stresses; it needs as many of each, and one at least",
         strains.size(), curve.stress.size());
  }
  const auto out_of_order = [](double a, double b) { return !(a < b); };
  if (strains.front() != 0 || !std::isfinite(strains.back()) ||
      std::ranges::adjacent_find(strains, out_of_order) != strains.end()) {
    fail("the plastic strains of the flow curve must increase from 0");
  }
  if (!std::ranges::all_of(curve.stress, [](double stress) { return stress > 0 && std::isfinite(stress); }))
    fail("the stresses of the flow curve must be positive");
  constexpr double largest_yield_strain = 0.1;
  if (!std::isfinite(curve.young_modulus) ||
      !(curve.stress.front() < largest_yield_strain * curve.young_modulus)) {
    fail("a Young's modulus of {:g} cannot go with a yield stress of {:g}. Give both in the same unit",
         curve.young_modulus, curve.stress.front());
  }
  constexpr double least_elastic_strain = 5e-5;  // A metal's is above 3e-4, once it has hardened.
  if (std::ranges::max(curve.stress) < least_elastic_strain * curve.young_modulus) {
    fail(
        "young_modulus = {:g} cannot go with stresses of at most {:.4g}. Give it in the same unit as they "
        "are",
        curve.young_modulus, std::ranges::max(curve.stress));
  }
  check_poisson_ratio(curve.poisson_ratio);
  if (curve.measured_strain && !(*curve.measured_strain > 0)) fail("measured_strain must be positive");
}

double along_line(std::span<const double> x, std::span<const double> y, double at) {
  const auto right = static_cast<std::size_t>(std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin());
  return std::lerp(y[right - 1], y[right], (at - x[right - 1]) / (x[right] - x[right - 1]));
}

double flow_stress_at(const FlowCurve& curve, double plastic_strain) {
  if (plastic_strain >= curve.plastic_strain.back()) return curve.stress.back();
  return along_line(curve.plastic_strain, curve.stress, plastic_strain);
}

FlowCurve thinned_flow_curve(const FlowCurve& curve, std::size_t most) {
  if (curve.stress.size() <= most) return curve;
  FlowCurve thin = curve;
  thin.plastic_strain = {0, curve.plastic_strain.back()};
  thin.stress = {curve.stress.front(), curve.stress.back()};
  std::vector<double> misses(curve.stress.size());
  while (thin.stress.size() < most) {
    for (std::size_t i = 0; i < misses.size(); ++i)
      misses[i] = std::abs(flow_stress_at(thin, curve.plastic_strain[i]) - curve.stress[i]);
    const auto worst = static_cast<std::size_t>(std::ranges::max_element(misses) - misses.begin());
    if (misses[worst] == 0) break;
    const auto place = std::ranges::lower_bound(thin.plastic_strain, curve.plastic_strain[worst]) -
                       thin.plastic_strain.begin();
    thin.plastic_strain.insert(thin.plastic_strain.begin() + place, curve.plastic_strain[worst]);
    thin.stress.insert(thin.stress.begin() + place, curve.stress[worst]);
  }
  return thin;
}

}  // namespace weibullkit
