#include "formats/decoder.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

bool is_open(iconv_t converter) { return reinterpret_cast<std::intptr_t>(converter) != -1; }

/// Tries the name as it is written, and then as iconv would spell "latin-2" or "1250".
iconv_t open_converter(const std::string& encoding) {
  const std::string name = fold(encoding);
  // Files called Shift JIS or GB2312 come from Windows, which adds characters and keeps the backslash and
  // tilde.
  if (is_among(name, "shiftjis sjis")) return iconv_open("UTF-8", "CP932");
  if (name == "gb2312") return iconv_open("UTF-8", "GB18030");
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (is_open(converter) || name.empty()) return converter;
  const std::string page = name.starts_with("windows") ? name.substr(7) : name;
  return iconv_open("UTF-8", (std::ranges::all_of(page, is_digit) ? "CP" + page : name).c_str());
}

}  // namespace

Decoder::Decoder(const std::string& encoding, std::size_t unit_bytes)
    : converter_(open_converter(encoding)), unit_bytes_(unit_bytes) {
  if (is_open(converter_)) return;
  fail(
      "the encoding {} is not known. Common ones are cp1250 (Central European), cp1251 (Cyrillic), cp1252 "
      "(Western European), shift-jis, gb18030 and utf-8; 'iconv --list' names the rest",
      excerpt(encoding));
}

Decoder::~Decoder() { iconv_close(converter_); }

std::size_t Decoder::append(std::string_view bytes, std::string& text) {
  // iconv does not write to its input. NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage)
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  std::array<char, 1 << 14> block;
  while (left > 0) {
    char* out = block.data();
    std::size_t room = block.size();
    const int fault = iconv(converter_, &in, &left, &out, &room) == static_cast<std::size_t>(-1) ? errno : 0;
    text.append(block.data(), out);
    if (fault == EINVAL) break;
    if (fault != EILSEQ) continue;
    text += "\uFFFD";
    const std::size_t skipped = std::min(unit_bytes_, left);
    in += skipped;
    left -= skipped;
  }
  return bytes.size() - left;
}

void Decoder::finish(std::string& text) {
  std::array<char, 16> block{};
  char* out = block.data();
  std::size_t room = block.size();
  iconv(converter_, nullptr, nullptr, &out, &room);
  text.append(block.data(), out);
}

}  // namespace weibullkit
