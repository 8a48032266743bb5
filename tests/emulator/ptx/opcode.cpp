#include "ptx/opcode.hpp"

#include <algorithm>

namespace weibullkit::emulator {

std::optional<Type> type_named(std::string_view name) {
  if (name == "pred") return Type{'p', 1};
  if (name == "f32" || name == "f64") return Type{'f', name == "f32" ? 32 : 64};
  for (const int bits : {8, 16, 32, 64}) {
    if (name.find_first_of("bus") == 0 && name.substr(1) == std::to_string(bits)) return Type{name[0], bits};
  }
  return std::nullopt;
}

Opcode::Opcode(std::string_view text) : name_(text.substr(0, text.find('.'))) {
  for (text.remove_prefix(name_.size()); !text.empty();) {
    const std::string_view part = text.substr(1, text.find('.', 1) - 1);
    if (const std::optional<Type> type = type_named(part)) {
      types_.push_back(*type);
    } else {
      modifiers_.push_back(part);
    }
    text.remove_prefix(1 + part.size());
  }
}

bool Opcode::take(std::string_view modifier) { return std::erase(modifiers_, modifier) > 0; }

bool Opcode::take_rounding(Instruction& instruction, std::string_view suffix) {
  constexpr std::array<std::pair<const char*, int>, 4> modes = {
      {{"rn", FE_TONEAREST}, {"rz", FE_TOWARDZERO}, {"rm", FE_DOWNWARD}, {"rp", FE_UPWARD}}};
  for (const auto& [name, mode] : modes) {
    if (!take(std::string(name).append(suffix))) continue;
    instruction.rounding = mode;
    return true;
  }
  return false;
}

bool decode(std::string_view opcode, Instruction& instruction) {
  const Opcode whole(opcode);
  if (whole.types().size() != (whole.name() == "cvt" ? 2U : 1U)) return false;
  instruction.type = whole.types().back();
  for (const auto decoder :
       {decode_transfer, decode_comparison, decode_conversion, decode_floating, decode_integer}) {
    Opcode rest = whole;
    Instruction decoded = instruction;
    decoded.action = decoder(rest, decoded);
    if (decoded.action == nullptr) continue;
    instruction = decoded;
    return rest.is_used_up();
  }
  return false;
}

}  // namespace weibullkit::emulator
