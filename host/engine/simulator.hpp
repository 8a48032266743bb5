// What every back end does with a job.
#pragma once

#include <memory>

#include "engine/job.hpp"

namespace weibullkit::engine {

enum class Precision { double_precision, single_precision };

/// Outputs of consecutive replicates: [output][replicate].
using Values = std::vector<std::vector<double>>;

/// Ranges of replicates start at a multiple of the job's block length.
class Simulator {
 public:
  virtual ~Simulator() = default;

  /// How many blocks the next add() should get: enough to be efficient, few enough to return promptly.
  virtual std::uint64_t portion() const = 0;
  virtual void add(std::uint64_t first, std::uint64_t count) = 0;
  /// The tally of all that was added since the last call.
  virtual Tally take() = 0;
  /// The outputs themselves, without tallying them.
  virtual Values values(std::uint64_t first, std::size_t count) = 0;
};

/// Makes a Kind<Model, Real> for the job's model and the precision.
template <template <class, class> class Kind, class... Extra>
std::unique_ptr<Simulator> make_simulator(const Job& job, Precision precision, Extra&&... extra) {
  return job.model.visit([&]<class M>(const std::shared_ptr<const M>& model) -> std::unique_ptr<Simulator> {
    if (precision == Precision::single_precision && job.model.has_single_precision()) {
      return std::make_unique<Kind<M, float>>(model, job, extra...);
    }
    return std::make_unique<Kind<M, double>>(model, job, extra...);
  });
}

/// The scalar reference: one replicate at a time, on one thread.
std::unique_ptr<Simulator> reference_simulator(const Job& job, Precision precision);

}  // namespace weibullkit::engine
