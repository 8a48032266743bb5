#include "weibull/simulated_bounds.hpp"

#include <algorithm>

#include "engine/estimators.hpp"

namespace weibullkit {
namespace {

/// The true shape for which `statistic` of the simulated ratio, times that shape, is the shape `found`.
/// NaN if it lies below the range of the simulation. One seed serves all trials, so the search is smooth.
double invert_over_shape(Design design, double found, std::uint64_t replicates, Simulations& simulations,
                         const std::function<double(const engine::Distribution&)>& statistic,
                         double first_ratio) {
  design.reported_groups = 1;
  design.failure_probabilities.clear();
  double previous = std::log(found);
  double previous_miss = std::log(first_ratio);
  double trial = previous - previous_miss;
  for (int step = 0; step < 12 && std::isfinite(trial); ++step) {
    trial = std::max(trial, std::log(min_simulated_shape));
    design.shape = std::min(std::exp(trial), max_simulated_shape);
    const double ratio = statistic(simulations.run(design, replicates).outputs().shape_ratio());
    const double miss = trial + std::log(ratio / found);
    if (miss > 0 && trial <= std::log(min_simulated_shape)) break;
    const double slope =
        trial == previous ? 1 : std::clamp((miss - previous_miss) / (trial - previous), 0.05, 2.0);
    previous = std::exchange(trial, trial - miss / slope);
    previous_miss = miss;
    if (std::abs(miss) < 2 / std::sqrt(static_cast<double>(replicates))) return std::exp(trial);
  }
  return NAN;
}

}  // namespace

std::vector<GroupDesign> distinct_groups(const std::vector<GroupDesign>& groups) {
  std::vector<GroupDesign> distinct;
  for (const GroupDesign& group : groups) {
    if (std::ranges::find(distinct, group) == distinct.end()) distinct.push_back(group);
  }
  return distinct;
}

Bounds simulated_bounds(Design design, const PointEstimate& found, const BoundsRequest& request,
                        std::uint64_t replicates, Simulations& simulations) {
  const std::vector<GroupDesign> groups = design.groups;
  const std::vector<GroupDesign> distinct = distinct_groups(groups);
  for (std::size_t g = 0; g < distinct.size(); ++g) {
    std::iter_swap(&design.groups[g], std::find(&design.groups[g], &design.groups.back() + 1, distinct[g]));
  }
  design.reported_groups = distinct.size();
  design.failure_probabilities = request.failure_probabilities;
  design.scale_statistics = false;
  design.controls = true;
  design.shape = std::clamp(found.shape, min_simulated_shape, max_simulated_shape);
  SimulatedDesign simulated = simulations.run(design, replicates);

  const double tail = (1 - request.confidence) / 2;
  const bool moves_with_shape = depends_on_shape(design.estimators[0]);
  const auto true_shape = [&](const std::function<double(const engine::Distribution&)>& statistic) {
    const double ratio = statistic(simulated.outputs().shape_ratio());
    return moves_with_shape
               ? invert_over_shape(design, found.shape, replicates, simulations, statistic, ratio)
               : found.shape / ratio;
  };
  Bounds bounds{.replicates = replicates};
  if (design.fixed != core::Fixed::shape) {
    bounds.shape = {true_shape([&](const auto& ratio) { return ratio.quantile(1 - tail); }),
                    true_shape([&](const auto& ratio) { return ratio.quantile(tail); })};
    if (shape_tail_index(design) > 1)
      bounds.unbiased_shape = true_shape([](const auto& ratio) { return ratio.sums().mean(); });
    if (moves_with_shape && std::isfinite(bounds.unbiased_shape)) {
      design.shape = std::clamp(bounds.unbiased_shape, min_simulated_shape, max_simulated_shape);
      simulated = simulations.run(design, replicates);
    }
  }
  const EstimatorOutputs outputs = simulated.outputs();
  bounds.failed_replicates = replicates - outputs.shape_ratio().count();
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const auto reported = static_cast<std::size_t>(std::ranges::find(distinct, groups[g]) - distinct.begin());
    std::vector<Range>& values = bounds.values.emplace_back();
    for (std::size_t level = 0; level <= request.failure_probabilities.size(); ++level) {
      const double y = level == 0 ? 0 : weibull_ordinate(request.failure_probabilities[level - 1]);
      const engine::Distribution& pivot = outputs.pivot(reported, level);
      values.push_back({found.log_scales[g] + (y - pivot.quantile(1 - tail)) / found.shape,
                        found.log_scales[g] + (y - pivot.quantile(tail)) / found.shape});
    }
  }
  return bounds;
}

}  // namespace weibullkit
