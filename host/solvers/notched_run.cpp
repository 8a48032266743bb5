#include "solvers/notched_run.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "formats/text.hpp"
#include "solvers/child_process.hpp"
#include "support/fail.hpp"
#include "support/files.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit {
namespace {

namespace fs = std::filesystem;

constexpr double calculix_time_limit = 24 * 3600;

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing here sets variables
  return value == nullptr ? "" : value;
}

/// Empty if it cannot be read.
std::string bytes_of_file(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

/// FNV-1a. It only names an entry and shows damage: the decks themselves are compared in full.
std::string content_name(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

fs::path with_suffix(fs::path entry, const char* extension) { return entry += extension; }

/// Empty unless the entry is that of `deck`, and undamaged.
std::string cached_results(const fs::path& entry, const std::string& deck) {
  if (bytes_of_file(with_suffix(entry, ".inp")) != deck) return {};
  std::string results = bytes_of_file(with_suffix(entry, ".dat"));
  if (bytes_of_file(with_suffix(entry, ".sum")) != content_name(results)) results.clear();
  return results;
}

/// CalculiX does not always exit with a failure after an error.
std::string first_error_in(const fs::path& log) {
  std::ifstream lines(log);
  for (std::string line; std::getline(lines, line);) {
    if (line.find("*ERROR") != std::string::npos) return std::string(trim(line));
  }
  return {};
}

std::string run_calculix_in(const RunFolder& folder, const std::stop_token& stop) {
  std::string program = environment_value("WEIBULLKIT_CCX");
  if (program.empty()) program = "ccx";
  if (program.find('/') != std::string::npos) program = fs::absolute(program);
  std::string fault;
  try {
    fault = run_child({{program, "bar"}, folder.path(), folder.log(), calculix_time_limit}, stop);
  } catch (const InputError&) {
    fail<Error>(
        "a notched bar needs CalculiX, but its program '{}' cannot be run. Install it (on Debian: apt-get "
        "install calculix-ccx), or name the program in the environment variable WEIBULLKIT_CCX",
        program);
  }
  const std::string error = first_error_in(folder.log());
  if (!error.empty()) return fmt::format("CalculiX stopped with '{}'", error);
  return fault.empty() ? fault : "CalculiX " + fault;
}

}  // namespace

fs::path default_solver_cache() {
  if (std::string own = environment_value("WEIBULLKIT_CACHE"); !own.empty()) return own;
  if (const fs::path all = environment_value("XDG_CACHE_HOME"); all.is_absolute()) return all / "weibullkit";
  const fs::path home = environment_value("HOME");
  return home.empty() ? home : home / ".cache" / "weibullkit";
}

void CalculixWatch::follow(fs::path folder) {
  const std::scoped_lock lock(mutex_);
  folder_ = std::move(folder);
}

double CalculixWatch::done() {
  const std::scoped_lock lock(mutex_);
  if (folder_.empty()) return done_;
  std::ifstream increments(folder_ / "bar.sta");
  for (std::string line; std::getline(increments, line);) {
    std::istringstream row(line);
    std::string count;  // of the step, the increment, the attempt and the iterations
    double time = 0;
    if (row >> count >> count >> count >> count >> time) done_ = std::clamp(time, done_, 1.0);
  }
  return done_;
}

void CalculixWatch::finish() {
  const std::scoped_lock lock(mutex_);
  folder_.clear();
  done_ = 1;
}

CalculixRun::CalculixRun(const std::string& deck, const fs::path& cache, const std::stop_token& stop,
                         CalculixWatch* watch) {
  if (!cache.empty()) {
    entry_ = cache / content_name(deck);
    results_ = cached_results(entry_, deck);
    if (!results_.empty()) return;
  }
  const RunFolder& folder = folder_.emplace(fs::temp_directory_path());
  folder.write("bar.inp", deck);
  if (watch != nullptr) watch->follow(folder.path());
  fault_ = run_calculix_in(folder, stop);
  results_ = bytes_of_file(folder.path() / "bar.dat");
}

bool CalculixRun::store() const {
  if (entry_.empty() || !folder_ || !fault_.empty()) return true;
  try {
    std::error_code ignored;  // Writing fails in its turn.
    fs::create_directories(entry_.parent_path(), ignored);
    FileSet files;
    files.add(with_suffix(entry_, ".dat"), results_);
    files.add(with_suffix(entry_, ".sum"), content_name(results_));
    files.add(with_suffix(entry_, ".inp"), bytes_of_file(folder_->path() / "bar.inp"));
    files.commit();
    return true;
  } catch (const Error&) {
    return false;
  }
}

void CalculixRun::give_up(std::string_view cause) {
  if (!folder_) fail<ModelFailure>("{}. The deck is {}.inp", cause, entry_.string());
  folder_->keep();
  fail<ModelFailure>("{}. Its log is {}, beside the deck", cause, folder_->log().string());
}

}  // namespace weibullkit
