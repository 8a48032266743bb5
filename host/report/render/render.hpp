// The forms in which a Document is written.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "report/document.hpp"

namespace weibullkit::report {

/// The version of the JSON's layout. It rises only when a field is removed or changes its meaning.
inline constexpr int json_format_version = 1;

struct TextOptions {
  std::size_t width = 100;  ///< Sentences wrap at this column.
  bool details = false;
};

/// The answer and the tables. Warnings are left to the caller, since they go to standard error.
std::string render_text(const Document& document, const TextOptions& options = {});

std::string render_json(const Document& document, const std::string& command);

std::string render_csv(const Table& table);

std::string render_svg(const Figure& figure);

/// One page that needs no other file. `command_line` is shown as the way to repeat the run.
std::string render_html(const Document& document, const std::string& command_line);

/// The figures alone, as a fragment for a notebook.
std::string render_figures_html(const Document& document);

/// Writes the tables, figures, attachments, report.html and result.json into a folder, all or none of them.
/// `before_each` may throw to stop it.
void write_folder(const Document& document, const std::filesystem::path& folder, const std::string& command,
                  const std::string& command_line, const std::function<void()>& before_each = {});

}  // namespace weibullkit::report
