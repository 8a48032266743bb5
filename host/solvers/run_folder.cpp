#include "solvers/run_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <string>
#include <system_error>

#include "support/fail.hpp"

namespace weibullkit {

RunFolder::RunFolder(const std::filesystem::path& parent) {
  std::error_code ignored;  // mkdtemp will say what is wrong.
  std::filesystem::create_directories(parent, ignored);
  std::string pattern = std::filesystem::absolute(parent) / "weibullkit-run-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    fail<Error>("cannot make a folder for the solver in {}: {}. Set TMPDIR, or `folder` under [solver]",
                parent.string(), std::generic_category().message(errno));
  }
  path_ = pattern;
}

RunFolder::~RunFolder() {
  std::error_code ignored;
  if (!kept_) std::filesystem::remove_all(path_, ignored);
}

void RunFolder::write(const std::filesystem::path& name, std::string_view text) const {
  std::ofstream file(path_ / name, std::ios::binary);
  file << text;
  file.close();
  if (!file) fail<Error>("cannot write {}; is the disk full?", (path_ / name).string());
}

}  // namespace weibullkit
