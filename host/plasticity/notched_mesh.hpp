// The axisymmetric mesh of half a notched bar, in eight-node quadrilaterals.
//
// Straight lines run from the axis to the surface: first across the neck, then fanning out to the notch, then
// across the shank. Every line is divided alike, more finely towards the surface.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "weibullkit/identify.hpp"

namespace weibullkit {

/// The largest reduction, as a share of the neck's diameter. The neck's mean plastic strain is then 1.8.
inline constexpr double max_notched_reduction = 0.6;

struct SectionPoint {
  double r = 0;
  double z = 0;  ///< From the neck.
};

/// An InputError unless the dimensions describe a bar that can be meshed.
void check_notched_bar(const NotchedBarMesh& bar);

/// Of the whole bar.
double notched_bar_volume(const NotchedBarMesh& bar);

/// The mean true strain over the neck, 2 ln(d0 / d), once its diameter has shrunk by `reduction`.
double neck_strain(const NotchedBarMesh& bar, double reduction);

class NotchedGrid {
 public:
  explicit NotchedGrid(const NotchedBarMesh& bar);

  std::size_t elements() const { return columns_ * rows_; }
  /// Nodes stand on a grid of twice the elements plus one each way, numbered from the axis outwards and then
  /// along the bar. Those at the elements' centres belong to no element.
  std::size_t nodes_across() const { return 2 * columns_ + 1; }
  const std::vector<SectionPoint>& nodes() const { return nodes_; }
  bool is_centre(std::size_t node) const {
    return node % nodes_across() % 2 == 1 && node / nodes_across() % 2 == 1;
  }

  /// The corners anticlockwise, then the middles of the sides.
  std::array<std::size_t, 8> nodes_of(std::size_t element) const;
  /// The place of (xi, eta), which run from -1 to 1 outwards and along the bar.
  SectionPoint within(std::size_t element, double xi, double eta) const;

 private:
  std::size_t columns_ = 0;
  std::size_t rows_ = 0;
  std::vector<SectionPoint> nodes_;
};

}  // namespace weibullkit
