// The material of a notched bar: a card, a result of `tensile` or `identify`, or a testing machine's export.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/lines.hpp"
#include "input/beremin/export_keys.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

/// As read_flow_curve, with all that may have to be said of an export.
FlowCurve read_material(const std::filesystem::path& path, const FlowCurveOptions& options,
                        ExportOptions export_options);

/// *ELASTIC and *PLASTIC, alone or within a deck of CalculiX or Abaqus.
FlowCurve read_plastic_card(Input input, const FlowCurveOptions& options);
/// One DEFI_FONCTION of total strain and stress, and E and NU, as `tensile` writes them for Code_Aster.
FlowCurve read_aster_card(Input input);
/// The result.json of `tensile` or `identify`.
FlowCurve read_material_result(Input input);

inline bool is_shifted(const FlowCurveOptions& options) {
  return options.yield_stress || options.proof_stress;
}

}  // namespace weibullkit
