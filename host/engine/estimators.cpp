#include "engine/estimators.hpp"

#include <array>
#include <cmath>

#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

using core::Family;
using core::Weighting;

struct Catalogue {
  std::vector<std::string> names = {"mle", "moments"};
  std::vector<core::Estimator> estimators = {{Family::likelihood}, {Family::moments}};

  Catalogue() {
    add_regressions("lr-", Family::y_on_x, Weighting::none);
    add_regressions("lrx-", Family::x_on_y, Weighting::none);
    add_regressions("bergman-", Family::y_on_x, Weighting::bergman);
    add_regressions("faucher-tyson-", Family::y_on_x, Weighting::faucher_tyson);
  }

  void add_regressions(const std::string& prefix, Family family, Weighting weighting) {
    int position = 0;
    for (const char* suffix : {"mean", "hazen", "median", "blom"}) {
      names.push_back(prefix + suffix);
      estimators.push_back({family, static_cast<core::Position>(position++), weighting});
    }
  }
};

const Catalogue& catalogue() {
  static const Catalogue all;
  return all;
}

}  // namespace

const std::vector<std::string>& estimator_names() { return catalogue().names; }

core::Estimator estimator_named(std::string_view name) {
  return catalogue().estimators[choose("estimator", name, estimator_names())];
}

std::vector<std::string> spell_out(const std::vector<std::string>& names) {
  return names == std::vector<std::string>{"all"} ? estimator_names() : names;
}

bool is_regression(const core::Estimator& estimator) {
  return estimator.family == Family::y_on_x || estimator.family == Family::x_on_y;
}

double plotting_position(core::Position position, double rank, double n) {
  constexpr std::array offsets = {0.0, 0.5, 0.3, 0.375};
  const double offset = offsets.at(static_cast<std::size_t>(position));
  return (rank - offset) / (n + 1 - 2 * offset);
}

double weibull_ordinate(double probability) { return std::log(-std::log1p(-probability)); }

double regression_weight(Weighting weighting, double probability) {
  if (weighting == Weighting::none) return 1;
  const double log_survival = std::log1p(-probability);
  if (weighting == Weighting::bergman) return std::pow((1 - probability) * log_survival, 2);
  return 3.3 * probability + 27.5 * std::expm1(0.025 * log_survival);
}

double log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

void require_meaning(const core::Estimator& estimator, core::Fixed fixed, std::size_t groups,
                     bool survivors) {
  if (estimator.family != Family::moments) return;
  if (survivors) {
    fail("'moments' cannot use survivors, since their values are unknown; use mle or a regression");
  }
  if (fixed == core::Fixed::scale) {
    fail(
        "'moments' has no meaning with a fixed scale: two shapes can give the same mean; use mle or a "
        "regression");
  }
  if (groups > 1 && fixed == core::Fixed::none) {
    fail(
        "'moments' defines no common shape for several groups; use mle or a regression, or fit the groups "
        "apart");
  }
}

}  // namespace weibullkit
