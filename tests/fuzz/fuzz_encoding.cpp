// The first byte picks the code page. Whatever follows, the lines must come out as UTF-8.
#include <array>

#include "formats/lines.hpp"
#include "formats/text.hpp"
#include "fuzz.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  constexpr std::array encodings = {"",     "cp1250", "cp1251",      "cp1258", "shift-jis", "gb18030",
                                    "big5", "euc-kr", "iso-2022-jp", "utf-8",  "utf-16le"};
  if (bytes.empty()) return;
  const std::string encoding = encodings[static_cast<unsigned char>(bytes.front()) % encodings.size()];
  LineReader lines(Input(bytes.substr(1), "fuzz"), encoding);
  for (std::string_view line; lines.next(line);)
    require(is_utf8(line) && is_utf8(trim(line)) && is_utf8(fold(line)));
  read_as_table(bytes.substr(1), encoding);
}
