// The field output reports of Abaqus/CAE in their annotated format (.rpt).
#pragma once

#include <string>
#include <vector>

#include "formats/lines.hpp"

namespace weibullkit {

bool is_abaqus_report(Input& input);

/// What is reported at integration points, as tables with the columns of Abaqus's CSV format and tabs between
/// them. There is one for each choice of variables.
std::vector<Input> tables_of_abaqus_report(Input input, const std::string& encoding = "");

}  // namespace weibullkit
