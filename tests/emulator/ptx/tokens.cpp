#include "ptx/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "ptx/module.hpp"
#include "support/fail.hpp"

namespace weibullkit::emulator {
namespace {

bool is_in_a_word(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || c == '%' || c == '$';
}

}  // namespace

void Tokens::advance() {
  while (!rest_.empty() && (rest_.front() <= ' ' || rest_.starts_with("//"))) {
    if (rest_.front() == '\n') ++next_line_;
    rest_.remove_prefix(rest_.front() == '/' ? std::min(rest_.find('\n'), rest_.size()) : 1);
  }
  const auto word = static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_in_a_word) - rest_.begin());
  next_ = rest_.substr(0, std::max<std::size_t>(word, 1));
  rest_.remove_prefix(next_.size());
}

std::string_view Tokens::take() {
  const std::string_view token = next_;
  if (token.empty()) refuse("end", "of the text");
  line_ = next_line_;
  advance();
  return token;
}

bool Tokens::take_if(std::string_view token) { return next_ == token && !take().empty(); }

void Tokens::expect(std::string_view token) {
  if (!take_if(token)) refuse("syntax", take());
}

bool Tokens::is_at_number() const { return next_.find_first_of("-0123456789") == 0; }

std::uint64_t Tokens::take_number() {
  const bool negative = take_if("-");
  std::string_view digits = take();
  if (digits.ends_with('U')) digits.remove_suffix(1);
  const bool hexadecimal = digits.starts_with('0') && digits.find_first_of("xXfFdD") == 1;
  std::uint64_t number = 0;
  const auto [end, error] =
      std::from_chars(digits.begin() + (hexadecimal ? 2 : 0), digits.end(), number, hexadecimal ? 16 : 10);
  if (error != std::errc() || end != digits.end()) refuse("number", digits);
  return negative ? 0 - number : number;
}

void Tokens::refuse(std::string_view what, std::string_view token) const {
  fail<UnknownPtx>("line {} of the PTX: unknown {} '{}'", line_, what, token);
}

}  // namespace weibullkit::emulator
