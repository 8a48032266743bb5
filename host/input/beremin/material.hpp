// The material of a notched bar: a card, a result of `tensile` or `identify`, or a testing machine's export.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/lines.hpp"
#include "input/tensile/tensile.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

class Toml;

/// As read_flow_curve, with all that may have to be said of an export.
FlowCurve read_material(const std::filesystem::path& path, const FlowCurveOptions& options,
                        TensileFileOptions export_options);

/// `keys`, and those with which a TOML table describes a tensile export.
std::vector<std::string> with_export_keys(std::vector<std::string> keys);
TensileFileOptions export_options_from(const Toml& table);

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
