// The CalculiX deck of a notched bar, and the curve that it prints.
#pragma once

#include <string>
#include <vector>

#include "formats/lines.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

/// What is printed at each step, besides the neck's displacement and the force.
enum class NotchedOutput { curve_only, stresses, stresses_and_strains };

/// Pulls the end of half the bar to each of the rising `displacements`, with large strains.
std::string notched_deck(const NotchedBarMesh& mesh, const FlowCurve& material,
                         const std::vector<double>& displacements, NotchedOutput output);

/// Of the whole bar, from the unloaded state on.
struct NotchedCurve {
  std::vector<double> displacements;  ///< Of one end, from the neck.
  std::vector<double> reductions;
  std::vector<double> forces;
};

/// As many steps as the .dat file holds. An InputError if there is none.
NotchedCurve read_notched_curve(const Input& results, const std::vector<double>& displacements);

}  // namespace weibullkit
