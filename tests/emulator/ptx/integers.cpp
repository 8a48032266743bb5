// Integer and logical instructions.
#include "ptx/lanes.hpp"

namespace weibullkit::emulator {
namespace {

Bits unsigned_part(Bits bits, int width) {
  return width == 0 ? 0 : static_cast<Bits>(value_of(bits, {'u', width}));
}

/// The product of two 64-bit operands may need the sign bit too.
Bits high_half(Exact a, Exact b, const Instruction& instruction) {
  __extension__ using Unsigned = unsigned __int128;
  return static_cast<Bits>(static_cast<Unsigned>(a) * static_cast<Unsigned>(b) >> instruction.type.bits);
}

Exact nonzero(Exact divisor) {
  if (divisor == 0) throw Violation("an integer is divided by zero");
  return divisor;
}

int shift_count(Bits count, const Instruction& instruction) {
  return static_cast<int>(std::min<Bits>(unsigned_part(count, 32), instruction.type.bits));
}

enum CarryFlag : unsigned {
  takes_carry = 1,
  gives_carry = 2,
  subtracts = 4,
  multiplies = 8,
  takes_high_half = 16
};

/// The steps of sums that are wider than a register.
void add_with_carry(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const auto has = [&](CarryFlag flag) { return (instruction.variant & flag) != 0; };
  const int width = instruction.type.bits;
  for_each_lane(mask, [&](int lane) {
    Bits first = warp.operand(instruction, 1)[lane];
    Bits second = warp.operand(instruction, 2)[lane];
    if (has(multiplies)) {
      first = has(takes_high_half) ? high_half(value_of(first, instruction.type),
                                               value_of(second, instruction.type), instruction)
                                   : first * second;
      second = warp.operand(instruction, 3)[lane];
    }
    const Exact added =
        Exact{unsigned_part(second, width)} + (has(takes_carry) ? warp.registers[carry][lane] : 0);
    const Exact sum = unsigned_part(first, width) + (has(subtracts) ? -added : added);
    warp.operand(instruction, 0)[lane] = static_cast<Bits>(sum);
    if (has(gives_carry)) warp.registers[carry][lane] = static_cast<Bits>(sum >> width) & 1;
  });
}

Action decode_carrying(Opcode& opcode, Instruction& instruction) {
  const std::string_view name = opcode.name();
  const std::string_view stem = name.substr(0, 3);
  if ((stem != "add" && stem != "sub" && stem != "mad") || (name != stem && name.substr(3) != "c"))
    return nullptr;
  if (name != stem) instruction.variant |= takes_carry;
  if (opcode.take("cc")) instruction.variant |= gives_carry;
  if (instruction.variant == 0) return nullptr;
  if (stem == "sub") instruction.variant |= subtracts;
  if (stem == "mad")
    instruction.variant |= multiplies | (opcode.take("lo") || !opcode.take("hi") ? 0U : takes_high_half);
  return add_with_carry;
}

Action decode_product(Opcode& opcode) {
  if (opcode.name() == "mul") {
    if (opcode.take("lo")) return lanewise<Bits, Bits>([](Bits a, Bits b) { return a * b; });
    if (opcode.take("wide")) return lanewise<Exact, Exact>([](Exact a, Exact b) { return a * b; });
    if (opcode.take("hi")) {
      return lanewise<Exact, Exact>(
          [](Exact a, Exact b, const Instruction& i) { return high_half(a, b, i); });
    }
  } else if (opcode.name() == "mad") {
    if (opcode.take("lo"))
      return lanewise<Bits, Bits, Bits>([](Bits a, Bits b, Bits c) { return a * b + c; });
    if (opcode.take("wide"))
      return lanewise<Exact, Exact, Bits>([](Exact a, Exact b, Bits c) { return a * b + c; });
    if (opcode.take("hi")) {
      return lanewise<Exact, Exact, Bits>(
          [](Exact a, Exact b, Bits c, const Instruction& i) { return high_half(a, b, i) + c; });
    }
  }
  return nullptr;
}

Action decode_whole_numbers(std::string_view name) {
  if (name == "add") return lanewise<Bits, Bits>([](Bits a, Bits b) { return a + b; });
  if (name == "sub") return lanewise<Bits, Bits>([](Bits a, Bits b) { return a - b; });
  if (name == "neg") return lanewise<Bits>([](Bits a) { return 0 - a; });
  if (name == "abs") return lanewise<Exact>([](Exact a) { return a < 0 ? -a : a; });
  if (name == "min") return lanewise<Exact, Exact>([](Exact a, Exact b) { return std::min(a, b); });
  if (name == "max") return lanewise<Exact, Exact>([](Exact a, Exact b) { return std::max(a, b); });
  if (name == "div") return lanewise<Exact, Exact>([](Exact a, Exact b) { return a / nonzero(b); });
  if (name == "rem") return lanewise<Exact, Exact>([](Exact a, Exact b) { return a % nonzero(b); });
  return nullptr;
}

Action decode_logic(std::string_view name) {
  if (name == "and") return lanewise<Bits, Bits>([](Bits a, Bits b) { return a & b; });
  if (name == "or") return lanewise<Bits, Bits>([](Bits a, Bits b) { return a | b; });
  if (name == "xor") return lanewise<Bits, Bits>([](Bits a, Bits b) { return a ^ b; });
  if (name == "not") return lanewise<Bits>([](Bits a) { return ~a; });
  if (name == "shl") {
    return lanewise<Bits, Bits>(
        [](Bits a, Bits b, const Instruction& i) { return Exact{a} << shift_count(b, i); });
  }
  if (name == "shr") {
    return lanewise<Exact, Bits>(
        [](Exact a, Bits b, const Instruction& i) { return a >> shift_count(b, i); });
  }
  if (name == "lop3") {
    return lanewise<Bits, Bits, Bits, Bits>([](Bits a, Bits b, Bits c, Bits table) {
      const auto choose = [](Bits by, Bits yes, Bits no) { return (by & yes) | (~by & no); };
      const auto pair = [&](int row) {
        return choose(c, 0 - (table >> (row + 1) & 1), 0 - (table >> row & 1));
      };
      return choose(a, choose(b, pair(6), pair(4)), choose(b, pair(2), pair(0)));
    });
  }
  if (name == "popc") return lanewise<Exact>([](Exact a) { return std::popcount(static_cast<Bits>(a)); });
  if (name == "clz") {
    return lanewise<Exact>([](Exact a, const Instruction& i) {
      return std::countl_zero(static_cast<Bits>(a)) - (64 - i.type.bits);
    });
  }
  return nullptr;
}

Bits permuted_bytes(Bits low, Bits high, Bits selectors) {
  const Bits both = high << 32 | unsigned_part(low, 32);
  Bits result = 0;
  for (int k = 0; k < 4; ++k, selectors >>= 4) {
    const Bits byte = both >> 8 * (selectors & 7) & 0xFF;
    result |= ((selectors & 8) != 0 ? (byte >> 7) * 0xFF : byte) << 8 * k;
  }
  return result;
}

Action decode_bit_fields(Opcode& opcode, Instruction& instruction) {
  if (opcode.name() == "bfe") {
    return lanewise<Exact, Bits, Bits>([](Exact a, Bits start, Bits length, const Instruction& i) -> Exact {
      if ((length & 0xFF) == 0) return 0;
      return value_of(static_cast<Bits>(a >> shift_count(start & 0xFF, i)),
                      {i.type.kind, shift_count(length & 0xFF, i)});
    });
  }
  if (opcode.name() == "bfi") {
    return lanewise<Bits, Bits, Bits, Bits>(
        [](Bits field, Bits into, Bits start, Bits length, const Instruction& i) {
          const int shift = shift_count(start & 0xFF, i);
          const Exact place = Exact{unsigned_part(~Bits{0}, shift_count(length & 0xFF, i))} << shift;
          return (into & ~place) | (Exact{field} << shift & place);
        });
  }
  if (opcode.name() == "prmt") {
    return lanewise<Bits, Bits, Bits>([](Bits a, Bits b, Bits c) { return permuted_bytes(a, b, c); });
  }
  if (opcode.name() != "shf" || !opcode.take("wrap")) return nullptr;
  instruction.variant = opcode.take("l") || !opcode.take("r") ? 1 : 0;
  return lanewise<Bits, Bits, Bits>([](Bits low, Bits high, Bits count, const Instruction& i) {
    const Bits both = high << 32 | unsigned_part(low, 32);
    return both >> (i.variant == 1 ? 32 - count % 32 : count % 32);
  });
}

}  // namespace

Action decode_integer(Opcode& opcode, Instruction& instruction) {
  if (instruction.type.kind == 'f') return nullptr;
  instruction.counted_as = Class::integer;
  if (const Action action = decode_carrying(opcode, instruction)) return action;
  if (const Action action = decode_product(opcode)) return action;
  if (const Action action = decode_whole_numbers(opcode.name())) return action;
  if (const Action action = decode_logic(opcode.name())) return action;
  return decode_bit_fields(opcode, instruction);
}

}  // namespace weibullkit::emulator
