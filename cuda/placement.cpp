#include "cuda/placement.hpp"

#include <algorithm>

#include "cuda/kernels.hpp"

namespace weibullkit::cuda {

Placement place_scratch(const Gpu& gpu, std::uint64_t bytes_per_thread, unsigned most_blocks) {
  const std::uint64_t warp_bytes = std::max<std::uint64_t>(bytes_per_thread, 1) * threads_per_warp;
  const auto with_resident = [&](unsigned blocks) {
    constexpr std::uint64_t granule = 256;  // Shared memory is handed out in such pieces, at the coarsest.
    const std::uint64_t room = gpu.shared_memory / blocks / granule * granule - gpu.reserved_shared_memory;
    const auto warps = static_cast<unsigned>(std::min<std::uint64_t>(room / warp_bytes, warps_per_block));
    return Placement{blocks, warps, warps * warp_bytes, (warps_per_block - warps) * warp_bytes};
  };
  const std::uint64_t cache = gpu.cache - gpu.cache / 20;  // The tables and the outputs pass through it too.
  for (unsigned blocks = most_blocks; blocks >= 2; --blocks) {
    const Placement placement = with_resident(blocks);
    if (placement.global_bytes * blocks * gpu.multiprocessors <= cache) return placement;
  }
  return with_resident(std::max(most_blocks, 1U));
}

}  // namespace weibullkit::cuda
