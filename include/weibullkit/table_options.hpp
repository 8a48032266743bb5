// How a table is laid out in its file.
#pragma once

#include <cstddef>
#include <string>

namespace weibullkit {

/// Settles what a file leaves ambiguous. Each is found from the file if left empty.
struct TableOptions {
  std::string decimal;    ///< "point" or "comma"
  std::string separator;  ///< "comma", "semicolon", "tab", "bar", "space" or "none"
  std::string sheet;      ///< of a workbook: its name, or its position from 1
  std::string header;     ///< the number of the line that names the columns, or "none"
  /// Messages name an option as a flag (--decimal comma), or else as a key (decimal = "comma").
  bool from_flags = true;
  std::string encoding;  ///< of a text file, as iconv names it: "cp1250", "shift-jis"
  /// The lines of the first and the last row to read, from 1; 0 sets no limit. The header may lie above them.
  std::size_t first_line = 0;
  std::size_t last_line = 0;
};

}  // namespace weibullkit
