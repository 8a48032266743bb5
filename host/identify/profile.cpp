#include "identify/profile.hpp"

#include <algorithm>
#include <cmath>

#include "identify/sampler.hpp"

namespace weibullkit {
namespace {

// In units of the residuals' variance: four standard errors, which chance hardly ever reaches.
constexpr double clear_rise = 16;
// In the same units. Another minimum that is higher by less than this fits about as well.
constexpr double rival_rise = 6;
constexpr double least_rise = 1e-30;  // Keeps a flat cost from dividing by zero.

// Distances from the minimum, in standard errors.
constexpr double least_room = 2;
constexpr double first_probe_distance = 5;
constexpr double rival_distance = 8;

// Shares of the parameter's size.
constexpr double least_error = 1e-9;
constexpr double least_distance = 0.01;
constexpr double farthest_distance = 3;

constexpr double error_per_resolution =
    0.01;                           // No error is taken as smaller than this share of the model's noise.
constexpr double probe_growth = 3;  // from one probe to the next
// The standard error stands if the rise at the first probe, over that of a parabola, lies between these.
constexpr double least_parabola_ratio = 0.7;
constexpr double greatest_parabola_ratio = 4;
constexpr double slight_widening = 1.5;  // Below this factor, probing further would change little.

/// `problem` without parameter `held`, which stays at `value`.
LeastSquaresProblem holding(const LeastSquaresProblem& problem, std::ptrdiff_t held, double value) {
  LeastSquaresProblem reduced = problem;
  reduced.parameters.erase(reduced.parameters.begin() + held);
  const auto completed = [held, value](std::span<const double> x) {
    Vector all(x.begin(), x.end());
    all.insert(all.begin() + held, value);
    return all;
  };
  reduced.evaluate = [&problem, held, completed](std::span<const double> x, std::span<double> residuals,
                                                 std::span<double> jacobian) {
    Vector all(jacobian.empty() ? 0 : jacobian.size() + residuals.size());
    problem.evaluate(completed(x), residuals, all);
    if (all.empty()) return;
    const auto column = all.begin() + held * std::ssize(residuals);
    std::copy(column + std::ssize(residuals), all.end(), std::copy(all.begin(), column, jacobian.begin()));
  };
  if (!problem.evaluate_many) return reduced;
  reduced.evaluate_many = [&problem, completed](std::vector<Vector> points) {
    for (Vector& x : points) x = completed(x);
    return problem.evaluate_many(points);
  };
  return reduced;
}

/// The cost along one parameter, to one side of the minimum.
class Profile {
 public:
  Profile(const LeastSquaresProblem& problem, const SearchPoint& minimum, const Uncertainty& uncertainty,
          std::size_t index, double side)
      : problem_(problem),
        minimum_(minimum),
        uncertainty_(uncertainty),
        index_(index),
        side_(side),
        size_(magnitude(problem.parameters[index], minimum.x[index])),
        room_(side > 0 ? problem.parameters[index].max - minimum.x[index]
                       : minimum.x[index] - problem.parameters[index].min),
        least_error_(std::max(least_error, error_per_resolution * resolution(problem)) * size_),
        error_(std::max(uncertainty.standard_errors[index].value_or(0), least_error_)),
        variance_(std::pow(error_ / uncertainty.unit_errors[index], 2)) {}

  std::size_t index() const { return index_; }
  /// A bound within the error's reach leaves nothing to test.
  bool has_room() const { return room_ > least_room * error_; }
  Vector first_probe() const { return along_valley(first_distance()); }

  /// By how much the standard error must grow; nothing if the cost levels off.
  std::optional<double> widening(double first_cost) const {
    double distance = first_distance();
    const double ratio = rise(first_cost) / std::pow(distance / error_, 2);
    if (ratio > least_parabola_ratio && ratio < greatest_parabola_ratio) return 1;
    for (;;) {
      const double cost = lowest_cost(distance);
      const double found = rise(cost);
      const double factor = distance / std::sqrt(std::max(found, least_rise)) / error_;
      if (found >= clear_rise || factor < slight_widening) return std::max(factor, 1.0);
      if (distance >= room_ || distance > farthest_distance * size_)
        return is_plainly_higher(cost) ? std::optional(factor) : std::nullopt;
      distance = std::min(probe_growth * distance, room_);
    }
  }

