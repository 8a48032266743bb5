#include "backend/timing.hpp"

#include <chrono>

namespace weibullkit {

double replicates_per_second(engine::Simulator& simulator, const engine::Job& job, double seconds) {
  std::uint64_t done = 0;
  const auto rate_over = [&](double least_seconds) {
    const auto start = std::chrono::steady_clock::now();
    const std::uint64_t before = done;
    std::chrono::duration<double> spent{};
    do {
      const std::uint64_t count = simulator.portion() * engine::block_length(job);
      simulator.add(done, count);
      done += count;
      spent = std::chrono::steady_clock::now() - start;
    } while (spent.count() < least_seconds);
    return static_cast<double>(done - before) / spent.count();
  };
  rate_over(0.25 * seconds);
  return rate_over(0.75 * seconds);
}

}  // namespace weibullkit
