// Simulated experiments on which `devices --check` compares the back ends.
#pragma once

#include <vector>

#include "engine/job.hpp"

namespace weibullkit {

/// Between them they take every path of the law model.
std::vector<engine::Job> law_checking_jobs();

}  // namespace weibullkit
