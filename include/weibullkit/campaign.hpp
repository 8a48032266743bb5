// A campaign: kinds of specimen, the stresses in each along its loading, and the tests made on them.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/common.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit {

/// The components xx, yy, zz, xy, xz, yz of a symmetric tensor. Shear strains are not doubled.
using SymmetricTensor = std::array<double, 6>;

/// One row for each load step and integration point. A column is empty or as long as `load`.
struct FieldTable {
  std::vector<double> load;
  std::vector<std::int64_t> point;
  std::vector<double> volume;
  std::vector<double> peeq;             ///< Cumulated plastic strain. Optional if `active` is given.
  std::vector<double> s1;               ///< Largest principal stress. Optional if `stress` is given.
  std::vector<SymmetricTensor> stress;  ///< Needed by the element mean.
  std::vector<SymmetricTensor> strain;  ///< Total strain, for the strain correction, with `stress`.
  std::vector<double> e1;               ///< Or the total strain along s1.
  std::vector<std::uint8_t> active;     ///< Whether the point is yielding; overrules `peeq`.
  std::vector<std::int64_t> element;    ///< With it, `point` may count within the element.
  std::vector<double> step;             ///< Orders the steps, where the load falls or repeats.
  std::vector<double> temperature;
};

/// How the stress of a point is formed.
struct FieldOptions {
  bool element_mean = false;       ///< Average the tensor over each element's plastified points first.
  bool strain_correction = false;  ///< Multiply by exp(-strain / 2).
  bool elastic = false;            ///< Every point counts, yielding or not, as in ceramics and glass.
  /// "greatest" takes the largest principal stress. "independent" adds the m-th powers of all positive ones.
  std::string criterion = "greatest";
  double least_plastic_strain = 1e-6;  ///< A point counts only once it has this much.
  /// What the given strains are: "green-lagrange", "logarithmic" or "engineering".
  std::string strain_measure = "green-lagrange";
  std::string flaws = "volume";  ///< With "surface" or "length", the column `volume` holds areas or lengths.

  bool operator==(const FieldOptions&) const = default;
};

struct FieldHistory;
/// Checked fields in compact form. They never change, so specimens and campaigns can share them.
using Fields = std::shared_ptr<const FieldHistory>;

WEIBULLKIT_API Fields make_fields(const FieldTable& table, const FieldOptions& options = {});

/// A smooth bar, pulled by its end. The load is that displacement.
struct SmoothBar {
  BarMesh mesh;
  std::vector<double> displacements;  ///< One for each step.
  std::string law = "linear";         ///< As in IdentifyProblem, like the next two.
  std::vector<double> table_strains;
  double poisson_ratio = 0.3;
  double young_modulus = 0;
  /// The law's parameters by name: one value, or one for each step where the temperature changes.
  std::map<std::string, std::vector<double>> parameters;
};

/// Solves the bar by finite elements, over its whole circumference.
WEIBULLKIT_API Fields make_bar_fields(const SmoothBar& bar, const FieldOptions& options = {});

/// A brittle bar (width and depth) or rod (diameter) in bending. The load is its greatest stress.
struct BendBar {
  double width = 0;
  double depth = 0;  ///< In the direction of the force.
  double diameter = 0;
  double outer_span = 0;
  double inner_span = 0;  ///< Zero for three-point bending.
};

/// A brittle bar, rod or fibre in tension. The load is its stress. Flaws along a fibre need only the length.
struct TensionBar {
  double width = 0;
  double depth = 0;
  double diameter = 0;
  double length = 0;
};

WEIBULLKIT_API Fields make_bend_fields(const BendBar& bar);
WEIBULLKIT_API Fields make_tension_fields(const TensionBar& bar);

/// One geometry at one temperature, and the tests made on it.
struct Specimen {
  std::string name;
  Fields fields;
  double volume_factor = 1;           ///< The whole specimen's volume over that of the model.
  std::optional<double> temperature;  ///< Specimens of one temperature share a scale.
  /// One for each step, where the temperature changes during the loading. For prediction only.
  std::vector<double> step_temperatures;
  std::vector<double> fractures;  ///< The loads at fracture.
  std::vector<double> survivors;  ///< The loads at which unbroken tests were stopped.
  /// For planning: how many tests will be made. Zero means as many as are listed above.
  std::uint64_t planned_tests = 0;
  std::string origin;  ///< Where it was defined, for messages. May be empty.
  /// The load at each step, in place of that of the fields. Steps past its end are left out.
  std::vector<double> step_loads;
  std::string load_name;  ///< What the load is, such as "force". May be empty, like its unit.
  std::string load_unit;
  std::optional<double> measured_strain;  ///< The plastic strain up to which the flow curve was measured.
  std::optional<double> least_stress;     ///< In place of the campaign's.
};

/// The scale at one temperature, or at all if none is given.
struct ScaleAt {
  std::optional<double> temperature;
  double scale = 0;
};

struct BereminParameters {
  double shape = 0;
  std::vector<ScaleAt> scales;  ///< Linear in the temperature between them.
};

struct Campaign {
  double reference_volume = 0;
  double threshold_stress = 0;  ///< Only the part of each stress above it counts.
  bool history = true;          ///< False: the current stress of every plastified point, in place of h.
  std::vector<Specimen> specimens;
  /// What to take as true when planning tests that have not been made.
  std::optional<BereminParameters> assumed;
  std::vector<std::string> notes;     ///< What was read from each file.
  std::vector<std::string> warnings;  ///< From reading it. They are repeated in every result.
  /// Where fracture starts: in the "volume", on the "surface", or along a "length". Each has its reference.
  std::string flaws = "volume";
  double reference_area = 0;
  double reference_length = 0;
  double least_stress = 0;  ///< A point counts only while its stress is at least this, and then in full.
};

/// Reads a campaign file and the files that it names.
WEIBULLKIT_API Campaign read_campaign(const std::filesystem::path& path);

/// The volume, area or length that would be as likely to break if all of it bore the specimen's greatest
/// stress. For fields it is taken at the last step.
WEIBULLKIT_API double effective_size(const Campaign& campaign, const Specimen& specimen, double shape);

}  // namespace weibullkit
