// What one thread of each kernel does. No thread reads what another of the same launch writes, so there are
// no barriers.
#pragma once

#include "core/model.hpp"
#include "core/tally.hpp"

namespace weibullkit::cuda {

inline constexpr unsigned threads_per_warp = 32;
inline constexpr unsigned warps_per_block = 4;
inline constexpr unsigned threads_per_block = threads_per_warp * warps_per_block;

struct Thread {
  unsigned block;     // blockIdx.x
  unsigned in_block;  // threadIdx.x
  void* shared;       // The block's dynamic shared memory.

  WK_INLINE std::uint64_t index() const { return std::uint64_t{block} * threads_per_block + in_block; }
};

/// Draws replicates and applies a model to them. The grid is no larger than the GPU runs at once, and each
/// thread takes replicates in turn, so that the same scratch is used again while it is still in the cache.
template <class Real>
struct EstimateKernel {
  core::Tables<Real> tables;
  std::uint64_t seed;
  std::uint64_t first;
  unsigned replicates;
  unsigned threads;        // Of the whole grid.
  unsigned shared_warps;   // So many warps of each block have their scratch in shared memory.
  unsigned scratch_slots;  // Of one thread.
  Real* scratch;           // That of the other warps.
  Real* outputs;
  std::size_t stride;

  template <class Model>
  WK_INLINE void operator()(const Model& model, Thread thread) const {
    Real* mine = scratch_of_warp(thread) + thread.in_block % threads_per_warp;
#ifdef __CUDA_ARCH__
    asm("" : "+l"(mine));  // Or the compiler would add the lane's offset anew for every slot.
#endif
    const core::Slots<Real> slots{mine, threads_per_warp};
    WK_NO_UNROLL
    for (auto i = static_cast<unsigned>(thread.index()); i < replicates; i += threads) {
      model(tables, core::Replicates<Real>{seed, first + i}, slots, core::Slots<Real>{outputs + i, stride});
    }
  }

 private:
  WK_INLINE Real* scratch_of_warp(Thread thread) const {
    const unsigned warp = thread.in_block / threads_per_warp;
    const std::size_t length = std::size_t{scratch_slots} * threads_per_warp;
    if (warp < shared_warps) return static_cast<Real*>(thread.shared) + warp * length;
    return scratch + (thread.block * (warps_per_block - shared_warps) + warp - shared_warps) * length;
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
