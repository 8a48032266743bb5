#include "backend/rounds.hpp"

#include <algorithm>
#include <numeric>

#include "engine/pace.hpp"

namespace weibullkit {

std::uint64_t run_round(engine::Simulator& simulator, std::uint64_t block_length, std::uint64_t done,
                        std::uint64_t replicates, const Team& team) {
  std::vector<unsigned long long> bounds(team.size() + 1);
  bounds[team.rank() + 1] = simulator.portion();
  team.sum(bounds);
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());

  const std::uint64_t wanted = bounds.back();
  const std::uint64_t granted = std::min(wanted, engine::divide_up(replicates - done, block_length));
  const auto replicate_at = [&](std::uint64_t bound) {
    const double share = static_cast<double>(bound) / static_cast<double>(wanted);
    const auto blocks =
        granted == wanted ? bound : static_cast<std::uint64_t>(share * static_cast<double>(granted));
    return std::min(done + blocks * block_length, replicates);
  };
  const std::uint64_t first = replicate_at(bounds[team.rank()]);
  const std::uint64_t last = replicate_at(bounds[team.rank() + 1]);
  if (last > first) simulator.add(first, last - first);
  return replicate_at(wanted);
}

}  // namespace weibullkit
