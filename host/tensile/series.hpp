// One or several specimens of a material: their mean, their scatter and the law of their mean curve.
#pragma once

#include <array>
#include <vector>

#include "tensile/laws.hpp"

namespace weibullkit::tensile {

using Property = std::optional<double> TensileProperties::*;

inline constexpr std::array<Property, 6> all_properties = {
    &TensileProperties::young_modulus,    &TensileProperties::proof_stress,
    &TensileProperties::upper_yield,      &TensileProperties::lower_yield,
    &TensileProperties::tensile_strength, &TensileProperties::uniform_elongation};

struct Series {
  std::vector<Specimen> specimens;
  /// The only specimen, or else the means of the properties and the mean flow curve, with no other curve.
  Specimen mean;
  TensileProperties standard_deviation;
  Laws laws;
  std::vector<std::string> warnings;  ///< with those of the specimens
};

/// Errors start with the record's name, if it has one.
Series analyse(const std::vector<Record>& records, const Options& options = {});

TensileResult public_result(const Series& series, const Options& options);

}  // namespace weibullkit::tensile
