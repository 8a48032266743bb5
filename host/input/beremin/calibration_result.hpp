// The parameters in the result.json of a calibration.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "weibullkit/calibrate.hpp"

namespace weibullkit {

/// An InputError if the calibration did not converge, or defined the Weibull stress otherwise than `campaign`
/// does: its scale would then mean something else.
BereminParameters read_calibration_result(const std::filesystem::path& path, const Campaign& campaign);

}  // namespace weibullkit
