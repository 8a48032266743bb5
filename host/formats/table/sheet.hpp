// The cells of one sheet of an .xlsx workbook.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/table/xml_archive.hpp"
#include "formats/text.hpp"

namespace weibullkit::tables {

/// Rows times columns, empty cells included.
inline constexpr std::size_t max_sheet_cells = 50'000'000;

enum class NumberStyle : std::uint8_t { plain, date, percent };

/// What all sheets refer to.
struct SharedParts {
  std::vector<std::string> strings;
  std::vector<NumberStyle> styles;
};

struct Sheet {
  enum class Kind : std::uint8_t { number, own_text, shared_text };
  struct Entry {
    std::uint32_t row = 0;    ///< from 1
    std::uint32_t start = 0;  ///< in `text`, or the index of a shared string
    std::uint32_t size = 0;
    std::uint16_t column = 0;
    Kind kind = Kind::number;
  };

  std::vector<Entry> entries;  ///< the filled cells, row by row
  std::string text;
  LineList hidden_rows;
  bool has_numbers = false;
};

SharedParts read_shared_parts(XmlArchive& archive, const std::string& strings_part,
                              const std::string& styles_part);
Sheet read_sheet(XmlArchive& archive, const std::string& part, const SharedParts& shared);

}  // namespace weibullkit::tables
