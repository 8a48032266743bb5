// Checking a record, and bringing it to engineering values that rise.
#pragma once

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

/// +1 if `signal` rises as the stress first does, and -1 if it falls. The stress must be mainly positive.
double direction_of(const std::vector<double>& signal, const std::vector<double>& stress);

bool is_mainly_negative(const std::vector<double>& stress);

/// Sets `specimen.compression`, and adds to its warnings.
Record engineering_record(Record record, const Options& options, Specimen& specimen);

}  // namespace weibullkit::tensile
