#include "plasticity/hardening.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

void store(std::span<double> gradient, std::initializer_list<double> derivatives) {
  if (!gradient.empty()) std::ranges::copy(derivatives, gradient.begin());
}

FlowStress linear(const Hardening& hardening, double p, std::span<double> gradient) {
  const double tangent = hardening.parameters()[1];
  const double ratio = hardening.young_modulus() / (hardening.young_modulus() - tangent);
  store(gradient, {1, p * ratio * ratio});
  return {.stress = hardening.parameters()[0] + p * ratio * tangent,
          .slope = ratio * tangent,
          .by_young_modulus = -p * (ratio - 1) * (ratio - 1)};
}

FlowStress voce_of(double yield, double rise, double rate, double p, std::span<double> gradient) {
  // expm1 is slower, and needed only where the subtraction would cancel.
  const double reached = rate * p < 0.01 ? -std::expm1(-rate * p) : 1 - std::exp(-rate * p);
  store(gradient, {1, reached, rise * p * (1 - reached)});
  return {yield + rise * reached, rise * rate * (1 - reached)};
}

FlowStress swift_of(double yield, double reference, double exponent, double p, std::span<double> gradient) {
  const double logarithm = std::log(1 + p / reference);
  const double factor = std::exp(exponent * logarithm);
  const double stress = yield * factor;
  const double slope = stress * exponent / (reference + p);
  store(gradient, {factor, -slope * p / reference, stress * logarithm});
  return {stress, slope};
}

FlowStress voce(const Hardening& hardening, double p, std::span<double> gradient) {
  const std::vector<double>& x = hardening.parameters();
  return voce_of(x[0], x[1], x[2], p, gradient);
}

FlowStress swift(const Hardening& hardening, double p, std::span<double> gradient) {
  const std::vector<double>& x = hardening.parameters();
  return swift_of(x[0], x[1], x[2], p, gradient);
}

FlowStress swift_voce(const Hardening& hardening, double p, std::span<double> gradient) {
  const std::vector<double>& x = hardening.parameters();
  std::array<double, 3> by_swift{};
  std::array<double, 3> by_voce{};
  const FlowStress rising = swift_of(x[0], x[1], x[2], p, by_swift);
  const FlowStress saturating = voce_of(x[0], x[3], x[4], p, by_voce);
  const double share = x[5];
  const double rest = 1 - share;
  store(gradient, {share * by_swift[0] + rest, share * by_swift[1], share * by_swift[2], rest * by_voce[1],
                   rest * by_voce[2], rising.stress - saturating.stress});
  return {share * rising.stress + rest * saturating.stress, share * rising.slope + rest * saturating.slope};
}

FlowStress ludwik(const Hardening& hardening, double p, std::span<double> gradient) {
  const double yield = hardening.parameters()[0];
  const double coefficient = hardening.parameters()[1];
  const double exponent = hardening.parameters()[2];
  if (p == 0) {
    store(gradient, {1, 0, 0});
    return {yield, coefficient == 0 ? 0 : coefficient * exponent * std::pow(0.0, exponent - 1)};
  }
  const double logarithm = std::log(p);
  const double power = std::exp(exponent * logarithm);
  store(gradient, {1, power, coefficient * power * logarithm});
  return {yield + coefficient * power, coefficient * exponent * power / p};
}

FlowStress tabulated(const Hardening& hardening, double p, std::span<double> gradient) {
  const std::vector<double>& strains = hardening.law().table_strains;
  const std::vector<double>& stresses = hardening.parameters();
  const auto left = static_cast<std::size_t>(std::ranges::upper_bound(strains, p) - strains.begin()) - 1;
  std::ranges::fill(gradient, 0.0);
  const std::span<double> from_left = gradient.empty() ? gradient : gradient.subspan(left);
  if (left + 1 == strains.size()) {
    store(from_left, {1});
    return {stresses[left], 0};
  }
  const double width = strains[left + 1] - strains[left];
  const double share = (p - strains[left]) / width;
  const double rise = stresses[left + 1] - stresses[left];
  store(from_left, {1 - share, share});
  return {stresses[left] + share * rise, rise / width};
}

struct Definition {
  std::string name;
  std::vector<LawParameter> after_yield_stress;
  FlowStress (*formula)(const Hardening&, double, std::span<double>);
};

