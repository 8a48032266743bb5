// Floating-point arithmetic, comparisons and conversions.
#include <limits>

#include "ptx/lanes.hpp"

namespace weibullkit::emulator {
namespace {

/// The approximate double-precision instructions read and write only the upper word, and so have 20 bits.
double upper_word(double x) { return std::bit_cast<double>(std::bit_cast<Bits>(x) >> 32 << 32); }

template <class Real>
Real least_of(Real a, Real b) {
  return a == b && std::signbit(a) ? a : std::fmin(b, a);
}

/// In single precision these give the rounded result, which is within the error that NVIDIA allows them.
template <class Real>
Action decode_approximation(std::string_view name, bool flushes) {
  if constexpr (sizeof(Real) == sizeof(double)) {
    if (name == "rcp" && flushes) return lanewise<Real>([](Real a) { return upper_word(1 / upper_word(a)); });
    if (name == "rsqrt" && flushes)
      return lanewise<Real>([](Real a) { return upper_word(1 / std::sqrt(upper_word(a))); });
  } else {
    if (name == "rcp") return lanewise<Real>([](Real a) { return 1 / a; });
    if (name == "sqrt") return lanewise<Real>([](Real a) { return std::sqrt(a); });
    if (name == "ex2") return lanewise<Real>([](Real a) { return std::exp2(a); });
    if (name == "lg2") return lanewise<Real>([](Real a) { return std::log2(a); });
    if (name == "sin") return lanewise<Real>([](Real a) { return std::sin(a); });
    if (name == "cos") return lanewise<Real>([](Real a) { return std::cos(a); });
    if (name == "div") {
      return lanewise<Real, Real>([](Real a, Real b) { return a * (std::abs(b) > 0x1p126F ? 0 : 1 / b); });
    }
  }
  return name == "rsqrt" ? lanewise<Real>([](Real a) { return 1 / std::sqrt(a); }) : nullptr;
}

template <class Real>
Action decode_real(Opcode& opcode, Instruction& instruction) {
  const std::string_view name = opcode.name();
  instruction.flushes = opcode.take("ftz");
  instruction.saturates = opcode.take("sat");
  if (opcode.take("approx")) {
    instruction.counted_as = Class::fast_division;
    return decode_approximation<Real>(name, instruction.flushes);
  }
  if (!opcode.take("full")) opcode.take_rounding(instruction);
  instruction.counted_as = Class::ieee_division;
  if (name == "div") return lanewise<Real, Real>([](Real a, Real b) { return a / b; });
  if (name == "rcp") return lanewise<Real>([](Real a) { return 1 / a; });
  if (name == "sqrt") return lanewise<Real>([](Real a) { return std::sqrt(a); });
  instruction.counted_as = sizeof(Real) == sizeof(double) ? Class::f64 : Class::f32;
  if (name == "add") return lanewise<Real, Real>([](Real a, Real b) { return a + b; });
  if (name == "sub") return lanewise<Real, Real>([](Real a, Real b) { return a - b; });
  if (name == "mul") return lanewise<Real, Real>([](Real a, Real b) { return a * b; });
  if (name == "fma")
    return lanewise<Real, Real, Real>([](Real a, Real b, Real c) { return std::fma(a, b, c); });
  if (name == "neg") return lanewise<Real>([](Real a) { return -a; });
  if (name == "abs") return lanewise<Real>([](Real a) { return std::abs(a); });
  if (name == "min") return lanewise<Real, Real>([](Real a, Real b) { return least_of(a, b); });
  if (name == "max") return lanewise<Real, Real>([](Real a, Real b) { return -least_of(-a, -b); });
  if (name == "copysign") return lanewise<Real, Real>([](Real a, Real b) { return std::copysign(b, a); });
  return nullptr;
}

/// A comparison is the set of orders for which it holds.
enum Order : unsigned { less = 1, equal = 2, greater = 4, unordered = 8 };

template <class T>
Action comparing() {
  return lanewise<T, T>([](T a, T b, const Instruction& instruction) {
    const Order order = a < b ? less : a > b ? greater : a == b ? equal : unordered;
    return (instruction.variant & order) != 0;
  });
}

/// Holds every value of every type exactly, so a conversion rounds once.
using AnyNumber = long double;
static_assert(std::numeric_limits<AnyNumber>::digits >= 64);

AnyNumber number_in(Bits bits, const Instruction& instruction) {
  if (instruction.type.kind != 'f') return static_cast<AnyNumber>(value_of(bits, instruction.type));
  return instruction.type.bits == 32 ? operand_as<float>(bits, instruction)
                                     : operand_as<double>(bits, instruction);
}

Bits converted_number(AnyNumber number, const Instruction& instruction) {
  const Type type = instruction.result_type;
  if (instruction.variant == 1) number = std::rint(number);
  if (type.kind == 'f') {
    return type.bits == 32 ? result_bits(static_cast<float>(number), instruction)
                           : result_bits(static_cast<double>(number), instruction);
  }
  // NaN becomes 0 only where both types are narrow, and otherwise the integer whose top bit is set.
  const bool wide = type.bits == 64 || instruction.type.bits == 64;
  if (std::isnan(number)) return wide ? static_cast<Bits>(value_of(Bits{1} << (type.bits - 1), type)) : 0;
  const AnyNumber end = std::ldexp(AnyNumber{1}, type.kind == 's' ? type.bits - 1 : type.bits);
  return static_cast<Bits>(static_cast<Exact>(std::clamp(number, type.kind == 's' ? -end : 0, end - 1)));
}

}  // namespace

Action decode_floating(Opcode& opcode, Instruction& instruction) {
  if (instruction.type.kind != 'f') return nullptr;
  return instruction.type.bits == 32 ? decode_real<float>(opcode, instruction)
                                     : decode_real<double>(opcode, instruction);
}

Action decode_comparison(Opcode& opcode, Instruction& instruction) {
  if (opcode.name() != "setp") return nullptr;
  constexpr std::array<std::pair<const char*, unsigned>, 8> comparisons = {{{"lt", less},
                                                                            {"le", less | equal},
                                                                            {"eq", equal},
                                                                            {"ne", less | greater},
                                                                            {"ge", greater | equal},
                                                                            {"gt", greater},
                                                                            {"num", less | equal | greater},
                                                                            {"nan", unordered}}};
  for (const auto& [name, orders] : comparisons) {
    if (opcode.take(name)) instruction.variant = orders;
    if (opcode.take(std::string(name) + "u")) instruction.variant = orders | unordered;
  }
  if (instruction.variant == 0) return nullptr;
  if (instruction.type.kind != 'f') return comparing<Exact>();
  instruction.flushes = opcode.take("ftz");
  instruction.counted_as = instruction.type.bits == 32 ? Class::f32 : Class::f64;
  return instruction.type.bits == 32 ? comparing<float>() : comparing<double>();
}

Action decode_conversion(Opcode& opcode, Instruction& instruction) {
  if (opcode.name() != "cvt") return nullptr;
  instruction.result_type = opcode.types().front();
  instruction.saturates = opcode.take("sat");
  if (instruction.type.kind != 'f' && instruction.result_type.kind != 'f' && !instruction.saturates) {
    return lanewise<Exact>(
        [](Exact a, const Instruction& i) { return value_of(static_cast<Bits>(a), i.result_type); });
  }
  instruction.counted_as = Class::conversion;
  instruction.flushes = opcode.take("ftz");
  instruction.variant = opcode.take_rounding(instruction, "i") ? 1 : 0;  // To a whole number.
  opcode.take_rounding(instruction);
  return lanewise<Bits>([](Bits a, const Instruction& i) { return converted_number(number_in(a, i), i); });
}

}  // namespace weibullkit::emulator
