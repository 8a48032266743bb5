// Fields from the .dat file of CalculiX: the blocks that *EL PRINT writes for S, PEEQ, EVOL and E.
#pragma once

#include <string>

#include "formats/lines.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// The load is the time, and an element's volume is shared equally among its points. `region` names the one
/// printed element set to read; if it is empty, all are read, and each point once.
Fields read_calculix(Input input, const FieldOptions& options = {}, const std::string& region = {});

}  // namespace weibullkit
