// From the records of tensile tests to their properties, a hardening law and material cards.
//
// Stresses are in MPa, lengths in mm, and strains are fractions. docs/tensile.md gives the methods.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/common.hpp"
#include "weibullkit/table_options.hpp"

namespace weibullkit {

/// One test, in the order of measurement. Offsets and a toe may be left in.
struct TensileRecord {
  std::vector<double> stress;
  std::vector<double> strain;     ///< NaN where it was not measured.
  std::vector<double> travel;     ///< Of the crosshead, in any unit; may be empty.
  bool strain_is_travel = false;  ///< The strain includes the stretch of the machine.
  std::vector<double> time;       ///< In seconds; may be empty.
  bool true_stress = false;       ///< Otherwise it is force over the original area.
  bool true_strain = false;       ///< Otherwise it is extension over the original length.
  std::string name;               ///< For messages and reports.
};

/// What is left empty is found from the file.
struct TensileFileOptions {
  std::string force;   ///< The column of force or stress.
  std::string strain;  ///< The column of strain or extension.
  std::string force_unit;
  std::string strain_unit;
  std::optional<double> area;  ///< mm²
  std::optional<double> gauge_length;
  TableOptions table;
  std::string values;  ///< "engineering" or "true": what columns of stress and strain hold.
};

struct TensileOptions {
  /// "linear", "voce", "swift", "ludwik", "swift-voce" or "tabulated". By default Voce's, unless it misses
  /// the curve.
  std::string law;
  std::optional<bool> plateau;  ///< By default, where the curve has one.
  /// A known modulus. What the measured elastic strain has beyond it is taken as the machine's, and removed.
  std::optional<double> young_modulus;
  std::vector<double> elastic_range;  ///< Two stresses between which to fit the elastic line, or none.
  std::string loading;                ///< "tension" or "compression"; by default the sign of the force tells.
  bool broken = false;                ///< The specimen broke where its record ends.
  double poisson_ratio = 0.3;         ///< For the cards, like the rest.
  std::string material = "STEEL";
  double extend_to = 1;  ///< The plastic strain up to which the cards go and the laws are compared.
};

/// What a test does not show is empty.
struct TensileProperties {
  std::optional<double> young_modulus;  ///< As measured, even if one was given.
  std::optional<double> proof_stress;   ///< Rp0.2
  std::optional<double> upper_yield;
  std::optional<double> lower_yield;
  std::optional<double> tensile_strength;
  std::optional<double> uniform_elongation;  ///< The plastic strain at the greatest force.
};

struct TensileSpecimen : TensileProperties {
  std::string name;
  bool modulus_is_doubtful = false;
  bool compression = false;
  double greatest_stress = 0;
  std::array<double, 2> elastic_range{};
  std::vector<double> strain;  ///< The engineering curve, without toe and offset.
  std::vector<double> stress;
  std::vector<std::string> warnings;
};

struct FittedLaw {
  std::string name;
  double young_modulus = 0;
  std::vector<std::string> parameter_names;
  std::vector<double> parameters;
  std::vector<std::optional<double>> standard_errors;
  double rms_misfit = 0;
  bool converged = false;
  /// The law as points, up to TensileOptions::extend_to, between which it is linear to 0.05%.
  std::vector<double> plastic_strain;
  std::vector<double> stress;
};

/// The inherited properties are the means over the specimens that have them.
struct TensileResult : TensileProperties {
  TensileProperties standard_deviation;
  std::vector<TensileSpecimen> specimens;
  /// The measured flow curve; of several specimens, their mean.
  std::vector<double> plastic_strain;
  std::vector<double> true_stress;
  std::optional<FittedLaw> law;
  /// The law in the cards: `law`, or another if that misses the curve, or none if all do.
  std::optional<FittedLaw> card_law;
  std::vector<FittedLaw> laws;  ///< Each law's fit, for comparison.
  std::optional<double> measured_plastic_strain;
  std::string calculix_card;  ///< Also for Abaqus. Empty without a `card_law`.
  std::string aster_card;
  std::vector<std::string> warnings;
};

/// An InputError if a record is not that of one test, and NoEstimate if it has no elastic part.
WEIBULLKIT_API TensileResult analyse_tensile(const std::vector<TensileRecord>& records,
                                             const TensileOptions& options = {});

/// The same from testing machines' exports, each of which may hold several specimens.
WEIBULLKIT_API TensileResult analyse_tensile_files(const std::vector<std::filesystem::path>& files,
                                                   const TensileOptions& options = {},
                                                   const TensileFileOptions& file_options = {});

}  // namespace weibullkit
