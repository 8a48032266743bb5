// Turning text of any encoding into UTF-8, by iconv.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace weibullkit {

class Decoder {
 public:
  /// An InputError if iconv does not know `encoding`. A byte that is no character is skipped with the rest of
  /// its unit, of `unit_bytes`.
  explicit Decoder(const std::string& encoding, std::size_t unit_bytes = 1);
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder();

  /// Appends `bytes` to `text`, with U+FFFD for what is no character. Returns how many were used: fewer than
  /// all if they end in the middle of a character.
  std::size_t append(std::string_view bytes, std::string& text);
  /// Appends a letter that was held back in case an accent followed.
  void finish(std::string& text);

 private:
  iconv_t converter_;
  std::size_t unit_bytes_;
};

}  // namespace weibullkit
