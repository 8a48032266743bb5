#include <algorithm>

#include "report/render/render.hpp"
#include "support/fail.hpp"
#include "support/files.hpp"

namespace weibullkit::report {
namespace {

/// Names may hold users' words, which must not lead out of the folder.
std::filesystem::path inside(const std::filesystem::path& folder, const std::filesystem::path& name) {
  if (name.is_absolute() || std::find(name.begin(), name.end(), "..") != name.end()) {
    fail<Error>("cannot write '{}': that name lies outside {}", name.string(), folder.string());
  }
  std::filesystem::path path = folder / name;
  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  if (error) fail<Error>("cannot make the folder {}: {}", path.parent_path().string(), error.message());
  return path;
}

}  // namespace

void write_folder(const Document& document, const std::filesystem::path& folder, const std::string& command,
                  const std::string& command_line, const std::function<void()>& before_each) {
  FileSet files;
  const auto add = [&](const std::string& name, const std::string& bytes) {
    if (before_each) before_each();
    files.add(inside(folder, name), bytes);
  };
  for (const Table& table : document.tables) {
    if (!table.name.empty()) add(table.name + ".csv", render_csv(table));
  }
  for (const Figure& figure : document.figures) add(figure.name + ".svg", render_svg(figure));
  for (const Attachment& attachment : document.attachments) add(attachment.name, attachment.bytes);
  add("report.html", render_html(document, command_line));
  add("result.json", render_json(document, command));
  files.commit();
}

}  // namespace weibullkit::report
