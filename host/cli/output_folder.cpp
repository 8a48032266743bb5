#include "cli/output_folder.hpp"

#include <unistd.h>

#include <algorithm>

#include "cli/signals.hpp"
#include "report/render/render.hpp"
#include "support/fail.hpp"
#include "support/files.hpp"

namespace weibullkit::cli {

namespace fs = std::filesystem;

OutputFolder::OutputFolder(fs::path path) : path_(std::move(path)) {
  std::error_code unknown;
  for (fs::path folder = path_; folder.has_relative_path() && !fs::exists(folder, unknown);
       folder = folder.parent_path()) {
    made_.push_back(folder);
  }
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail("cannot make the folder {}: {}. Give --out another one", path_.string(), error.message());
  require_writable(path_);
}

OutputFolder::~OutputFolder() {
  for (const fs::path& folder : made_) rmdir(folder.c_str());
}

void OutputFolder::write(const report::Document& document, const std::string& command,
                         const std::string& command_line) const {
  const OrderlyStop orderly_stop;
  const bool already_stopping = stop_requested();  // A command may answer an interrupt with a partial result.
  report::write_folder(document, path_, command, command_line, [&] {
    if (stop_requested() && !already_stopping) throw Interrupted("interrupted; no file was written");
  });
}

void warn_of_old_cards(const std::optional<fs::path>& folder, report::Document& document) {
  std::error_code unknown;
  if (!folder || std::ranges::count(document.attachments, "material.inp", &report::Attachment::name) > 0)
    return;
  if (!fs::exists(*folder / "material.inp", unknown) && !fs::exists(*folder / "material.comm", unknown))
    return;
  document.warnings.push_back(
      fmt::format("this run wrote no card; the one in {} is from an earlier run", folder->string()));
}

}  // namespace weibullkit::cli
