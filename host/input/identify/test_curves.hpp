// The curves of a problem file that come straight from a testing machine.
#pragma once

#include "formats/toml.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit {

/// A notched bar's force against the reduction of its diameter, or against the diameter itself.
/// `shared_bar` is the file's [notched_bar], for a curve that has none of its own.
MeasuredCurve read_notched_force(const Toml& entry, const Toml* shared_bar,
                                 std::vector<std::string>& warnings);

/// The export of a tensile test, as true stress against true strain from yielding to necking.
MeasuredCurve read_tensile_curve(const Toml& entry, std::vector<std::string>& warnings);

}  // namespace weibullkit
