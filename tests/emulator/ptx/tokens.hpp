// PTX as a stream of words and marks.
#pragma once

#include <cstdint>
#include <string_view>

namespace weibullkit::emulator {

class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  /// Empty at the end.
  std::string_view peek() const { return next_; }
  std::string_view take();
  bool take_if(std::string_view token);
  void expect(std::string_view token);
  /// An integer with its sign, or the bits of a floating-point literal such as 0f3F800000.
  std::uint64_t take_number();
  bool is_at_number() const;
  int line() const { return line_; }

  /// Throws an UnknownPtx with the line.
  [[noreturn]] void refuse(std::string_view what, std::string_view token) const;

 private:
  void advance();

  std::string_view rest_;
  std::string_view next_;
  int next_line_ = 1;
  int line_ = 1;  // Of the last token taken.
};

}  // namespace weibullkit::emulator