  /// Whether `rival` fits about as well as the minimum, far outside the error.
  bool is_contradicted_by(const SearchPoint& rival) const {
    const double distance = side_ * (rival.x[index_] - minimum_.x[index_]);
    return rise(rival.cost) < rival_rise &&
           distance > std::max(rival_distance * error_, least_distance * size_);
  }

 private:
  // Data without noise give errors of no size, so look a little way off in any case.
  double first_distance() const {
    return std::min(std::max(first_probe_distance * error_, least_distance * size_), room_);
  }

  double rise(double cost) const { return (cost - minimum_.cost) / variance_; }

  /// Among few points the robust error is so wide that no rise is clear by it, though the cost has
  /// multiplied.
  bool is_plainly_higher(double cost) const {
    const double error = std::max(uncertainty_.plain_errors[index_].value_or(0), least_error_);
    const double variance = std::pow(error / uncertainty_.unit_errors[index_], 2);
    return cost - minimum_.cost >= std::max(clear_rise * variance, minimum_.cost);
  }

  Vector along_valley(double distance) const {
    Vector x = minimum_.x;
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double slope = uncertainty_.correlations[index_][k] * uncertainty_.unit_errors[k] /
                           uncertainty_.unit_errors[index_];
      x[k] =
          std::clamp(x[k] + side_ * distance * slope, problem_.parameters[k].min, problem_.parameters[k].max);
    }
    return x;
  }

  double lowest_cost(double distance) const {
    const Vector predicted = along_valley(distance);
    Vector direct = minimum_.x;
    direct[index_] = predicted[index_];
    const Vector costs = Sampler(problem_).costs_at({predicted, direct});
    const double lowest = std::ranges::min(costs);
    if (predicted.size() == 1 || std::isinf(lowest)) return lowest;
    Vector from = costs[0] <= costs[1] ? predicted : direct;
    const auto held = static_cast<std::ptrdiff_t>(index_);
    from.erase(from.begin() + held);
    const StoppingRules rough = {.gradient_tolerance = 1e-3, .step_tolerance = 1e-9, .max_iterations = 30};
    try {
      return levenberg_marquardt(holding(problem_, held, predicted[index_]), rough, from).best.cost;
    } catch (const ModelFailure&) {
      return lowest;  // At the edge of where the model works, there is no derivative to follow.
    }
  }

  const LeastSquaresProblem& problem_;
  const SearchPoint& minimum_;
  const Uncertainty& uncertainty_;
  std::size_t index_;
  double side_;
  double size_;
  double room_;
  double least_error_;
  double error_;
  double variance_;
};

}  // namespace

void check_by_profile(const LeastSquaresProblem& problem, const SearchPoint& minimum,
                      const std::vector<SearchPoint>& rivals, Uncertainty& uncertainty) {
  std::vector<Profile> profiles;
  std::vector<Vector> probes;
  for (std::size_t j = 0; j < minimum.x.size(); ++j) {
    if (!uncertainty.determined[j]) continue;
    for (const double side : {1.0, -1.0}) {
      const Profile profile(problem, minimum, uncertainty, j, side);
      if (!profile.has_room()) continue;
      profiles.push_back(profile);
      probes.push_back(profile.first_probe());
    }
  }
  const Vector costs = Sampler(problem).costs_at(probes);
  Vector factors(minimum.x.size(), 1);
  for (std::size_t k = 0; k < profiles.size(); ++k) {
    const Profile& profile = profiles[k];
    const std::size_t j = profile.index();
    if (!uncertainty.determined[j]) continue;
    const std::optional<double> factor = profile.widening(costs[k]);
    const auto contradicts = [&](const SearchPoint& rival) { return profile.is_contradicted_by(rival); };
    uncertainty.determined[j] = factor && std::ranges::none_of(rivals, contradicts);
    factors[j] = std::max(factors[j], factor.value_or(1));
  }
  for (std::size_t j = 0; j < factors.size(); ++j) {
    if (uncertainty.standard_errors[j]) *uncertainty.standard_errors[j] *= factors[j];
  }
}

}  // namespace weibullkit
