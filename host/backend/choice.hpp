// Estimating which device would finish first. Nothing is timed, so that one machine always decides alike.
#pragma once

#include <string>

#include "cpu/kernels.hpp"
#include "cuda/gpu.hpp"

namespace weibullkit {

/// The work of one replicate, in the unit of the rates below: one specimen drawn and fitted, or one output.
double work_of(const engine::Job& job);

struct CpuResources {
  cpu::InstructionSet set = cpu::InstructionSet::portable;
  double cores = 1;
};

/// What that many threads get of this machine.
CpuResources cpu_resources(cpu::InstructionSet set, int threads);

/// Work for each second.
double estimated_rate(const CpuResources& cpu, engine::Precision precision);
double estimated_rate(const cuda::Gpu& gpu, engine::Precision precision);

struct Workload {
  double work = 0;
  engine::Precision precision = engine::Precision::double_precision;
  bool could_be_single = false;
};

struct DeviceChoice {
  bool gpu = false;
  std::string reason;
};

/// Whether the CPU would be done before CUDA had started, so that no GPU need be looked at.
bool is_small(const Workload& workload, const CpuResources& cpu);

/// `users` ranks would share the GPU.
DeviceChoice choose_faster(const Workload& workload, const CpuResources& cpu, const cuda::Gpu& gpu,
                           int users = 1);

}  // namespace weibullkit
