#include "input/tensile/material.hpp"

#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {

TensileMaterial read_tensile_material(const std::filesystem::path& path,
                                      const TensileFileOptions& file_options,
                                      const tensile::Options& options) {
  const TensileTests tests = read_tensile({path}, file_options);
  const tensile::Series series = analyse(tests, options);
  const std::optional<tensile::FlowFit>& law = series.laws.card;
  if (!law)
    fail<NoEstimate>("{}: this test gives no hardening law: {}", path.string(), join(series.warnings, "; "));
  TensileMaterial material{law->hardening, series.mean.flow, law->last_strain, *series.mean.proof_stress};
  for (const std::string& warning : series.warnings)
    material.warnings.push_back(warning.starts_with(path.string()) ? warning
                                                                   : path.string() + ": " + warning);
  return material;
}

}  // namespace weibullkit
