#include "engine/controls.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/control_means.hpp"
#include "engine/estimators.hpp"

namespace weibullkit::engine {
namespace {

using core::all_controls;
using core::ControlReal;
using core::linear_controls;

/// A row for each specimen. The columns are the weights of the slopes of the regressions, and the rank
/// itself. Each sums to zero, so that the scale of the sample has no effect.
std::vector<double> linear_control_weights(std::uint64_t n) {
  const auto size = static_cast<double>(n);
  std::vector<double> weights(n * linear_controls);
  std::vector<double> shares(n);
  for (int k = 0; k < linear_controls; ++k) {
    constexpr core::Weighting weightings[linear_controls] = {core::Weighting::none, core::Weighting::none,
                                                             core::Weighting::none, core::Weighting::bergman,
                                                             core::Weighting::faucher_tyson};
    double total = 0;
    double centre = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const auto rank = static_cast<double>(i + 1);
      const double probability = k == 1 ? rank / (size + 1) : (rank - 0.5) / size;
      const double y = weights[i * linear_controls + k] =
          k == 0 ? probability : weibull_ordinate(probability);
      total += shares[i] = regression_weight(weightings[k], probability);
      centre += shares[i] * y;
    }
    for (std::size_t i = 0; i < n; ++i) {
      double& weight = weights[i * linear_controls + k];
      weight = shares[i] / total * (weight - centre / total);
    }
  }
  return weights;
}

void remove_mean(std::vector<double>& values) {
  const double mean = std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
}

double sum_of_products(const std::vector<double>& a, const std::vector<double>& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

core::ControlLayout add_controls(Job& job, std::uint64_t n, std::size_t estimators) {
  job.controls = {.moments = n >= least_size_for_second_moment ? 2 : 1,
                  .table = static_cast<std::int32_t>(job.reals.size()),
                  .estimators = static_cast<std::int32_t>(estimators),
                  .stride = static_cast<std::int32_t>(job.outputs.size() / estimators),
                  .first_output = static_cast<std::int32_t>(job.outputs.size())};
  const auto symmetric_means = symmetric_control_means(n);
  const std::vector<double> weights = linear_control_weights(n);
  const std::vector<double> expected = expected_log_order_statistics(n);
  std::array<double, linear_controls> linear_means{};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    linear_means[i % linear_controls] += weights[i] * expected[i / linear_controls];
  }
  job.reals.insert(job.reals.end(), {0, 1 / static_cast<double>(n)});
  job.reals.insert(job.reals.end(), symmetric_means.begin(), symmetric_means.end());
  job.reals.insert(job.reals.end(), linear_means.begin(), linear_means.end());
  job.reals.insert(job.reals.end(), weights.begin(), weights.end());
  const std::size_t outputs = estimators * job.controls.moments;
  job.controls.coefficients = static_cast<std::int32_t>(job.reals.size());
  job.reals.resize(job.reals.size() + outputs * all_controls);
  job.outputs.insert(job.outputs.end(), outputs, Output{.moments = true});
  return job.controls;
}

void fit_controls(Job& job, const std::function<std::unique_ptr<Simulator>(const Job&)>& start) {
  const core::ControlLayout& layout = job.controls;
  if (layout.moments == 0) return;
  Job pilot = job;
  pilot.reals[layout.table + ControlReal::is_pilot] = 1;
  pilot.outputs.assign(layout.first_output + all_controls, {});
  constexpr std::uint64_t far_block = std::uint64_t{1} << 44;  // A run has at most 2⁴⁰ replicates.
  constexpr std::size_t pilot_replicates = 4096;
  Values values = start(pilot)->values(far_block * block_length(job), pilot_replicates);

  const auto controls = values.begin() + layout.first_output;
  std::for_each(controls, values.end(), remove_mean);
  Eigen::MatrixXd products(all_controls, all_controls);
  for (int i = 0; i < all_controls; ++i) {
    for (int j = 0; j <= i; ++j) products(i, j) = products(j, i) = sum_of_products(controls[i], controls[j]);
    // The controls are nearly dependent. This ridge forbids large coefficients that cancel, which would
    // magnify rounding.
    products(i, i) *= 1 + 1e-6;
  }
  const Eigen::LLT<Eigen::MatrixXd> factors(products);
  double* coefficients = job.reals.data() + layout.coefficients;
  for (int output = 0; output < layout.estimators * layout.moments; ++output, coefficients += all_controls) {
    std::vector<double> target = values[static_cast<std::size_t>(output / layout.moments) * layout.stride];
    for (double& value : target) value = output % layout.moments == 0 ? value - 1 : (value - 1) * (value - 1);
    Eigen::VectorXd right(all_controls);
    for (int k = 0; k < all_controls; ++k) right[k] = sum_of_products(controls[k], target);
    const Eigen::VectorXd solution = factors.solve(right);
    if (factors.info() == Eigen::Success && solution.allFinite())
      std::copy_n(solution.data(), all_controls, coefficients);
  }
}

}  // namespace weibullkit::engine
