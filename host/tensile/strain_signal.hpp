// Finding the part of a record in which the strain was really measured, and carrying it on from the
// crosshead.
#pragma once

#include <vector>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

struct MeasuredPart {
  Curve curve;
  std::vector<std::size_t> rows;  ///< of each point, in the record
  bool ends_early = false;        ///< the extensometer was removed before the greatest force
};

MeasuredPart find_measured_part(const Record& record);

/// The last readings of an extensometer that ends early may be those of the hand that takes it off.
void remove_jolt(const ElasticLine& line, MeasuredPart& part);

/// Appends the rest of the record to `part.curve`, with plastic strain in proportion to the crosshead's
/// plastic travel, at the rate seen just before the extensometer was removed. False if there is no such rate.
bool extend_from_travel(const Record& record, const ElasticLine& line, MeasuredPart& part);

}  // namespace weibullkit::tensile
