// Fields from the .dat file of CalculiX: the blocks that *EL PRINT writes for S, PEEQ, EVOL and E.
#pragma once

#include <string>
#include <vector>

#include "formats/lines.hpp"
#include "solvers/calculix_deck.hpp"
#include "solvers/calculix_history.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

struct CalculixOptions {
  FieldOptions fields;
  /// The one printed element set to read. If it is empty, all are read, and each point once.
  std::string region;
  /// Gives each point its Gauss weight's share of the element. Without it the shares are equal.
  const CalculixDeck* deck = nullptr;
  bool nodal = false;  ///< Also read the blocks that *NODE PRINT writes for RF and U.
};

struct CalculixResults {
  Fields fields;  ///< The load is the total time.
  NodalHistory nodal;
  std::string time_remark;  ///< Says so, if the time was reset.
  std::size_t elements = 0;
  std::size_t shared_equally = 0;  ///< The elements of several points that got no Gauss weights.
  std::size_t unlike_deck = 0;     ///< The elements that the deck does not describe.
  std::string difference;          ///< Why, for the first of those.

  std::vector<double> history(NodalQuantity quantity, const std::string& set, int direction) const {
    return nodal.values(quantity, set, direction);
  }
};

CalculixResults read_calculix(Input input, const CalculixOptions& options);

}  // namespace weibullkit
