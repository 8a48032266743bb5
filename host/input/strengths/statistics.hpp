// Telling rows of statistics from specimens by their arithmetic, whatever they are called.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string_view>

#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {

/// The statistics of the values so far, to compare the next one with.
class Statistics {
 public:
  struct Match {
    std::string_view name;  ///< "mean"
    double chance = 1;      ///< roughly, that a specimen would match so well
  };

  void add(double value);
  std::optional<Match> match(double value) const;
  /// Several standard deviations beyond them all.
  bool is_far(double value) const;
  bool can_match() const { return count_ >= 2 && least_ < most_; }

 private:
  double count_ = 0, mean_ = 0, squares_ = 0, least_ = 0, most_ = 0, last_ = 0;
  double resolution_ = 0;  ///< the last digit of the most precise value
  bool rising_ = true, falling_ = true;
};

/// The lines among the survey's rows that are sure to be statistics of those above them. Warns of these, and
/// of rows that are named unlike the others.
std::set<std::size_t> find_statistics(const Survey& survey);

}  // namespace weibullkit::strengths
