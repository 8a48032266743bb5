#include "formats/text.hpp"

#include <algorithm>
#include <array>

namespace weibullkit {
namespace {

// No-break, figure, thin, narrow no-break, zero-width and ideographic spaces, and a stray byte-order mark.
constexpr std::array<std::string_view, 7> wide_spaces = {"\u00A0", "\u2007", "\u2009", "\u202F",
                                                         "\u200B", "\u3000", "\uFEFF"};

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

std::size_t leading_space(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.front())) return is_blank(text.front()) ? 1 : 0;
  const auto* space = std::ranges::find_if(wide_spaces, [&](auto s) { return text.starts_with(s); });
  return space == wide_spaces.end() ? 0 : space->size();
}

std::size_t trailing_space(std::string_view text) {
  if (text.empty()) return 0;
  if (is_ascii(text.back())) return is_blank(text.back()) ? 1 : 0;
  const auto* space = std::ranges::find_if(wide_spaces, [&](auto s) { return text.ends_with(s); });
  return space == wide_spaces.end() ? 0 : space->size();
}

/// The plain letter under U+00C0 to U+00FF, from the second byte of its UTF-8 form.
char without_accent(char second_byte) {
  constexpr std::string_view letters = "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty";
  return letters[static_cast<unsigned char>(second_byte) & 0x3FU];
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (const std::size_t size = leading_space(text)) text.remove_prefix(size);
  while (const std::size_t size = trailing_space(text)) text.remove_suffix(size);
  return text;
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  while (!text.empty()) {
    char c = text.front();
    std::size_t used = 1;
    if (const std::size_t space = leading_space(text)) {
      c = ' ';
      used = space;
    } else if (c == '\xC3' && text.size() > 1) {
      c = without_accent(text[1]);
      used = 2;
    } else if (text.size() > 2 && c == '\xEF' &&
               (text[1] == '\xBC' || (text[1] == '\xBD' && text[2] < '\x9F'))) {
      c = static_cast<char>((text[1] == '\xBC' ? 0x20 : 0x60) + (text[2] & 0x3F));  // a full-width form
      used = 3;
    } else if (text.size() > 1 && (c == '\xCC' || (c == '\xCD' && text[1] < '\xB0'))) {
      text.remove_prefix(2);  // a combining accent, as macOS writes them
      continue;
    }
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    if (is_digit(c) || (c >= 'a' && c <= 'z') || !is_ascii(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
    text.remove_prefix(used);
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

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> more) | (code >> (6 * more)));
  for (unsigned i = more; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
}

}  // namespace weibullkit
