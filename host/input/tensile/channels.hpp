// Which columns of an export hold the force, the strain and the crosshead's travel. Their behaviour counts
// before their names.
#pragma once

#include <optional>

#include "formats/questions.hpp"
#include "input/tensile/recording.hpp"

namespace weibullkit::tensile {

/// Where a question was asked about it, a channel is the likeliest one, and serves to find further questions.
struct Channel {
  const Signal* signal = nullptr;  ///< null if there is none
  std::string unit_name;  ///< empty if the file gives none, and the column's name gives its dimension
  Unit unit;              ///< of the dimension `other` if it is unknown

  std::string label() const;
};

/// A force or a stress. Where the file has both, the force is taken if `has_area`.
Channel find_force(const Recording& recording, const TensileFileOptions& options, bool has_area,
                   Questions& questions);
/// The engineering stress beside a force, if there is just one.
const Signal* find_stress_beside(const Recording& recording);
const Signal* find_time(const Recording& recording);

struct StrainChannels {
  Channel strain;
  const Signal* travel = nullptr;  ///< the crosshead, if that is another column
  bool stiffer_than_travel = false;
  bool follows_travel = false;  ///< it is the same signal, but for a factor
  std::string unused;           ///< names the best channel of another sensor, and how to choose it
  bool disputed = false;        ///< that channel may be the extensometer, and gives a metal's modulus too
};

/// What is known of the load and the specimen when the strain is looked for.
struct Loading {
  std::vector<double> load;    ///< mainly positive; empty if there is no force
  double sign = 1;             ///< of the load in the file
  std::optional<double> area;  ///< that turns the load into MPa
  std::optional<double> gauge_length;
};

/// A strain or a length: the stiffest that is plausible. Asks between two sensors on the specimen.
StrainChannels find_strain(const Recording& recording, const TensileFileOptions& options,
                           const Channel& force, const Loading& loading, Questions& questions);

/// Whether the record's strain includes the stretch of the machine. May add a warning that says why.
bool is_crosshead_travel(const StrainChannels& channels, const TensileRecord& record,
                         std::vector<std::string>& warnings);

bool holds_true_values(const Channel& channel);
bool holds_engineering_values(const Channel& channel);
bool is_compressive(const Channel& channel);

}  // namespace weibullkit::tensile
