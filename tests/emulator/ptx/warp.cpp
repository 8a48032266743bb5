#include "ptx/warp.hpp"

#include <algorithm>
#include <cstring>

#include "support/fail.hpp"

namespace weibullkit::emulator {
namespace {

void run_function(const Function& function, Warp& warp, LaneMask mask);

LaneMask lanes_that_pass(const Instruction& instruction, const Warp& warp, LaneMask mask) {
  if (instruction.guard == discarded) return mask;
  LaneMask holds = 0;
  for (int lane = 0; lane < warp_size; ++lane) {
    holds |= static_cast<LaneMask>(warp.registers[instruction.guard][lane] & 1) << lane;
  }
  return mask & (instruction.guard_is_negated ? ~holds : holds);
}

void copy_variables(const std::vector<Variable>& from, const std::vector<Variable>& to, Warp& warp,
                    LaneMask mask) {
  for (std::size_t k = 0; k < from.size(); ++k) {
    for_each_lane(mask, [&](int lane) {
      std::memcpy(warp.memory.write(warp.of_lane(to.at(k).address, lane), from[k].size, 1),
                  warp.memory.read(warp.of_lane(from[k].address, lane), from[k].size, 1), from[k].size);
    });
  }
}

void run_call(const Call& call, Warp& warp, LaneMask mask) {
  const Function& callee = warp.module.functions.at(call.callee);
  copy_variables(call.arguments, callee.parameters, warp, mask);
  run_function(callee, warp, mask);
  copy_variables(callee.results, call.results, warp, mask);
}

void run_action(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const bool directed = instruction.rounding != FE_TONEAREST;
  if (directed) std::fesetround(instruction.rounding);
  try {
    instruction.action(instruction, warp, mask);
  } catch (const Violation& violation) {
    fail<Violation>("{}, in block {} at line {} of the PTX", violation.what(), warp.registers[block_index][0],
                    instruction.line);
  }
  if (directed) std::fesetround(FE_TONEAREST);
}

/// Lanes that a branch parts wait at their next instructions. The earliest run first, and so they join again.
void run_function(const Function& function, Warp& warp, LaneMask mask) {
  std::map<std::size_t, LaneMask> waiting = {{0, mask}};
  while (!waiting.empty()) {
    std::size_t next = waiting.begin()->first;
    LaneMask active = waiting.begin()->second;
    waiting.erase(waiting.begin());
    const std::size_t meeting = waiting.empty() ? function.instructions.size() : waiting.begin()->first;
    const int lanes = std::popcount(active);
    for (bool onward = true; onward && next < meeting; ++next) {
      const Instruction& instruction = function.instructions[next];
      warp.counts.instructions[static_cast<std::size_t>(instruction.counted_as)] += lanes;
      warp.counts.issued += warp_size;
      const LaneMask passing = lanes_that_pass(instruction, warp, active);
      if (passing == 0) continue;
      if (instruction.flow == Flow::onward) {
        run_action(instruction, warp, passing);
      } else if (instruction.flow == Flow::call) {
        run_call(function.calls[instruction.target], warp, passing);
      } else {
        if (instruction.flow == Flow::branch) waiting[instruction.target] |= passing;
        active &= ~passing;
        onward = false;
      }
    }
    if (active != 0 && next < function.instructions.size()) waiting[next] |= active;
  }
}

std::vector<std::byte> packed_arguments(const Function& kernel, const void* const* arguments) {
  std::vector<std::byte> bytes;
  for (const Variable& parameter : kernel.parameters) {
    const std::size_t offset = parameter.address - start_of(argument_window);
    bytes.resize(offset + parameter.size);
    std::memcpy(bytes.data() + offset, *arguments++, parameter.size);
  }
  return bytes;
}

}  // namespace

void run_kernel(const Module& module, const Function& kernel, LaunchShape shape, const void* const* arguments,
                Memory& memory, Counts& counts) {
  Warp warp{module, memory, counts, std::vector<Register>(module.registers)};
  for (const auto& [bits, index] : module.literals) warp.registers[index].fill(bits);
  warp.registers[block_size].fill(shape.threads);
  warp.registers[grid_size].fill(shape.blocks);
  memory.window(argument_window).assign(packed_arguments(kernel, arguments));
  memory.window(constant_window).assign(module.constants);
  // The compiler copies the padding of structs, so local memory counts as written.
  memory.window(local_window).assign(std::vector<std::byte>(warp_size * module.local_bytes, std::byte{0xFF}));

  for (unsigned block = shape.blocks; block-- > 0;) {
    memory.window(shared_window).make_unwritten(shape.shared_bytes);
    warp.registers[block_index].fill(block);
    for (unsigned index = (shape.threads + warp_size - 1) / warp_size; index-- > 0;) {
      const unsigned first = index * warp_size;
      for (int lane = 0; lane < warp_size; ++lane) warp.registers[thread_index][lane] = first + lane;
      run_function(kernel, warp,
                   all_lanes >> (warp_size - std::min<unsigned>(warp_size, shape.threads - first)));
    }
  }
}

}  // namespace weibullkit::emulator
