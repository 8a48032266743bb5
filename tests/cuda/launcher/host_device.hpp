// The CUDA kernels and their batching as host code, for the sampling model. The sanitizers see it, and it
// needs no nvcc. tests/emulator runs what nvcc makes of every model.
#pragma once

#include "engine/simulator.hpp"

namespace weibullkit::test {

struct HostGpu {
  std::uint64_t memory = std::uint64_t{1} << 30;
  std::uint64_t launches = 0;
  std::uint64_t allocated = 0;
  std::uint64_t most_allocated = 0;
};

/// `gpu` must outlive the simulator.
std::unique_ptr<engine::Simulator> host_simulator(const engine::Job& job, engine::Precision precision,
                                                  HostGpu& gpu);

}  // namespace weibullkit::test
