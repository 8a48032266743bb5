// One run of CalculiX on a deck, unless the results of that very deck are in the cache.
#pragma once

#include <cstddef>
#include <filesystem>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "formats/lines.hpp"
#include "solvers/run_folder.hpp"

namespace weibullkit {

/// $WEIBULLKIT_CACHE, or weibullkit in the user's cache folder. Empty if there is neither.
std::filesystem::path default_solver_cache();

/// Lets another thread see how far a run has come.
class CalculixWatch {
 public:
  void follow(std::filesystem::path folder);
  /// The share of the step's time that has been solved.
  double done();
  void finish();

 private:
  std::mutex mutex_;
  std::filesystem::path folder_;
  double done_ = 0;
};

class CalculixRun {
 public:
  /// Returns when the run has ended, well or not. An Error if CalculiX is not installed. An empty `cache`
  /// keeps nothing.
  CalculixRun(const std::string& deck, const std::filesystem::path& cache, const std::stop_token& stop,
              CalculixWatch* watch = nullptr);

  /// The .dat file, from memory: it is none of the user's inputs, which MPI ranks compare.
  Input results() const { return {results_, "bar.dat"}; }
  bool was_cached() const { return !folder_; }
  /// What CalculiX complained of, or nothing.
  const std::string& fault() const { return fault_; }

  /// Once the results are known to be whole. False if the cache cannot be written.
  bool store() const;
  /// Keeps the deck and the log, and throws a ModelFailure that says where they are.
  [[noreturn]] void give_up(std::string_view cause);

 private:
  std::optional<RunFolder> folder_;
  std::filesystem::path entry_;  // in the cache, without an extension
  std::string results_;
  std::string fault_;
};

}  // namespace weibullkit
