// Small operations on UTF-8 text.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace weibullkit {

/// Without outer white space, no-break and zero-width spaces included.
std::string_view trim(std::string_view text);

/// The runs of letters and digits, in lower case and without accents: "Durée_de Vie" gives duree, de, vie.
std::vector<std::string> words_of(std::string_view text);

/// words_of() run together: the form in which names are compared.
std::string fold(std::string_view text);

/// `text` for a message: in quotes, cut short, and without control characters.
std::string excerpt(std::string_view text);

/// Whether `word` is one of the space-separated words of `list`.
bool is_among(std::string_view word, std::string_view list);

/// Whether one of words_of(`text`) is among `list`.
bool has_word(std::string_view text, std::string_view list);

/// Line numbers for a message, of which the first few are kept.
class LineList {
 public:
  void add(std::size_t line);
  std::size_t count() const { return count_; }
  /// "line 4", or "lines 4, 9, 12, 13, 20 and 31 more".
  std::string text() const;

 private:
  static constexpr std::size_t listed = 5;
  std::size_t count_ = 0;
  std::string first_;
};

bool is_utf8(std::string_view text);
void append_utf8(std::string& text, char32_t code);

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

}  // namespace weibullkit
