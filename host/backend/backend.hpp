// Choosing between the GPU and the CPU, and running jobs there.
#pragma once

#include <optional>
#include <string>
#include <vector>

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
  /// `replicates` of `probe` are roughly as much work as all that will be simulated: "auto" takes the device
  /// that should finish it first, or else `begun_on`, the device of a checkpoint. A GPU is used only after
  /// its first replicates of `probe` agree with the CPU's. Each rank of a team takes its own GPU, and all use
  /// the same kind of back end, so that the result does not depend on the split.
  Backend(const BackendOptions& options, const engine::Job& probe, const Team& team = {},
          double replicates = 1e6, const std::string& begun_on = {});

  const BackendInfo& info() const { return info_; }
  /// Not empty if a GPU was rejected, or could not take a job: so read them after the simulations.
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Under "auto", a job that the GPU of any member of the team cannot take goes to the CPUs of all.
  std::unique_ptr<engine::Simulator> start(const engine::Job& job, const Team& team = {}) const;
  /// The distribution of each of the job's outputs over replicates 0 to `replicates` - 1.
  std::vector<engine::Distribution> simulate(const engine::Job& job, std::uint64_t replicates,
                                             const Progress& progress = {}) const;

 private:
  void choose_device(const engine::Job& probe, const Team& team, double replicates,
                     const std::string& wanted);
  /// What is wrong with the GPU, or nothing.
  std::string fault_of(const cuda::Gpu& gpu, const engine::Job& probe) const;
  void agree_on_device(const Team& team);

  engine::Precision precision_;
  cpu::InstructionSet set_;
  bool automatic_;
  std::optional<cuda::Gpu> gpu_;
  BackendInfo info_;
  mutable std::vector<std::string> warnings_;
};

}  // namespace weibullkit
