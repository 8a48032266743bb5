// Compiled once for each model, which is then named TheModel. It leaves out Thrust and the rest of the host's
// code, which would take longer to compile than the kernel.
#pragma once

#include "core/model_list.hpp"
#include "cuda/entries.hpp"
#include "cuda/kernels.hpp"

namespace weibullkit::cuda {

template <class Model>
concept NeedsManyRegisters = Model::many_registers;

/// The blocks that must fit a multiprocessor's registers. Four leave a thread 128, three 168, and two 255.
template <class Model>
inline constexpr int least_blocks =  // For 128, 255 or 168 registers.
    std::is_same_v<Model, core::SamplingModel> ? 4 : (NeedsManyRegisters<Model> ? 2 : 3);

template <class Model, class Real>
__global__ void __launch_bounds__(threads_per_block, least_blocks<Model>)
    run_estimate(const Model model, const EstimateKernel<Real> kernel) {
  extern __shared__ double shared[];
  kernel(model, Thread{blockIdx.x, threadIdx.x, shared});
}

template <class Model, class Real>
const void* estimate_entry() {
  const void* entry = nullptr;
  if constexpr (core::runs_in<Model, Real>) entry = reinterpret_cast<const void*>(run_estimate<Model, Real>);
  return entry;
}

template const void* estimate_entry<TheModel, float>();
template const void* estimate_entry<TheModel, double>();

}  // namespace weibullkit::cuda
