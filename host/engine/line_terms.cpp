#include "engine/line_terms.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <map>
#include <mutex>
#include <utility>

#include "engine/estimators.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

/// The moments of the logarithms of the order statistics E₁ ≤ E₂ ≤ … of n unit exponentials.
///
/// ln a = ∫ (e⁻ˢ - e⁻ᵃˢ) ds/s turns them into integrals of Lᵢ(s) = E exp(-sEᵢ) = Π λ/(λ + s), over λ = n,
/// n - 1, … n - i + 1. For i ≤ j,
///   Cov(ln Eᵢ, ln Eⱼ) = ∫ Lⱼ(t) Aᵢ(t) dt/t,  with  Aᵢ(t) = ∫ (Lᵢ(s + t)/Lᵢ(t) - Lᵢ(s)) ds/s.
/// The trapezoidal rule in ln s and ln t gives these to about 1e-13.
std::vector<LineTerm> blue_terms(std::uint64_t size, std::uint64_t failures) {
  constexpr double step = 0.28;
  constexpr double reach = 33;
  const auto n = static_cast<double>(size);
  const auto nodes = static_cast<std::size_t>((2 * reach + std::log(n)) / step);
  std::vector<double> s(nodes);
  for (std::size_t k = 0; k < nodes; ++k) s[k] = std::exp(step * static_cast<double>(k) - reach);

  const auto r = static_cast<Eigen::Index>(failures);
  Eigen::MatrixXd covariances(r, r);
  Eigen::MatrixXd sides = Eigen::MatrixXd::Ones(r, 2);  // 1 and the means.
  std::vector<double> transform(nodes, 1);
  std::vector<double> shifted(nodes * nodes, 1);
  std::vector<double> inner;  // Aᵢ(t), by i and then t.
  inner.reserve(failures * nodes);
  // Subnormal numbers would be slow.
  const auto times = [](double value, double factor) { return value < 1e-40 ? 0 : value * factor; };
  for (Eigen::Index j = 0; j < r; ++j) {
    const double rate = n - static_cast<double>(j);
    double mean = 0;
    for (std::size_t k = 0; k < nodes; ++k) {
      transform[k] = times(transform[k], rate / (rate + s[k]));
      mean += std::exp(-s[k]) - transform[k];
    }
    sides(j, 1) = step * mean;
    for (std::size_t t = 0; t < nodes; ++t) {
      double sum = 0;
      double* row = &shifted[t * nodes];
      // Where Lⱼ(t) has vanished, nothing reads Aⱼ(t).
      for (std::size_t k = 0; transform[t] > 0 && k < nodes && row[k] > 0; ++k) {
        row[k] = times(row[k], (rate + s[t]) / (rate + s[t] + s[k]));
        sum += row[k] - transform[k];
      }
      inner.push_back(step * sum);
    }
    for (Eigen::Index i = 0; i <= j; ++i) {
      const double* of_i = &inner[static_cast<std::size_t>(i) * nodes];
      double sum = 0;
      for (std::size_t t = 0; t < nodes; ++t) sum += transform[t] * of_i[t];
      covariances(i, j) = covariances(j, i) = step * sum;
    }
  }
  const Eigen::MatrixXd solved = covariances.llt().solve(sides);
  std::vector<LineTerm> terms;
  terms.reserve(failures);
  for (Eigen::Index i = 0; i < r; ++i)
    terms.push_back({solved(i, 0), solved(i, 1), solved(i, 1) * sides(i, 1)});
  return terms;
}

std::vector<LineTerm> remembered_blue_terms(std::uint64_t size, std::uint64_t failures) {
  static std::mutex lock;
  static std::map<std::pair<std::uint64_t, std::uint64_t>, std::vector<LineTerm>> known;
  const std::scoped_lock held(lock);
  std::vector<LineTerm>& terms = known[{size, failures}];
  if (terms.size() < failures) terms = blue_terms(size, failures);
  return terms;
}

}  // namespace

void require_size_for(const core::Estimator& estimator, std::uint64_t size) {
  if (estimator.family == core::Family::blue && size > max_blue_size)
    fail("'blue' takes at most {} specimens in a group; got {}. Use mle, which is as good there",
         max_blue_size, size);
}

std::vector<LineTerm> line_terms(const core::Estimator& estimator, std::uint64_t size,
                                 std::uint64_t failures) {
  require_size_for(estimator, size);
  if (estimator.family == core::Family::blue) return remembered_blue_terms(size, failures);
  std::vector<LineTerm> terms;
  terms.reserve(failures);
  for (std::uint64_t rank = 1; rank <= failures; ++rank) {
    const double probability =
        plotting_position(estimator.position, static_cast<double>(rank), static_cast<double>(size));
    const double y = weibull_ordinate(probability);
    const double weight = regression_weight(estimator.weighting, probability);
    terms.push_back({weight, weight * y, weight * y * y});
  }
  return terms;
}

}  // namespace weibullkit
