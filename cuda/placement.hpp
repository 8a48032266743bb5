// Where the threads of a launch keep their samples.
#pragma once

#include <cstdint>

#include "cuda/gpu.hpp"

namespace weibullkit::cuda {

struct Placement {
  unsigned resident_blocks = 0;    // On each multiprocessor.
  unsigned shared_warps = 0;       // Those of a block whose scratch is in shared memory.
  std::uint64_t shared_bytes = 0;  // Of one block.
  std::uint64_t global_bytes = 0;
};

/// Gives shared memory to as many warps as it can hold. Of the `most_blocks` that the registers allow, it
/// keeps as many resident as leave the other warps' scratch within the L2 cache; or all, if not even two
/// would.
Placement place_scratch(const Gpu& gpu, std::uint64_t bytes_per_thread, unsigned most_blocks);

}  // namespace weibullkit::cuda
