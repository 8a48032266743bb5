#include "report/render/safe_text.hpp"

#include <utf8proc.h>

namespace weibullkit::report {
namespace {

struct Character {
  std::string_view bytes;
  utf8proc_int32_t code = -1;  // Negative for a byte that is not UTF-8.
};

Character take_character(std::string_view& text) {
  Character character;
  const utf8proc_ssize_t size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                                 static_cast<utf8proc_ssize_t>(text.size()), &character.code);
  if (size < 1) character.code = -1;
  character.bytes = text.substr(0, size < 1 ? 1 : static_cast<std::size_t>(size));
  text.remove_prefix(character.bytes.size());
  return character;
}

bool breaks_line(utf8proc_int32_t code) {
  return (code >= '\t' && code <= '\r') || code == 0x2028 || code == 0x2029;
}

bool is_unsafe(utf8proc_int32_t code) {
  const bool turns_direction = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
  return code < 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC || turns_direction || barred_from_xml;
}

std::size_t width_of(const Character& character) {
  return character.code < 0 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(character.code));
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const Character character = take_character(text);
    safe += breaks_line(character.code) ? " " : is_unsafe(character.code) ? "\uFFFD" : character.bytes;
  }
  return safe;
}

std::string printable_lines(std::string_view text) {
  std::string safe;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    safe += printable(text.substr(0, end)) + '\n';
    text.remove_prefix(end + 1);
  }
  return safe + printable(text);
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += width_of(take_character(text));
  return width;
}

std::string wrapped(std::string_view text, std::size_t columns) {
  const std::string indent(std::min(text.find_first_not_of(' '), text.size()), ' ');
  text.remove_prefix(indent.size());
  const auto fits = [&](std::size_t end) {
    return indent.size() + display_width(text.substr(0, end)) <= columns;
  };
  std::string lines = indent;
  while (!fits(text.size())) {
    std::size_t end = text.find(' ');
    if (end == std::string_view::npos) break;
    for (std::size_t next = end; next != std::string_view::npos && fits(next);
         next = text.find(' ', next + 1))
      end = next;
    lines.append(text.substr(0, end)).append('\n' + indent);
    text.remove_prefix(end + 1);
  }
  return lines.append(text) + '\n';
}

std::string shortened(std::string_view text, std::size_t columns) {
  std::string safe = printable(text);
  const std::size_t width = display_width(safe);
  if (width <= columns) return safe;
  // Both ends stay, since names that belong together often differ only at one of them.
  const std::size_t kept = (columns - 1) / 2;
  std::string head;
  std::string tail;
  std::size_t column = 0;
  for (std::string_view rest = safe; !rest.empty();) {
    const Character character = take_character(rest);
    if (column >= width - kept) tail += character.bytes;
    column += width_of(character);
    if (column <= kept) head += character.bytes;
  }
  return head + "…" + tail;
}

std::string escaped_markup(std::string_view text) {
  std::string markup;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        markup += "&amp;";
        break;
      case '<':
        markup += "&lt;";
        break;
      case '>':
        markup += "&gt;";
        break;
      case '"':
        markup += "&quot;";
        break;
      default:
        markup += c;
    }
  }
  return markup;
}

}  // namespace weibullkit::report
