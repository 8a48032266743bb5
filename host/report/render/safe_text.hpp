// Keeping users' text as text, wherever it is written.
#pragma once

#include <string>
#include <string_view>

namespace weibullkit::report {

/// Valid UTF-8 on one line that cannot steer a terminal: white space becomes a space, and stray bytes,
/// control characters and overrides of the writing direction become U+FFFD.
std::string printable(std::string_view text);

/// printable() for each line of a message.
std::string printable_lines(std::string_view text);

/// The terminal columns that printable text takes.
std::size_t display_width(std::string_view text);

/// Printable text broken between words into lines of at most `columns`, each ending in a newline and
/// indented like the first.
std::string wrapped(std::string_view text, std::size_t columns);

/// printable(), with an ellipsis for its middle if it would be wider than `columns`.
std::string shortened(std::string_view text, std::size_t columns);

/// printable(), for the content or a quoted attribute of HTML or SVG.
std::string escaped_markup(std::string_view text);

}  // namespace weibullkit::report
