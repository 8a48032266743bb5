#include "tensile/flow_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "identify/least_squares.hpp"

namespace weibullkit::tensile {
namespace {

struct Points {
  Vector strain;
  Vector stress;
  Vector root_weight;  ///< the squares sum to 1
};

/// All the points, and the mean of each bin. The means are few, and serve to choose among starts and forms.
struct Data {
  Points all;
  Points means;
  double modulus = 0;
};

Data prepare(std::span<const double> strain, std::span<const double> stress, double modulus) {
  Data data{{{strain.begin(), strain.end()}, {stress.begin(), stress.end()}}, {}, modulus};
  const auto [low, high] = std::ranges::minmax(strain);
  const auto bin_of = [low = low, scale = high > low ? weight_bins / (high - low) : 0](double p) {
    return std::min(static_cast<std::size_t>((p - low) * scale), weight_bins - 1);
  };
  std::vector<double> counts(weight_bins);
  for (const double p : strain) ++counts[bin_of(p)];
  Curve means = binned({data.all.strain, data.all.stress}, weight_bins);
  const std::size_t size = means.strain.size();
  const auto filled = static_cast<double>(size);
  data.means = {std::move(means.strain), std::move(means.stress), Vector(size, 1 / std::sqrt(filled))};
  data.all.root_weight.reserve(strain.size());
  for (const double p : strain) data.all.root_weight.push_back(1 / std::sqrt(filled * counts[bin_of(p)]));
  return data;
}

struct Candidate {
  HardeningLaw law;
  std::vector<ModelParameter> parameters;
  double cost = INFINITY;
};

LeastSquaresProblem make_problem(const Candidate& candidate, const Points& points, double modulus) {
  const auto evaluate = [law = candidate.law, &points, modulus](std::span<const double> x,
                                                                std::span<double> residuals,
                                                                std::span<double> jacobian) {
    const Hardening hardening(law, x, modulus);
    Vector gradient(jacobian.empty() ? 0 : x.size());
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      const double weight = points.root_weight[i];
      residuals[i] = weight * (hardening.at(points.strain[i], gradient).stress - points.stress[i]);
      for (std::size_t j = 0; j < gradient.size(); ++j)
        jacobian[j * residuals.size() + i] = weight * gradient[j];
    }
  };
  return {.parameters = candidate.parameters,
          .residual_count = points.strain.size(),
          .evaluate = evaluate,
          .has_jacobian = true};
}

/// A start and bounds for a parameter, from the ends of the curve. `plateau` is the start of its length.
ModelParameter first_guess(const std::string& name, const Data& data, double plateau) {
  const double low = data.means.stress.front();
  const double rise = std::max(data.means.stress.back() - low, 0.01 * low);
  const double range = data.means.strain.back();
  if (name == "plateau_strain") return {name, plateau, 0, 0.9 * range};
  if (name == "tangent_modulus")
    return {name, std::min(rise / range, 0.5 * data.modulus), 0, 0.99 * data.modulus};
  if (name == "hardening_stress") return {name, 1.2 * rise, 0, 1000 * low};
  if (name == "hardening_rate") return {name, 2 / range, 1e-3 / range, 1e3 / range};
  if (name == "reference_strain") return {name, 0.05 * range, 1e-7, 100};
  if (name == "strength_coefficient") return {name, rise / std::pow(range, 0.3), 0, INFINITY};
  if (name == "swift_share") return {name, 0.5, 0, 1};
  if (name == "exponent") return {name, 0.3, 1e-3, 3};
  return {name, low, 1e-3 * low, INFINITY};
}

/// Knots crowd where the curve bends most, and each interval holds some points.
Vector choose_knots(const Data& data) {
  constexpr int intervals = 20;
  Vector sorted = data.all.strain;
  std::ranges::sort(sorted);
  const auto count_below = [&](double p) { return std::ranges::lower_bound(sorted, p) - sorted.begin(); };
  Vector knots = {0};
  for (int k = 1; k < intervals; ++k) {
    const double knot =
        std::lerp(sorted.front(), sorted.back(), std::pow(static_cast<double>(k) / intervals, 1.5));
    if (count_below(knot) - count_below(knots.back()) >= 2 && std::ssize(sorted) - count_below(knot) >= 2)
      knots.push_back(knot);
  }
  knots.push_back(sorted.back());
  return knots;
}

Candidate start_for(const HardeningLaw& law, const Data& data, double plateau) {
  Candidate candidate{law};
  for (const LawParameter& parameter : law_parameters(law))
    candidate.parameters.push_back(first_guess(parameter.name, data, plateau));
  return candidate;
}

Candidate rough_fit(Candidate candidate, const Data& data) {
  const LeastSquaresFit fit =
      levenberg_marquardt(make_problem(candidate, data.means, data.modulus),
                          {.gradient_tolerance = 1e-3, .step_tolerance = 1e-6, .max_iterations = 100});
  for (std::size_t j = 0; j < fit.best.x.size(); ++j) candidate.parameters[j].start = fit.best.x[j];
  candidate.cost = fit.best.cost;
  return candidate;
}

Candidate rough_fit(const HardeningLaw& law, const Data& data, double plateau) {
  Candidate candidate = start_for(law, data, plateau);
  if (law.name != "swift-voce") return rough_fit(candidate, data);
  // The blend starts midway between its two laws, each fitted alone.
  for (const char* part : {"swift", "voce"}) {
    for (const ModelParameter& found :
         rough_fit(start_for({part, law.plateau}, data, plateau), data).parameters)
      std::ranges::find(candidate.parameters, found.name, &ModelParameter::name)->start = found.start;
  }
  // A power above 1 could hide in a small share, and run away beyond the data.
  ModelParameter& exponent = *std::ranges::find(candidate.parameters, "exponent", &ModelParameter::name);
  exponent.max = 1;
  exponent.start = std::min(exponent.start, exponent.max);
  Candidate midway = rough_fit(candidate, data);
  if (law.plateau) return midway;
  // Or Voce's part takes a rounded knee, and leaves the rest to Swift's.
  std::ranges::find(candidate.parameters, "hardening_rate", &ModelParameter::name)->start =
      30 / data.means.strain.back();
  Candidate knee = rough_fit(candidate, data);
  return knee.cost < midway.cost ? knee : midway;
}

/// Whether the last iterations gained nothing that matters. Parameters that the curve hardly determines may
/// drift along a valley for ever.
bool has_settled(const LeastSquaresFit& fit, double stress) {
  constexpr std::size_t looked_at = 20;
  return std::sqrt(fit.best.cost) < 1e-4 * stress ||
         (fit.history.size() > looked_at &&
          fit.history[fit.history.size() - looked_at].cost < 1.01 * fit.best.cost);
}

/// The end of a plateau is a corner, at which the cost has local minima, so several lengths are tried.
Candidate rough_fit_with_plateau(const std::string& law, const Data& data) {
  const Points& means = data.means;
  Candidate best;
  for (const double rise : {1.01, 1.04}) {
    std::size_t end = means.stress.size() - 1;
    while (end > 0 && means.stress[end] > rise * means.stress.front()) --end;
    Candidate tried = rough_fit({law, true}, data, std::min(means.strain[end], 0.8 * means.strain.back()));
    if (!(tried.cost >= best.cost)) best = std::move(tried);
  }
  return best;
}

Candidate choose_form(const std::string& law, std::optional<bool> plateau, const Data& data) {
  if (law == "tabulated") return start_for({law, false, choose_knots(data)}, data, 0);
  if (plateau == true) return rough_fit_with_plateau(law, data);
  Candidate plain = rough_fit({law}, data, 0);
  const bool fits_already = std::sqrt(plain.cost) < 1e-4 * data.means.stress.front();
  if (plateau == false || fits_already || data.means.strain.size() < 10) return plain;
  Candidate flat = rough_fit_with_plateau(law, data);
  const bool is_seen = flat.parameters.back().start > data.means.strain[1];
  return is_seen && flat.cost < 0.8 * plain.cost ? flat : plain;
}

/// Solvers stall on a table that softens. Each stress is lowered to the least that follows it.
void forbid_softening(Vector& stresses) {
  for (std::size_t j = stresses.size() - 1; j-- > 0;) stresses[j] = std::min(stresses[j], stresses[j + 1]);
}

/// A power law rises vertically from its `corner`, so the halving has to stop short of it.
void add_points_within(const Hardening& hardening, double corner, double from, double to,
                       std::vector<FlowPoint>& points) {
  const double start = hardening.at(from).stress;
  const double end = hardening.at(to).stress;
  const auto departs = [&](double share) {
    const double stress = hardening.at(std::lerp(from, to, share)).stress;
    return std::abs(stress - std::lerp(start, end, share)) > 4e-4 * stress;
  };
  constexpr double finest = 1e-6;
  if (to - corner > finest && (departs(0.25) || departs(0.5))) {
    add_points_within(hardening, corner, from, (from + to) / 2, points);
    add_points_within(hardening, corner, (from + to) / 2, to, points);
  } else {
    points.push_back({to, end});
  }
}

}  // namespace

