#include "formats/text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstddef>

namespace weibullkit {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

struct Character {
  utf8proc_int32_t code = -1;  ///< negative for a byte that starts none
  std::size_t bytes = 1;
};

/// `text` is not empty.
Character first_character(std::string_view text) {
  if (is_ascii(text.front())) return {text.front()};
  Character first;
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage)
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  const utf8proc_ssize_t size = utf8proc_iterate(bytes, std::ssize(text), &first.code);
  return size > 0 ? Character{first.code, static_cast<std::size_t>(size)} : Character{};
}

/// Zero-width spaces, direction marks and a stray byte-order mark count too.
bool is_white_space(utf8proc_int32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  const utf8proc_category_t category = utf8proc_category(code);
  return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CF;
}

/// Signs beyond ASCII, such as ° and ✓, are parts of words; its punctuation and dashes are not.
bool parts_words(utf8proc_int32_t code) {
  if (code < 0x80) return !is_digit(static_cast<char>(code)) && (code < 'a' || code > 'z');
  const utf8proc_category_t category = utf8proc_category(code);
  return is_white_space(code) || (category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO);
}

/// Unicode does not take these letters for a plain one with an accent.
utf8proc_int32_t without_stroke(utf8proc_int32_t code) {
  constexpr std::u32string_view marked = U"øłđðıæþ";
  const std::size_t at = marked.find(static_cast<char32_t>(code));
  return at == std::u32string_view::npos ? code : "olddiat"[at];
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (!text.empty()) {
    const Character first = first_character(text);
    if (!is_white_space(first.code)) break;
    text.remove_prefix(first.bytes);
  }
  while (!text.empty()) {
    std::size_t start = text.size() - 1;
    while (start > 0 && continues_character(text[start])) --start;
    const Character last = first_character(text.substr(start));
    if (!is_white_space(last.code) || start + last.bytes != text.size()) break;
    text.remove_suffix(last.bytes);
  }
  return text;
}

std::vector<std::string> words_of(std::string_view text) {
  constexpr auto plain_form = static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT |
                                                             UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK);
  std::vector<std::string> words(1);
  std::array<utf8proc_int32_t, 32> parts{};  // no character falls into more than 18
  while (!text.empty()) {
    const Character next = first_character(text);
    text.remove_prefix(next.bytes);
    parts[0] = next.code >= 'A' && next.code <= 'Z' ? next.code - 'A' + 'a' : next.code;
    const utf8proc_ssize_t count =
        next.code < 0x80
            ? 1
            : utf8proc_decompose_char(next.code, parts.data(), std::ssize(parts), plain_form, nullptr);
    for (std::size_t i = 0; static_cast<utf8proc_ssize_t>(i) < count && i < parts.size(); ++i) {
      if (!parts_words(parts[i])) {
        append_utf8(words.back(), static_cast<char32_t>(without_stroke(parts[i])));
      } else if (!words.back().empty()) {
        words.emplace_back();
      }
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

std::string fold(std::string_view text) {
  std::string folded;
  for (const std::string& word : words_of(text)) folded += word;
  return folded;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::size_t size = std::min(text.size(), longest);
  while (size > 0 && size < text.size() && continues_character(text[size])) --size;
  std::string shown(text.substr(0, size));
  std::ranges::replace_if(
      shown, [](char c) { return is_ascii(c) && (c < ' ' || c == '\x7F'); }, ' ');
  return "'" + shown + (size < text.size() ? "...'" : "'");
}

bool is_among(std::string_view word, std::string_view list) {
  while (!list.empty()) {
    const std::size_t end = std::min(list.find(' '), list.size());
    if (list.substr(0, end) == word) return true;
    list.remove_prefix(std::min(end + 1, list.size()));
  }
  return false;
}

bool has_word(std::string_view text, std::string_view list) {
  return std::ranges::any_of(words_of(text), [&](const std::string& word) { return is_among(word, list); });
}

void LineList::add(std::size_t line) {
  if (++count_ <= listed) first_ += (count_ > 1 ? ", " : "") + std::to_string(line);
}

std::string LineList::text() const {
  const std::string rest = count_ > listed ? " and " + std::to_string(count_ - listed) + " more" : "";
  return (count_ == 1 ? "line " : "lines ") + first_ + rest;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const Character next = first_character(text);
    if (next.code < 0) return false;
    text.remove_prefix(next.bytes);
  }
  return true;
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(),
              bytes.begin() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data()));
}

}  // namespace weibullkit
