// When each specimen of an experiment was, or would have been, inspected and stopped.
//
// A table does not say when a specimen that failed would have been stopped. So the stops are spread over the
// specimens as the Kaplan–Meier estimate of their law says, with failures as its censored values.
#pragma once

#include <vector>

#include "weibull/laws/law_sample.hpp"

namespace weibullkit {

struct Inspection {
  double log_x = 0;
  bool watched = false;  // A failure since the inspection before it is seen at its exact value.
};

/// `count` specimens with the same inspections, of which the last ends the test.
struct InspectionSchedule {
  std::vector<Inspection> inspections;
  int count = 0;
};

/// For the entries of one group.
std::vector<InspectionSchedule> schedules_of(std::span<const LawEntry> entries);

}  // namespace weibullkit