Curve binned(const Curve& curve, std::size_t bins) {
  if (curve.strain.empty()) return {};
  const auto [low, high] = std::ranges::minmax(curve.strain);
  const double scale = high > low ? static_cast<double>(bins) / (high - low) : 0;
  Curve sums{std::vector<double>(bins), std::vector<double>(bins)};
  std::vector<double> counts(bins);
  for (std::size_t i = 0; i < curve.strain.size(); ++i) {
    const std::size_t bin = std::min(static_cast<std::size_t>((curve.strain[i] - low) * scale), bins - 1);
    sums.strain[bin] += curve.strain[i];
    sums.stress[bin] += curve.stress[i];
    ++counts[bin];
  }
  Curve means;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    if (counts[bin] == 0) continue;
    means.strain.push_back(sums.strain[bin] / counts[bin]);
    means.stress.push_back(sums.stress[bin] / counts[bin]);
  }
  return means;
}

std::optional<FlowFit> fit_flow_curve(std::span<const double> plastic_strain, std::span<const double> stress,
                                      const std::string& law, std::optional<bool> plateau,
                                      double young_modulus) {
  constexpr std::size_t fewest_points = 5;
  if (plastic_strain.size() < fewest_points) return std::nullopt;
  const Data data = prepare(plastic_strain, stress, young_modulus);
  if (data.means.strain.size() < fewest_points) return std::nullopt;

  const Candidate form = choose_form(law, plateau, data);
  const LeastSquaresProblem problem = make_problem(form, data.all, young_modulus);
  const LeastSquaresFit fit = levenberg_marquardt(
      problem, {.gradient_tolerance = 1e-5, .step_tolerance = 1e-8, .max_iterations = 200});
  Vector values = fit.best.x;
  Vector residuals = fit.best.residuals;
  if (law == "tabulated") {
    forbid_softening(values);
    problem.evaluate(values, residuals, {});
  }
  FlowFit result{
      .hardening = Hardening(form.law, values, young_modulus),
      .standard_errors = estimate_uncertainty(problem, fit.best).standard_errors,
      .first_strain = std::ranges::min(plastic_strain),
      .last_strain = std::ranges::max(plastic_strain),
      .points = plastic_strain.size(),
      .rms_misfit = std::sqrt(std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0)),
      // A search stalls when the minimum is at the corner where a plateau ends.
      .converged = fit.converged() ||
                   (fit.reason == StopReason::stalled && (form.law.plateau || law == "swift-voce")) ||
                   (law == "swift-voce" && has_settled(fit, stress.front()))};
  for (const SearchIteration& iteration : fit.history)
    result.misfit_history.push_back(std::sqrt(iteration.cost));
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (values[j] <= form.parameters[j].min || values[j] >= form.parameters[j].max)
      result.at_bound.push_back(form.parameters[j].name);
  }
  return result;
}

std::vector<FlowPoint> tabulate(const Hardening& hardening, double last_strain) {
  Vector corners = hardening.law().table_strains;
  if (hardening.law().plateau) corners.push_back(hardening.parameters().back());
  corners.push_back(last_strain);
  std::vector<FlowPoint> points = {{0, hardening.at(0).stress}};
  for (const double corner : corners) {
    const double end = std::min(corner, last_strain);
    const double start = points.back().plastic_strain;
    if (end > start + 1e-7) add_points_within(hardening, start, start, end, points);
  }
  return points;
}

}  // namespace weibullkit::tensile
