// Where the search for each law starts. With y the plain Weibull law's ordinate, a population starts as the
// line steepness · (y - at) + height.
#include "engine/estimators.hpp"
#include "weibull/laws/law_estimates.hpp"

namespace weibullkit {
namespace {

struct StartLine {
  double steepness = 1;
  double at = 0;
  double height = 0;
};

LawStart two_lines(StartLine one, StartLine two) {
  return {{one.height - one.steepness * one.at, one.steepness, 0},
          {two.height - two.steepness * two.at, two.steepness, 0},
          {0, one.steepness, 1},
          {0, two.steepness, 1}};
}

std::vector<LawStart> competing_starts(double failed) {
  std::vector<LawStart> starts;
  for (const double part : {0.1, 0.35, 0.7, 0.9}) {
    const double y = weibull_ordinate(part * failed);
    starts.push_back(two_lines({0.6, y, y - core::ln2}, {2, y, y - core::ln2}));
    starts.push_back(two_lines({0.85, y, y}, {5, y, y - 2}));
  }
  return starts;
}

std::vector<LawStart> mixture_starts(double failed) {
  std::vector<LawStart> starts;
  const auto y = [&](double part) { return weibull_ordinate(part * failed); };
  const auto add = [&](double share, StartLine one, StartLine two) {
    starts.push_back(two_lines(one, two));
    starts.back().push_back({std::log(share / (1 - share))});
  };
  // A weak population below a strong one; a narrow one within a wide one; a wide one around a narrow one.
  for (const double part : {0.05, 0.15, 0.35, 0.6, 0.85})
    add(part * failed, {2.5, y(0.6 * part)}, {1.2 + part, weibull_ordinate(0.63 + 0.37 * part * failed)});
  for (const double part : {0.1, 0.3, 0.5, 0.7, 0.9}) add(0.2 * failed, {6, y(part)}, {0.9, 0});
  add(0.25, {0.5, -0.5}, {1.6, y(0.7)});
  add(0.6, {0.7, 0}, {2.5, y(0.85)});
  return starts;
}

}  // namespace

RivalLaw rival_law(core::LawKind kind, const LawSample& sample, const FailureLaw& plain) {
  const int groups = plain.layout.levels;
  const double shape = plain.shape(0);
  if (core::has_populations(kind)) {
    FailureLaw law(kind, 2, 2);
    law.limits[0] = law.limits[1] = plain.limits[0];
    law.limits[2] = law.limits[3] = {shape * 1e-3, shape * 1e3};
    const double failed = sample.failures / sample.specimens;
    if (kind == core::LawKind::competing) return {law, competing_starts(failed)};
    law.limits[4] = {-30, 30};
    return {law, mixture_starts(failed)};
  }
  FailureLaw law(kind, groups, 1);
  const bool gaussian = !core::has_threshold(kind);
  LawStart start;
  for (int i = 0; i <= groups; ++i) {
    law.limits[i] = plain.limits[i];
    if (kind == core::LawKind::normal) law.limits[i].centre = std::expm1(plain.limits[i].centre);
    // The normal ordinate with the mean and the variance of the Weibull one.
    start.push_back({gaussian && i < groups ? 0.45 : 0, gaussian ? 0.78 : 1, i});
  }
  if (gaussian) {
    law.limits[groups].least = shape * 1e-30;
  } else {
    law.limits.back() = {1, 1e9};
    start.push_back({1});
  }
  return {law, {start}};
}

}  // namespace weibullkit
