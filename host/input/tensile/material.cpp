#include "input/tensile/material.hpp"

#include "support/fail.hpp"

namespace weibullkit {

TensileMaterial read_tensile_material(const std::filesystem::path& path,
                                      const TensileFileOptions& file_options,
                                      const tensile::Options& options) {
  const TensileFile file = read_tensile(Input(path), file_options);
  const tensile::Result result = tensile::analyse(file.record, options);
  if (!result.fit) fail<NoEstimate>("{}: no hardening law can be fitted to this curve", file.source);
  TensileMaterial material{result.fit->hardening, result.flow, result.fit->last_strain, *result.proof_stress,
                           file.warnings};
  for (const std::string& warning : result.warnings)
    material.warnings.push_back(file.source + ": " + warning);
  return material;
}

}  // namespace weibullkit
