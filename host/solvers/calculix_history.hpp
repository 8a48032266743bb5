// What a .dat file says of the loading: its times, and the forces and displacements of sets of nodes.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "solvers/calculix_deck.hpp"

namespace weibullkit {

/// Turns printed times into a time that runs on where the deck resets it.
class RunningTime {
 public:
  /// `deck` may be null. The time is then taken to start again from zero.
  explicit RunningTime(const CalculixDeck* deck) : deck_(deck) {}

  /// Call it once for each time of output, in order.
  double advance(double printed);
  /// Whether the printed time can come twice.
  bool may_repeat() const;
  /// Empty unless the time was reset.
  const std::string& remark() const { return remark_; }

 private:
  std::optional<double> offset_from_deck(double printed, bool fell);

  const CalculixDeck* deck_;
  std::size_t step_ = 0;
  std::optional<double> last_;
  double offset_ = 0;
  std::string remark_;
};

enum class NodalQuantity { force, displacement };

/// One block of *NODE PRINT.
struct NodalValues {
  std::size_t nodes = 0;
  Position sum{};
  Position lowest{};
  Position highest{};

  void add(const Position& values);
};

/// By the quantity and the set, in capitals.
using NodalBlocks = std::map<std::pair<NodalQuantity, std::string>, NodalValues>;

struct NodalHistory {
  std::string source;
  std::vector<double> times;       ///< Of the steps of the fields.
  std::vector<NodalBlocks> steps;  ///< What was printed at each.

  /// At each step, as printed: the total force on the set, or its displacement, which its nodes must share.
  /// The direction is 1, 2 or 3; or 0 for the only one in which there is much.
  std::vector<double> values(NodalQuantity quantity, const std::string& set, int direction) const;
};

std::string in_capitals(std::string name);

}  // namespace weibullkit
