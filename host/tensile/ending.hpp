// How a test ended, which decides whether its greatest stress is the tensile strength.
#pragma once

#include "tensile/strain_signal.hpp"

namespace weibullkit::tensile {

enum class Release {
  none,      ///< the record ends under load
  unloaded,  ///< the machine took the load off
  broke,
};

struct Ending {
  bool necked = false;  ///< the force passed a maximum while the specimen stretched on
  Release release = Release::none;
  bool like_plateau = false;  ///< from yield to the end, the force neither clearly rose nor fell away
};

/// `peak` is the row of the record that has the specimen's greatest stress.
Ending find_ending(const Record& record, const MeasuredPart& part, const Specimen& specimen,
                   std::size_t peak);

}  // namespace weibullkit::tensile
