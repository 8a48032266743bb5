// A user's sample, checked, split into groups and turned into logarithms.
#pragma once

#include "engine/design.hpp"
#include "weibull/estimate.hpp"
#include "weibullkit/fit.hpp"

namespace weibullkit {

struct PreparedSample {
  /// x = ln(value/reference). A group's largest value is its reference, which keeps the digits of a small
  /// scatter.
  std::vector<LogGroup> groups;
  std::vector<double> references;
  /// If sorted, each group's specimens, in the order of its observations; their probabilities are not set.
  std::vector<std::vector<SpecimenFit>> tables;
};

/// An InputError that names the first bad entry.
void validate(const Sample& sample);

/// The observations are the upper ends of any intervals. With `absolute`, every reference is 1.
PreparedSample prepare_sample(const Sample& sample, bool sorted, bool absolute);

/// Gives each row of a sorted table the plotting position of its middle rank; NaN for survivors.
void set_plotting_positions(std::vector<SpecimenFit>& table, core::Position position);

double log_ratio(double value, double reference);

/// Where a sorted group's survivors lie. Each kind includes those before it.
enum class Censoring {
  at_last_failure,  // None at all, or a test stopped at a failure: the simulation's case.
  above_failures,   // A test stopped at a set load.
  anywhere,
};

Censoring censoring_of(std::span<const LogGroup> sorted);
std::vector<GroupDesign> group_designs(std::span<const LogGroup> groups);

}  // namespace weibullkit
