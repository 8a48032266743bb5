#include "support/threads.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "support/fail.hpp"
#include "support/processors.hpp"

namespace weibullkit {

int resolve_threads(int requested) {
  if (requested < 0 || requested > max_threads) {
    fail("threads must be from 1 to {}, or 0 for all processors; got {}", max_threads, requested);
  }
  return requested > 0 ? requested : std::min(default_threads(), max_threads);
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t, int)>& task) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr first_error;
  const auto work = [&](int worker) {
    try {
      for (std::size_t index = next++; index < count && !failed; index = next++) task(index, worker);
    } catch (...) {
      if (!failed.exchange(true)) first_error = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> pool;
    for (int worker = 1; worker < threads && static_cast<std::size_t>(worker) < count; ++worker) {
      try {
        pool.emplace_back(work, worker);
      } catch (const std::system_error&) {
        break;  // The system has no more threads to give; those we have take all the tasks.
      }
    }
    work(0);
  }
  if (first_error) std::rethrow_exception(first_error);
}

}  // namespace weibullkit
