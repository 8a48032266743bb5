// Running a kernel, one warp of 32 threads at a time.
#pragma once

#include <bit>

#include "ptx/module.hpp"

namespace weibullkit::emulator {

/// What threads have executed.
struct Counts {
  std::array<std::uint64_t, class_names.size()> instructions{};
  std::uint64_t issued = 0;  // Counting the idle lanes of a warp too.
  // The kernels reach their scratch, and nothing else, by generic addresses.
  std::uint64_t global_scratch_traffic = 0;  // Bytes read and written.
  std::uint64_t global_scratch_size = 0;
};

using Register = std::array<std::uint64_t, warp_size>;

struct Warp {
  const Module& module;
  Memory& memory;
  Counts& counts;
  std::vector<Register> registers;

  Register& operand(const Instruction& instruction, int index) {
    return registers[instruction.operands[index]];
  }
  /// Where a lane's copy of a local variable lies.
  Address of_lane(Address local, int lane) const { return local + lane * module.local_bytes; }
};

inline constexpr LaneMask all_lanes = ~LaneMask{0};

template <class Work>
void for_each_lane(LaneMask mask, Work work) {
  for (; mask != 0; mask &= mask - 1) work(std::countr_zero(mask));
}

struct LaunchShape {
  unsigned blocks = 1;
  unsigned threads = 1;  // Of each block.
  std::size_t shared_bytes = 0;
};

/// `arguments` points to each of the kernel's. Blocks and their warps run backwards, since a GPU promises no
/// order. A Violation names the thread and the line of PTX.
void run_kernel(const Module& module, const Function& kernel, LaunchShape shape, const void* const* arguments,
                Memory& memory, Counts& counts);

}  // namespace weibullkit::emulator
