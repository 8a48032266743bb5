// Measuring how fast a back end simulates.
#pragma once

#include "engine/simulator.hpp"

namespace weibullkit {

/// Over about that many seconds, the first quarter of which only warms the device up.
double replicates_per_second(engine::Simulator& simulator, const engine::Job& job, double seconds);

}  // namespace weibullkit
