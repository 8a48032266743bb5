// A fitted law as input for finite-element programs, in MPa.
#pragma once

#include <string>

#include "tensile/flow_fit.hpp"

namespace weibullkit::report {

struct CardOptions {
  std::string name = "STEEL";  ///< a letter, then letters, digits or underscores
  double poisson_ratio = 0.3;
  /// Notches strain further than a tensile bar before it necks, so the law is carried on to here.
  double last_plastic_strain = 1;
};

/// *MATERIAL, *ELASTIC and *PLASTIC, for CalculiX and Abaqus.
std::string abaqus_card(const tensile::FlowFit& fit, const CardOptions& options);
/// DEFI_FONCTION and DEFI_MATERIAU, for Code_Aster's VMIS_ISOT_TRAC.
std::string aster_card(const tensile::FlowFit& fit, const CardOptions& options);

}  // namespace weibullkit::report
