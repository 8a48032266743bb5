// From an opcode, such as fma.rn.f64, to what the instruction does.
#pragma once

#include <optional>

#include "ptx/warp.hpp"

namespace weibullkit::emulator {

std::optional<Type> type_named(std::string_view name);

/// A decoder takes the modifiers that it understands. If any is left, the instruction is unknown.
class Opcode {
 public:
  explicit Opcode(std::string_view text);

  std::string_view name() const { return name_; }
  const std::vector<Type>& types() const { return types_; }
  bool take(std::string_view modifier);
  /// Takes rn, rz, rm or rp, with that suffix.
  bool take_rounding(Instruction& instruction, std::string_view suffix = "");
  bool is_used_up() const { return modifiers_.empty(); }

 private:
  std::string_view name_;
  std::vector<std::string_view> modifiers_;
  std::vector<Type> types_;
};

// Each fills in the instruction and returns its action, or returns null if the opcode is none of its own. The
// operands and the type are already there.
Action decode_integer(Opcode& opcode, Instruction& instruction);
Action decode_floating(Opcode& opcode, Instruction& instruction);
Action decode_conversion(Opcode& opcode, Instruction& instruction);
Action decode_comparison(Opcode& opcode, Instruction& instruction);
Action decode_transfer(Opcode& opcode, Instruction& instruction);

/// False if the instruction is unknown.
bool decode(std::string_view opcode, Instruction& instruction);

}  // namespace weibullkit::emulator
