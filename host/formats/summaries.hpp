// The words and the figures of rows that sum up others. Neither alone says what a row is.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/whole_table.hpp"

namespace weibullkit {

/// Whether a label names a statistic, as "Mean" and "G1 total" do. A letter such as n or s may be anything.
bool names_statistic(std::string_view cell);

class Statistics {
 public:
  void add(double value);
  /// Nothing unless `value` is their mean, sum, count, scatter or the like, to within its rounding. Otherwise
  /// the rough chance that one more specimen would match so well.
  std::optional<double> match(double value) const;
  /// By how many standard deviations `value` lies outside their range; 0 within it.
  double distance(double value) const;
  bool breaks_order(double value) const {
    return count_ >= 7 && ((rising_ && value < last_) || (falling_ && value > last_));
  }

 private:
  double count_ = 0, mean_ = 0, squares_ = 0, least_ = 0, most_ = 0, last_ = 0;
  double resolution_ = 0;  ///< the last digit of the most precise value
  bool rising_ = true, falling_ = true;
  std::vector<double> sorted_;  ///< the first ones
};

struct Comparison {
  std::optional<double>
      chance;           ///< as Statistics::match gives it, for the whole row; 0 for a formula that sums up
  bool is_far = false;  ///< from all the values above
  bool breaks_order = false;  ///< of values that were sorted
  bool is_empty = true;       ///< the row has no figure
};

/// The statistics of some columns: over all rows so far, over the last block, and over each group.
class Summaries {
 public:
  /// Each label under one of `groupings` names a group.
  Summaries(const WholeTable& table, std::vector<std::size_t> figures, std::vector<std::size_t> groupings)
      : table_(table),
        figures_(std::move(figures)),
        groupings_(std::move(groupings)),
        all_(figures_.size()) {}

  void add(std::size_t row, bool starts_block);
  /// With all of them, but only with the groups that the row names or follows.
  Comparison compare(std::size_t row) const;

 private:
  using Scope = std::vector<Statistics>;  // one for each column of figures

  void compare(std::size_t row, const Scope& scope, Comparison& best) const;

  const WholeTable& table_;
  std::vector<std::size_t> figures_, groupings_;
  Scope all_;
  Scope block_, unbounded_;  // Each is empty while it would equal `all_`.
  std::map<std::pair<std::size_t, std::string_view>, Scope> groups_;
  std::size_t last_row_ = 0;
};

}  // namespace weibullkit
