// Instructions that move values between registers, and to and from memory.
#include <cstring>

#include "ptx/lanes.hpp"
#include "support/fail.hpp"

namespace weibullkit::emulator {
namespace {

bool lies_in(Space space, std::uint64_t region) {
  switch (space) {
    case Space::global:
      return region >= constant_window;
    case Space::shared:
      return region == shared_window;
    case Space::local:
      return region == local_window;
    case Space::parameter:
      return region == argument_window || region == local_window;
    case Space::constant:
      return region == constant_window;
    default:
      return true;
  }
}

/// Only shared memory has addresses of its own, of 32 bits. Those of the other spaces are generic already.
Address address_for(const Instruction& instruction, Warp& warp, int operand, int lane, std::size_t size) {
  const Address address = warp.operand(instruction, operand)[lane] + instruction.offset;
  if (instruction.space == Space::shared)
    return start_of(shared_window) + static_cast<std::uint32_t>(address);
  if (!lies_in(instruction.space, region_of(address))) {
    fail<Violation>("the address {:#x} is not in the instruction's state space", address);
  }
  if (region_of(address) == local_window) {
    if (address + size > start_of(local_window) + warp.module.local_bytes) {
      throw Violation("out of bounds of the thread's local memory");
    }
    return warp.of_lane(address, lane);
  }
  if (instruction.space == Space::generic && region_of(address) >= windows) {
    warp.counts.global_scratch_traffic += size;
    warp.counts.global_scratch_size =
        std::max(warp.counts.global_scratch_size, warp.memory.size_of_region(address));
  }
  return address;
}

template <class Stored>
void load_parts(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const std::size_t size = instruction.parts * sizeof(Stored);
  for_each_lane(mask, [&](int lane) {
    const std::byte* bytes =
        warp.memory.read(address_for(instruction, warp, instruction.parts, lane, size), size, size);
    for (int part = 0; part < instruction.parts; ++part) {
      Stored stored = 0;
      std::memcpy(&stored, bytes + part * sizeof stored, sizeof stored);
      warp.operand(instruction, part)[lane] = static_cast<Bits>(value_of(stored, instruction.type));
    }
  });
}

template <class Stored>
void store_parts(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const std::size_t size = instruction.parts * sizeof(Stored);
  for_each_lane(mask, [&](int lane) {
    std::byte* bytes = warp.memory.write(address_for(instruction, warp, 0, lane, size), size, size);
    for (int part = 0; part < instruction.parts; ++part) {
      const auto stored = static_cast<Stored>(warp.operand(instruction, 1 + part)[lane]);
      std::memcpy(bytes + part * sizeof stored, &stored, sizeof stored);
    }
  });
}

/// Lanes run one after another, so any addition is atomic. An atom has the old value first; a red has none.
void add_in_memory(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const std::size_t size = instruction.type.bits / 8;
  const int place = instruction.operand_count - 2;
  for_each_lane(mask, [&](int lane) {
    const Address address = address_for(instruction, warp, place, lane, size);
    Bits old = 0;
    std::memcpy(&old, warp.memory.read(address, size, size), size);
    const Bits sum = old + warp.operand(instruction, place + 1)[lane];
    std::memcpy(warp.memory.write(address, size, size), &sum, size);
    if (place > 0) warp.operand(instruction, 0)[lane] = old;
  });
}

/// A mov between a register and a vector of its pieces, lowest first. The parser sets `variant` if the vector
/// is the result.
void move_pieces(const Instruction& instruction, Warp& warp, LaneMask mask) {
  const int pieces = instruction.operand_count - 1;
  const Type piece{'u', instruction.type.bits / pieces};
  for_each_lane(mask, [&](int lane) {
    Bits whole = instruction.variant == 1 ? warp.operand(instruction, pieces)[lane] : 0;
    for (int k = 0; k < pieces; ++k) {
      if (instruction.variant == 1) {
        warp.operand(instruction, k)[lane] = whole >> k * piece.bits;
      } else {
        whole |= static_cast<Bits>(value_of(warp.operand(instruction, 1 + k)[lane], piece)) << k * piece.bits;
      }
    }
    if (instruction.variant == 0) warp.operand(instruction, 0)[lane] = whole;
  });
}

Space take_space(Opcode& opcode) {
  if (opcode.take("global")) return Space::global;
  if (opcode.take("shared")) return Space::shared;
  if (opcode.take("local")) return Space::local;
  if (opcode.take("param")) return Space::parameter;
  return opcode.take("const") ? Space::constant : Space::generic;
}

Action decode_move(Opcode& opcode, Instruction& instruction) {
  instruction.counted_as = Class::move;
  if (instruction.operand_count > 2) return move_pieces;
  if (opcode.name() == "cvta") {
    const bool from_generic = opcode.take("to");
    if (take_space(opcode) == Space::shared && !from_generic) {
      return lanewise<Bits>([](Bits a) { return start_of(shared_window) + static_cast<std::uint32_t>(a); });
    }
  }
  return lanewise<Bits>([](Bits a) { return a; });
}

Action decode_load_or_store(Opcode& opcode, Instruction& instruction) {
  const bool loads = opcode.name() != "st";
  const Space space = instruction.space = take_space(opcode);
  opcode.take("nc");
  opcode.take("volatile");
  instruction.parts = opcode.take("v2") ? 2 : opcode.take("v4") ? 4 : 1;
  instruction.counted_as = space == Space::parameter                           ? Class::argument
                           : space == Space::local                             ? Class::local
                           : space == Space::generic || space == Space::shared ? Class::scratch
                           : loads                                             ? Class::global_load
                                                                               : Class::global_store;
  switch (instruction.type.bits) {
    case 8:
      return loads ? load_parts<std::uint8_t> : store_parts<std::uint8_t>;
    case 16:
      return loads ? load_parts<std::uint16_t> : store_parts<std::uint16_t>;
    case 32:
      return loads ? load_parts<std::uint32_t> : store_parts<std::uint32_t>;
    default:
      return loads ? load_parts<std::uint64_t> : store_parts<std::uint64_t>;
  }
}

}  // namespace

Action decode_transfer(Opcode& opcode, Instruction& instruction) {
  const std::string_view name = opcode.name();
  if (name == "mov" || name == "cvta") return decode_move(opcode, instruction);
  if (name == "ld" || name == "ldu" || name == "st") return decode_load_or_store(opcode, instruction);
  if (name == "selp") {
    instruction.counted_as = Class::select;
    return lanewise<Bits, Bits, Bits>(
        [](Bits yes, Bits no, Bits holds) { return (holds & 1) != 0 ? yes : no; });
  }
  if ((name != "atom" && name != "red") || instruction.type.kind == 'f' || !opcode.take("add"))
    return nullptr;
  instruction.counted_as = Class::atomic;
  instruction.space = take_space(opcode);
  return add_in_memory;
}

}  // namespace weibullkit::emulator
