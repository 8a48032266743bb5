// How a test ended, which decides whether its greatest stress is the tensile strength.
#pragma once

#include "tensile/strain_signal.hpp"

namespace weibullkit::tensile {

enum class Ending {
  necked,    ///< the force passed its maximum while the specimen stretched on
  broke,     ///< at its greatest force
  unloaded,  ///< before a maximum
  stopped,   ///< the record ends before a maximum
};

/// Judges from row `peak` of the record on.
Ending find_ending(const Record& record, const MeasuredPart& part, std::size_t peak);

/// Whether the load was taken off gradually at the end, the specimen springing back.
bool ends_by_unloading(const Record& record, const MeasuredPart& part, std::size_t peak);

}  // namespace weibullkit::tensile
