#include "backend/choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/processors.hpp"

namespace weibullkit {
namespace {

constexpr double seconds_to_start_cuda = 0.3;

}  // namespace

double work_of(const engine::Job& job) { return static_cast<double>(job.cost + job.outputs.size()); }

CpuResources cpu_resources(cpu::InstructionSet set, int threads) {
  const double worth_of_a_thread = threads_per_core() > 1 ? 0.6 : 1;
  return {set, std::max(1.0, worth_of_a_thread * std::min(threads, default_threads()))};
}

// Twice what a core of 2 GHz was measured to do, for each instruction set: today's cores run near 4 GHz.
double estimated_rate(const CpuResources& cpu, engine::Precision precision) {
  constexpr std::array in_double = {5e7, 1.3e8, 2.6e8};
  return in_double.at(static_cast<std::size_t>(cpu.set)) * cpu.cores *
         (precision == engine::Precision::single_precision ? 2 : 1);
}

// From the instructions that bench/kernels.py counts for each unit of work. The tally always sums in double.
double estimated_rate(const cuda::Gpu& gpu, engine::Precision precision) {
  constexpr double floating_point = 65;
  constexpr double others = 65;
  constexpr double issued_each_cycle = 128;
  constexpr double share_of_peak = 0.85;
  const double arithmetic = precision == engine::Precision::single_precision
                                ? floating_point / gpu.single_lanes + 1 / gpu.double_lanes
                                : floating_point / gpu.double_lanes;
  return share_of_peak * gpu.multiprocessors * gpu.clock_hertz / (arithmetic + others / issued_each_cycle);
}

bool is_small(const Workload& workload, const CpuResources& cpu) {
  return workload.work / estimated_rate(cpu, workload.precision) < seconds_to_start_cuda;
}

DeviceChoice choose_faster(const Workload& workload, const CpuResources& cpu, const cuda::Gpu& gpu,
                           int users) {
  const auto on_cpu = [&](engine::Precision precision) {
    return workload.work / estimated_rate(cpu, precision);
  };
  const auto on_gpu = [&](engine::Precision precision) {
    return seconds_to_start_cuda + workload.work * users / estimated_rate(gpu, precision);
  };
  DeviceChoice choice{.gpu = on_gpu(workload.precision) < on_cpu(workload.precision)};
  choice.reason = choice.gpu ? "it should be faster than the CPU"
                             : fmt::format("it should be faster than the {} for this job", gpu.name);
  // On any device single precision about doubles the speed. Only a greater gain is worth a remark.
  const double in_single = on_gpu(engine::Precision::single_precision);
  const bool beats_the_cpu = in_single < on_cpu(engine::Precision::single_precision);
  if (workload.could_be_single && beats_the_cpu &&
      (!choice.gpu || 3 * in_single < on_gpu(workload.precision))) {
    choice.reason += "; with --precision single the GPU should be faster still";
  }
  return choice;
}

}  // namespace weibullkit