const std::vector<Definition>& definitions() {
  static const std::vector<Definition> all = {
      {"linear", {{.name = "tangent_modulus", .is_stress = true, .may_be_zero = true}}, linear},
      {"voce",
       {{.name = "hardening_stress", .is_stress = true, .may_be_zero = true}, {"hardening_rate"}},
       voce},
      {"swift", {{"reference_strain"}, {.name = "exponent", .may_be_zero = true}}, swift},
      {"ludwik",
       {{.name = "strength_coefficient", .is_stress = true, .may_be_zero = true}, {"exponent"}},
       ludwik},
      {"swift-voce",
       {{"reference_strain"},
        {.name = "exponent", .may_be_zero = true},
        {.name = "hardening_stress", .is_stress = true, .may_be_zero = true},
        {"hardening_rate"},
        {.name = "swift_share", .may_be_zero = true, .is_share = true}},
       swift_voce},
      {"tabulated", {}, tabulated}};
  return all;
}

const Definition& definition(const HardeningLaw& law) {
  return definitions()[choose("hardening law", law.name, hardening_law_names())];
}

void check_table(const HardeningLaw& law) {
  const std::vector<double>& strains = law.table_strains;
  if (law.name != "tabulated") {
    if (!strains.empty()) fail("table_strains belongs to the tabulated law, but the law is {}", law.name);
    return;
  }
  const auto out_of_order = [](double a, double b) { return !(a < b); };
  if (strains.size() < 2 || strains.front() != 0 || !std::isfinite(strains.back()) ||
      std::ranges::adjacent_find(strains, out_of_order) != strains.end()) {
    fail("the tabulated law needs table_strains: two or more plastic strains that increase from 0");
  }
}

}  // namespace

std::vector<std::string> hardening_law_names() {
  std::vector<std::string> names;
  for (const Definition& law : definitions()) names.push_back(law.name);
  return names;
}

std::vector<LawParameter> law_parameters(const HardeningLaw& law) {
  std::vector<LawParameter> parameters = definition(law).after_yield_stress;
  check_table(law);
  parameters.insert(parameters.begin(), {.name = "yield_stress", .is_stress = true});
  for (std::size_t i = 1; i < law.table_strains.size(); ++i) {
    parameters.push_back({.name = fmt::format("stress_{}", i), .is_stress = true});
  }
  if (law.plateau) parameters.push_back({.name = "plateau_strain", .may_be_zero = true});
  return parameters;
}

Hardening::Hardening(HardeningLaw law, std::span<const double> parameters, double young_modulus)
    : law_(std::move(law)),
      parameters_(parameters.begin(), parameters.end()),
      young_modulus_(young_modulus),
      formula_(definition(law_).formula) {
  const std::size_t needed = law_parameters(law_).size();
  if (parameters_.size() != needed) {
    fail("the {} law takes {} parameters here; got {}", law_.name, needed, parameters_.size());
  }
}

std::string Hardening::fault() const {
  if (!(young_modulus_ > 0 && std::isfinite(young_modulus_))) {
    return fmt::format("young_modulus must be positive; got {}", young_modulus_);
  }
  const std::vector<LawParameter> expected = law_parameters(law_);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const double value = parameters_[i];
    if (!std::isfinite(value) || value < 0 || (value == 0 && !expected[i].may_be_zero)) {
      return fmt::format("{} must be {}; got {}", expected[i].name,
                         expected[i].may_be_zero ? "0 or more" : "positive", value);
    }
    if (expected[i].is_share && value > 1)
      return fmt::format("{} must be at most 1; got {}", expected[i].name, value);
  }
  if (formula_ == linear && parameters_[1] >= young_modulus_) {
    return fmt::format("tangent_modulus ({}) must be below young_modulus ({})", parameters_[1],
                       young_modulus_);
  }
  return {};
}

FlowStress Hardening::at(double plastic_strain, std::span<double> gradient) const {
  const double past_plateau = plastic_strain - (law_.plateau ? parameters_.back() : 0);
  FlowStress flow = formula_(*this, std::max(past_plateau, 0.0), gradient);
  if (past_plateau < 0) flow.slope = 0;
  if (law_.plateau && !gradient.empty()) gradient.back() = past_plateau > 0 ? -flow.slope : 0;
  return flow;
}

}  // namespace weibullkit
