// From the record of one test to its properties and its flow curve. Stresses are in MPa, and strains are
// fractions. docs/tensile.md gives the method.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tensile/flow_fit.hpp"
#include "weibullkit/tensile.hpp"

namespace weibullkit::tensile {

using Record = TensileRecord;
using Options = TensileOptions;

/// strain = offset + stress / modulus, fitted between two stresses.
struct ElasticLine {
  double modulus = 0;
  double modulus_error = 0;  ///< from scatter alone
  double offset = 0;
  std::size_t first = 0;  ///< the points that were fitted, `last` included
  std::size_t last = 0;
  double low_stress = 0;
  double high_stress = 0;

  double plastic_strain(double strain, double stress) const { return strain - offset - stress / modulus; }
};

/// In compression, stresses and strains are magnitudes.
struct Specimen : TensileProperties {
  std::string name;
  std::size_t rows = 0;
  bool compression = false;
  ElasticLine elastic;  ///< as measured
  double modulus = 0;   ///< of the curves below: the given one, or else the measured
  bool modulus_is_doubtful = false;
  double greatest_stress = 0;                ///< an upper yield point apart
  bool necked = false;                       ///< the force passed a maximum while the specimen stretched on
  std::optional<double> strain_at_strength;  ///< total
  std::optional<double> estimated_from;      ///< the strain beyond which the crosshead stands in

  Curve curve;  ///< engineering, without toe and offset
  Curve toe;    ///< the points left out, shifted alike
  Curve flow;   ///< true stress against plastic strain, up to necking
  std::vector<std::string> warnings;
};

inline constexpr double proof_offset = 0.002;

/// The true stress and the plastic strain at a point of a specimen's engineering curve.
FlowPoint flow_point(const Specimen& specimen, double strain, double stress);

/// Rp0.2, which the specimen must have, as a true stress.
double true_proof_stress(const Specimen& specimen);

/// An InputError if the record is not that of one test, and NoEstimate if it has no elastic part.
Specimen measure(const Record& given, const Options& options = {});

}  // namespace weibullkit::tensile
