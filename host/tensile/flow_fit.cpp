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
  struct Bin {
    double count = 0, strain = 0, stress = 0, root_weight = 0;
  };
  std::vector<Bin> bins(weight_bins);
  for (std::size_t i = 0; i < strain.size(); ++i) {
    Bin& bin = bins[bin_of(strain[i])];
    bin = {bin.count + 1, bin.strain + strain[i], bin.stress + stress[i]};
  }
  for (const Bin& bin : bins) {
    if (bin.count == 0) continue;
    data.means.strain.push_back(bin.strain / bin.count);
    data.means.stress.push_back(bin.stress / bin.count);
  }
  const auto filled = static_cast<double>(data.means.strain.size());
  data.means.root_weight.assign(data.means.strain.size(), 1 / std::sqrt(filled));
  for (Bin& bin : bins) bin.root_weight = 1 / std::sqrt(filled * std::max(bin.count, 1.0));
  data.all.root_weight.reserve(strain.size());
  for (const double p : strain) data.all.root_weight.push_back(bins[bin_of(p)].root_weight);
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

/// The end of a plateau is a corner, at which the cost has local minima, so several lengths are tried.
Candidate rough_fit_with_plateau(const std::string& law, const Data& data) {
  const Points& means = data.means;
  Candidate best;
  for (const double rise : {1.01, 1.04}) {
    std::size_t end = means.stress.size() - 1;
    while (end > 0 && means.stress[end] > rise * means.stress.front()) --end;
    Candidate tried =
        rough_fit(start_for({law, true}, data, std::min(means.strain[end], 0.8 * means.strain.back())), data);
    if (!(tried.cost >= best.cost)) best = std::move(tried);
  }
  return best;
}

Candidate choose_form(const std::string& law, std::optional<bool> plateau, const Data& data) {
  if (law == "tabulated") return start_for({law, false, choose_knots(data)}, data, 0);
  if (plateau == true) return rough_fit_with_plateau(law, data);
  Candidate plain = rough_fit(start_for({law}, data, 0), data);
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
      .converged = fit.converged() || (fit.reason == StopReason::stalled && form.law.plateau)};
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
