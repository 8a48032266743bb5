// The whole search for a minimum: the chosen method, then other starts in case that minimum is a local one.
#pragma once

#include "identify/objective.hpp"

namespace weibullkit {

struct SearchOutcome {
  /// The problem, with the parameters' typical sizes taken from the answer where the starts were far off.
  LeastSquaresProblem problem;
  LeastSquaresFit fit;
  std::vector<SearchPoint> rivals;  ///< Where the other starts ended: x and cost only.
  std::optional<double>
      abandoned_cost;  ///< Of the first minimum, if another start found a clearly lower one.
};

SearchOutcome search(const Objective& objective);

/// Whether the search was ended by a limit, or by a tolerance looser than its default.
bool stopped_early(const LeastSquaresFit& fit, const StoppingRules& rules);
/// Whether the tolerance that `reason` names is wide enough to end a search short of the minimum.
bool is_loose_rule(const std::string& reason, const StoppingRules& rules);

/// "min", "max" or "".
const char* active_bound(const ModelParameter& parameter, double value);

}  // namespace weibullkit
