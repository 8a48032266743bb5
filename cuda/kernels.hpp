// What one thread of each kernel does. gpu.cu launches these on a device, and the tests on the host.
// No thread reads what another of the same launch writes, so there are no barriers.
#pragma once

#include "core/model.hpp"
#include "core/tally.hpp"

namespace weibullkit::cuda {

inline constexpr unsigned threads_per_block = 128;

struct Thread {
  unsigned block;     // blockIdx.x
  unsigned in_block;  // threadIdx.x
  void* shared;       // The block's dynamic shared memory.

  WK_INLINE std::uint64_t index() const { return std::uint64_t{block} * threads_per_block + in_block; }
};

/// Draws one replicate and applies the estimators to it.
template <class Model, class Real>
struct EstimateKernel {
  Model model;
  core::Tables<Real> tables;
  std::uint64_t seed;
  std::uint64_t first;
  std::uint64_t threads;
  Real* scratch;  // Null if the scratch is in shared memory.
  Real* outputs;
  std::size_t stride;

  WK_INLINE void operator()(Thread thread) const {
    const std::uint64_t i = thread.index();
    if (i >= threads) return;
    const core::Slots<Real> slots =
        scratch == nullptr
            ? core::Slots<Real>{static_cast<Real*>(thread.shared) + thread.in_block, threads_per_block}
            : core::Slots<Real>{scratch + i, stride};
    if constexpr (core::runs_in<Model, Real>) {
      model(tables, core::Replicates<Real>{seed, first + i}, slots, core::Slots<Real>{outputs + i, stride});
    }
  }
};

/// Integer additions commute, so the tally does not depend on the order in which threads arrive.
struct AtomicAdd {
  WK_INLINE void operator()(core::TallyWord* word, core::TallyWord amount) const {
#ifdef __CUDA_ARCH__
    atomicAdd(word, amount);
#else
    __atomic_fetch_add(word, amount, __ATOMIC_RELAXED);
#endif
  }
};

/// Tallies one batch of one block of one output. Neighbouring threads read neighbouring values.
template <class Real>
struct TallyKernel {
  const core::SeriesLayout* series;
  const Real* outputs;
  std::size_t stride;
  std::uint64_t replicates;
  unsigned blocks;
  int block_length;
  std::uint64_t threads;  // outputs × blocks × batches
  core::TallyWord* tally;

  WK_INLINE void operator()(Thread thread) const {
    if (thread.index() >= threads) return;
    const auto batch = static_cast<int>(thread.index() % core::batches);
    const auto strip = static_cast<unsigned>(thread.index() / core::batches);
    const unsigned output = strip / blocks;
    const std::uint64_t start = std::uint64_t{strip % blocks} * block_length;
    const std::uint64_t left = replicates - start;
    const int length =
        left < static_cast<std::uint64_t>(block_length) ? static_cast<int>(left) : block_length;
    const core::SeriesLayout layout = series[output];
    core::tally_batch(layout, outputs + output * stride + start, length, batch, tally, AtomicAdd{});
  }
};

}  // namespace weibullkit::cuda
