// The specimens of a campaign that are given as a `notched_bar`.
#pragma once

#include "formats/toml.hpp"
#include "input/beremin/test_quantity.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

/// Gives those specimens their fields, and turns their tests into reductions of the diameter. `campaign` must
/// hold one specimen for each of `file`, with its name, temperature and tests, and `columns` where those came
/// from.
void solve_notched_specimens(const Toml& file, const std::vector<std::vector<TestColumn>>& columns,
                             const FieldOptions& options, const SolverRuns& runs, Campaign& campaign);

}  // namespace weibullkit
