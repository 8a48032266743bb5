// Takes the place of cuda/gpu.cu at link time. HOST_GPU_FAULT is "wrong", or the launch that fails.
#include <cstdlib>

#include "cuda/gpu.hpp"
#include "host_device.hpp"

namespace weibullkit::cuda {

bool has_driver() { return true; }

Inventory find_gpus() { return {.gpus = {{0, "host launcher", "host", test::HostGpu().memory}}}; }

std::unique_ptr<engine::Simulator> simulator(const engine::Job& job, engine::Precision precision,
                                             const Gpu& /*gpu*/) {
  static test::HostGpu gpu;
  if (const char* fault = std::getenv("HOST_GPU_FAULT")) {
    gpu.skips_last_block = std::string_view(fault) == "wrong";
    if (!gpu.skips_last_block) gpu.failing_launch = std::stoull(fault);
  }
  return test::host_simulator(job, precision, gpu);
}

}  // namespace weibullkit::cuda
