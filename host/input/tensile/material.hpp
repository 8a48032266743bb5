// A testing machine's export as the material of a finite-element model.
#pragma once

#include <filesystem>

#include "input/tensile/tensile.hpp"

namespace weibullkit {

struct TensileMaterial {
  Hardening hardening;  ///< The law that `tensile` puts in its cards, with Young's modulus.
  tensile::Curve flow;  ///< Measured: true stress against plastic strain, up to necking.
  double measured_plastic_strain = 0;
  double proof_stress = 0;
  std::vector<std::string> warnings;  ///< Each names the file.
};

/// NoEstimate if no law agrees with the curve.
TensileMaterial read_tensile_material(const std::filesystem::path& path,
                                      const TensileFileOptions& file_options = {},
                                      const tensile::Options& options = {});

}  // namespace weibullkit
