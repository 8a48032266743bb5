// Making an instruction's action from a function of one lane's values.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "ptx/opcode.hpp"

namespace weibullkit::emulator {

using Bits = std::uint64_t;
/// Holds any signed or unsigned operand, so that arithmetic on it is exact.
__extension__ using Exact = __int128;

inline Exact value_of(Bits bits, Type type) {
  const int unused = 64 - type.bits;
  if (type.kind == 's') return static_cast<std::int64_t>(bits << unused) >> unused;
  return bits << unused >> unused;
}

template <class Real>
Real flushed(Real x, const Instruction& instruction) {
  return instruction.flushes && std::fpclassify(x) == FP_SUBNORMAL ? std::copysign(Real(0), x) : x;
}

/// T is Bits, Exact, float or double.
template <class T>
T operand_as(Bits bits, const Instruction& instruction) {
  if constexpr (std::is_same_v<T, Bits>) {
    return bits;
  } else if constexpr (std::is_same_v<T, Exact>) {
    return value_of(bits, instruction.type);
  } else {
    using Stored = std::conditional_t<sizeof(T) == 4, std::uint32_t, Bits>;
    return flushed(std::bit_cast<T>(static_cast<Stored>(bits)), instruction);
  }
}

template <class T>
Bits result_bits(T result, const Instruction& instruction) {
  if constexpr (std::is_floating_point_v<T>) {
    if (instruction.saturates) result = result > 0 ? std::min(result, T(1)) : T(0);
    return std::bit_cast<std::conditional_t<sizeof(T) == 4, std::uint32_t, Bits>>(
        flushed(result, instruction));
  } else {
    return static_cast<Bits>(result);
  }
}

/// `Work` is a lambda without captures. It takes the sources as the types In, and may take the instruction
/// last.
template <class Work, class... In>
void apply_to_lanes(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const Instruction local = instruction;  // The compiler knows that no store changes a copy.
  [&]<std::size_t... k>(std::index_sequence<k...>) {
    Register& results = warp.operand(local, 0);
    const std::array<const Register*, sizeof...(In)> sources = {&warp.operand(local, k + 1)...};
    for_each_lane(mask, [&](int lane) {
      if constexpr (std::is_invocable_v<Work, In...>) {
        results[lane] = result_bits(Work{}(operand_as<In>((*sources[k])[lane], local)...), local);
      } else {
        results[lane] = result_bits(Work{}(operand_as<In>((*sources[k])[lane], local)..., local), local);
      }
    });
  }
  (std::index_sequence_for<In...>());
}

template <class... In, class Work>
Action lanewise(Work /*work*/) {
  return apply_to_lanes<Work, In...>;
}

}  // namespace weibullkit::emulator
