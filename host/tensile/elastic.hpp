// The elastic line of a tensile curve, and the proof stress that follows from it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

struct ElasticPart {
  ElasticLine line;
  std::vector<std::string> doubts;  ///< reasons not to trust the modulus
};

/// `range` is empty, or the two stresses between which the line is to be fitted.
ElasticPart find_elastic_part(const Curve& curve, const std::vector<double>& range = {});

/// Where the curve crosses the line shifted by 0.2%. Nothing if the specimen broke before.
std::optional<double> find_proof_stress(const Curve& curve, const ElasticLine& line);

/// Grips that seat give way more as the load rises. If the elastic part bends evenly like that, or nearly so
/// up to a sharp yield, it is straightened onto `line`.
void remove_machine_curvature(Curve& curve, const ElasticLine& line);

}  // namespace weibullkit::tensile
