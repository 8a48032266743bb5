// Choosing between the GPU and the CPU, and running jobs there.
#pragma once

#include <optional>

#include "cpu/simulator.hpp"
#include "cuda/gpu.hpp"
#include "engine/distribution.hpp"
#include "support/team.hpp"
#include "weibullkit/backend.hpp"
#include "weibullkit/common.hpp"

namespace weibullkit {

/// An InputError if an option is wrong, or asks for what the machine lacks.
void validate(const BackendOptions& options);

class Backend {
 public:
  /// A GPU is used only after its first replicates of `probe` agree with the CPU's. Each rank of a team takes
  /// its own GPU, and all use the same kind of back end, so that the result does not depend on the split.
  Backend(const BackendOptions& options, const engine::Job& probe, const Team& team = {});

  const BackendInfo& info() const { return info_; }
  /// Not empty if a GPU was found and rejected.
  const std::vector<std::string>& warnings() const { return warnings_; }

  std::unique_ptr<engine::Simulator> start(const engine::Job& job) const;
  /// The distribution of each of the job's outputs over replicates 0 to `replicates` - 1.
  std::vector<engine::Distribution> simulate(const engine::Job& job, std::uint64_t replicates,
                                             const Progress& progress = {}) const;

 private:
  void try_gpu(const engine::Job& probe, const Team& team, bool required);
  void agree_with(const Team& team);

  engine::Precision precision_;
  cpu::InstructionSet set_;
  std::optional<cuda::Gpu> gpu_;
  BackendInfo info_;
  std::vector<std::string> warnings_;
};

}  // namespace weibullkit
