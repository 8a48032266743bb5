// PTX, NVIDIA's virtual instruction set, decoded for the CPU to run. The meaning of each instruction is that
// of NVIDIA's "Parallel Thread Execution ISA".
#pragma once

#include <array>
#include <cfenv>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "ptx/memory.hpp"

namespace weibullkit::emulator {

/// The PTX holds something that the emulator does not know.
class UnknownPtx : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr int warp_size = 32;
using LaneMask = std::uint32_t;

/// Every operand is a register, constants too. The bits above an operand's type mean nothing.
using RegisterIndex = std::uint32_t;
enum SpecialRegister : RegisterIndex {
  discarded,
  carry,
  thread_index,
  block_index,
  block_size,
  grid_size,
  specials
};

struct Type {
  char kind = 'b';  // 'b' (bits), 'u', 's', 'f' or 'p' (predicate).
  int bits = 0;
};

enum class Space { generic, global, shared, local, parameter, constant };

/// What bench/kernels.py counts. Each has its name in `class_names`.
enum class Class {
  f64,
  f32,
  ieee_division,
  fast_division,
  integer,
  move,
  select,
  conversion,
  branch,
  argument,
  global_load,
  global_store,
  scratch,
  local,
  atomic
};
inline constexpr std::array class_names = {
    "f64",    "f32",      "ieee_division", "fast_division", "integer", "move",  "select", "conversion",
    "branch", "argument", "global_load",   "global_store",  "scratch", "local", "atomic"};

struct Instruction;
struct Warp;
/// Applies an instruction to the lanes of the mask.
using Action = void (*)(const Instruction&, Warp&, LaneMask);

enum class Flow { onward, branch, call, leave };

struct Instruction {
  Action action = nullptr;
  Flow flow = Flow::onward;
  Class counted_as = Class::integer;
  std::array<RegisterIndex, 6> operands{};  // As written, with a vector's parts in turn.
  int operand_count = 0;
  std::int64_t offset = 0;  // Added to an address.
  std::size_t target = 0;   // An instruction for a branch; one of the function's calls for a call.
  RegisterIndex guard = discarded;
  bool guard_is_negated = false;

  Type type;
  Type result_type;  // Of a conversion.
  Space space = Space::generic;
  int parts = 1;         // Of a vector in memory.
  unsigned variant = 0;  // Which comparison, or the like: the action knows.
  int rounding = FE_TONEAREST;
  bool flushes = false;  // Subnormal numbers become zero.
  bool saturates = false;
  int line = 0;
};

struct Variable {
  Address address = 0;
  std::size_t size = 0;
};

/// The variables are in local memory, as the callee's parameters are.
struct Call {
  std::string callee;
  std::vector<Variable> results;
  std::vector<Variable> arguments;
};

struct Function {
  bool is_kernel = false;
  std::vector<Variable> results;
  std::vector<Variable> parameters;
  unsigned most_threads = 1024;
  std::vector<Instruction> instructions;
  std::vector<Call> calls;
};

/// Each function has registers and local memory of its own, so none may call itself.
struct Module {
  std::map<std::string, Function, std::less<>> functions;
  RegisterIndex registers = specials;
  std::map<std::uint64_t, RegisterIndex> literals;
  std::size_t local_bytes = 0;  // Of one thread.
  std::vector<std::byte> constants;
};

/// An UnknownPtx that names the line, unless every instruction can be run.
Module parse_module(std::string_view ptx);

}  // namespace weibullkit::emulator
