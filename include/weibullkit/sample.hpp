// Measured strengths or lives.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace weibullkit {

/// Each of `failed`, `counts`, `groups`, `lower` and `origins` is empty or as long as `values`.
struct Sample {
  std::vector<double> values;
  /// 1 for a failure, 0 for a survivor (a right-censored value). Empty: all failed.
  std::vector<std::uint8_t> failed;
  /// How many specimens share each value. Empty: one each.
  std::vector<std::uint64_t> counts;
  /// Indices into `group_names`. Empty: one group.
  std::vector<std::uint32_t> groups;
  /// In order of first appearance.
  std::vector<std::string> group_names;
  /// For a failure known only to lie in an interval, its lower end (0 for "before"); `values` holds the upper
  /// end. Equal to the value for an exact failure and for a survivor. Empty: no such failure.
  std::vector<double> lower;
  /// Indices into `origin_names`; -1 for a failure of unknown origin and for a survivor. Empty: no origins.
  std::vector<std::int32_t> origins;
  /// The kinds of flaw that compete to break a specimen, in order of first appearance.
  std::vector<std::string> origin_names;
};

}  // namespace weibullkit
