// The folder that --out names.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "report/document.hpp"

namespace weibullkit::cli {

class OutputFolder {
 public:
  /// Makes the folder and tries it, so that a bad one is an InputError before any time is spent.
  explicit OutputFolder(std::filesystem::path path);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  /// Removes the folders that it made, if a failure left them empty.
  ~OutputFolder();

  const std::filesystem::path& path() const { return path_; }

  /// Replaces the files of an earlier run only when all the new ones are on the disk.
  void write(const report::Document& document, const std::string& command,
             const std::string& command_line) const;

 private:
  std::filesystem::path path_;
  std::vector<std::filesystem::path> made_;  // Innermost first.
};

/// A card that an earlier run left in `folder` would pass for this run's, which wrote none.
void warn_of_old_cards(const std::optional<std::filesystem::path>& folder, report::Document& document);

}  // namespace weibullkit::cli
