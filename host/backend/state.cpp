#include "backend/state.hpp"

#include "support/fail.hpp"

namespace weibullkit {

void append_number(std::string& bytes, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7) bytes.push_back(static_cast<char>(number | 0x80));
  bytes.push_back(static_cast<char>(number));
}

std::uint64_t take_number(std::string_view& bytes) {
  std::uint64_t number = 0;
  for (int shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
    const auto byte = static_cast<unsigned char>(bytes.front());
    bytes.remove_prefix(1);
    number |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) return number;
  }
  fail("a number in it is cut short");
}

std::string pack_tally(const engine::Tally& tally) {
  std::string bytes;
  std::size_t next = 0;
  for (std::size_t i = 0; i < tally.size(); ++i) {
    if (tally[i] == 0) continue;
    append_number(bytes, i - next);
    append_number(bytes, (tally[i] << 1) ^ (0 - (tally[i] >> 63)));
    next = i + 1;
  }
  return bytes;
}

engine::Tally unpack_tally(std::string_view bytes, std::size_t words) {
  engine::Tally tally(words);
  for (std::size_t next = 0; !bytes.empty(); ++next) {
    const std::uint64_t zeros = take_number(bytes);
    if (zeros >= words - next) fail("it holds more sums than this study has");
    next += zeros;
    const std::uint64_t folded = take_number(bytes);
    tally[next] = (folded >> 1) ^ (0 - (folded & 1));
  }
  return tally;
}

}  // namespace weibullkit
