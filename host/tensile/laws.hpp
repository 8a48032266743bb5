// Choosing a hardening law that agrees with a measured curve, and comparing the laws beyond it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

struct Laws {
  std::optional<FlowFit> fit;   ///< the law asked for, or by default `card`
  std::optional<FlowFit> card;  ///< one that agrees with the curve
  std::vector<FlowFit> compared;
  std::vector<std::string> plausible;  ///< the names of those that fit about as well as any
};

/// Uses the specimen's flow curve, modulus, proof stress and greatest stress.
Laws fit_laws(const Specimen& specimen, const Options& options, std::vector<std::string>& warnings);

/// The weakest and the strongest at some plastic strain, of the plausible laws.
struct Parting {
  std::string low_law;
  std::string high_law;
  double low = 0;
  double high = 0;
};

bool fits_well(const FlowFit& fit, const Laws& laws);
std::optional<Parting> parting_at(const Laws& laws, double plastic_strain);

}  // namespace weibullkit::tensile
