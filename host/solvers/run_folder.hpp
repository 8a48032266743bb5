// A temporary folder for one run of a solver.
#pragma once

#include <filesystem>
#include <string_view>

namespace weibullkit {

/// Removed with all it holds, unless it is kept.
class RunFolder {
 public:
  explicit RunFolder(const std::filesystem::path& parent);
  RunFolder(const RunFolder&) = delete;
  RunFolder& operator=(const RunFolder&) = delete;
  ~RunFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path log() const { return path_ / "solver.log"; }
  void keep() { kept_ = true; }

  void write(const std::filesystem::path& name, std::string_view text) const;

 private:
  std::filesystem::path path_;
  bool kept_ = false;
};

}  // namespace weibullkit
