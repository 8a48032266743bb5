// Sharing replicates among the ranks of a team, a fraction of a second at a time.
#pragma once

#include "engine/simulator.hpp"
#include "support/team.hpp"

namespace weibullkit {

/// Adds this rank's share of the next replicates after `done`, and returns how many the team has then done.
/// Each rank takes what its own simulator asks for, so faster ones take more.
std::uint64_t run_round(engine::Simulator& simulator, std::uint64_t block_length, std::uint64_t done,
                        std::uint64_t replicates, const Team& team);

}  // namespace weibullkit
