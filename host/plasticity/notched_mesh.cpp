#include "plasticity/notched_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "plasticity/flow_curve.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

// The sizes of the elements at a refinement of 1. bench/notched_convergence.cpp measures what they achieve.
constexpr double elements_across_neck = 7;    // along the neck's radius, where the notch is blunt
constexpr double rows_per_neck_radius = 12;   // on the axis, at the neck, where the rows stretch most
constexpr double elements_per_radian = 8;     // of the notch's arc, at its root
constexpr double growth_from_root = 0.25;     // of an element's width, for each unit of depth
constexpr double growth_along_shank = 0.9;    // of its height, for each unit of distance from the notch
constexpr double fan_slope_per_radian = 0.4;  // of the lines, for each radian that the surface has turned

/// The angle through which the surface turns between the root and the end of the arc.
double notch_arc_angle(const NotchedBarMesh& bar) {
  const double depth = (bar.diameter - bar.neck_diameter) / 2;
  return std::acos(std::max(1 - depth / bar.notch_radius, 0.0));
}

double notch_half_width(const NotchedBarMesh& bar) {
  return bar.notch_radius * std::sin(notch_arc_angle(bar));
}

/// Places from 0 to 1, with `density(place)` intervals for each unit of length, or slightly more.
std::vector<double> graded_places(const std::function<double(double)>& density) {
  constexpr std::size_t samples = 2000;
  std::vector<double> places(samples + 1);
  std::vector<double> counted(samples + 1);
  for (std::size_t k = 1; k <= samples; ++k) {
    // Dense near 0, where the elements are smallest.
    places[k] = std::pow(static_cast<double>(k) / samples, 2);
    counted[k] = counted[k - 1] + density((places[k] + places[k - 1]) / 2) * (places[k] - places[k - 1]);
  }
  const double intervals = std::max(std::ceil(counted.back() - 0.2), 1.0);
  std::vector<double> chosen(static_cast<std::size_t>(intervals) + 1, 1.0);
  for (std::size_t k = 0; k + 1 < chosen.size(); ++k)
    chosen[k] = along_line(counted, places, counted.back() * static_cast<double>(k) / intervals);
  return chosen;
}

/// With the middle of each interval.
std::vector<double> with_middles(const std::vector<double>& corners) {
  std::vector<double> all(2 * corners.size() - 1);
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = (corners[k / 2] + corners[(k + 1) / 2]) / 2;
  return all;
}

/// A line of nodes.
struct MeshLine {
  double axis_z = 0;
  SectionPoint surface;
};

class MeshLines {
 public:
  explicit MeshLines(const NotchedBarMesh& bar)
      : bar_(bar), neck_(bar.neck_diameter / 2), outer_(bar.diameter / 2), half_length_(bar.length / 2) {
    const double angle = notch_arc_angle(bar);
    const double radius = bar.notch_radius;
    const double room = half_length_ - notch_half_width(bar);
    // The fan leaves at least half of the shank's length to the shank's own rows.
    const double slope = std::min(fan_slope_per_radian, room / 2 / (outer_ * angle));
    const auto fanned = [slope](SectionPoint surface, double turned) {
      return MeshLine{surface.z + slope * turned * surface.r, surface};
    };
    const auto on_arc = [&](double share) {
      const double turned = share * angle;
      return fanned({neck_ + radius * (1 - std::cos(turned)), radius * std::sin(turned)}, turned);
    };
    lines_.push_back(on_arc(0));
    add(on_arc, [&](double share) { return elements_per_radian * angle / (1 + std::pow(share * angle, 2)); });
    if (const double flank = outer_ - neck_ - radius; flank > 1e-3 * radius) {
      add(
          [&](double share) {
            return fanned({outer_ - (1 - share) * flank, radius}, angle);
          },
          [&](double share) { return flank / (radius / 2 + 0.6 * share * flank); });
    }
    lines_.back().surface.r = outer_;
    add_shank();
  }

  const std::vector<MeshLine>& lines() const { return lines_; }

 private:
  /// The stresses that carry the risk lie within a neck's radius of the neck, so rows grow quickly beyond.
  double height_on_axis(double z) const {
    return neck_ / rows_per_neck_radius * (1 + 4 * std::pow(z / neck_, 1.5));
  }

  void add(const std::function<MeshLine(double)>& line_at,
           const std::function<double(double)>& surface_density) {
    append(line_at, [&](double share) {
      constexpr double small = 1e-6;
      const double z = line_at(share).axis_z;
      const double rise = (line_at(share + small).axis_z - z) / small;
      return std::max(surface_density(share), rise / std::min(height_on_axis(z), neck_));
    });
  }

  void add_shank() {
    const MeshLine first = lines_.back();
    const double rest = half_length_ - first.surface.z;
    const double first_height = std::min(height_on_axis(first.surface.z), neck_);
    append(
        [&](double share) {
          return MeshLine{std::lerp(first.axis_z, half_length_, share),
                          {outer_, std::lerp(first.surface.z, half_length_, share)}};
        },
        [&](double share) { return rest / (first_height + growth_along_shank * share * rest); });
  }

  void append(const std::function<MeshLine(double)>& line_at, const std::function<double(double)>& density) {
    const std::vector<double> shares =
        with_middles(graded_places([&](double share) { return bar_.refinement * density(share); }));
    for (std::size_t k = 1; k < shares.size(); ++k) lines_.push_back(line_at(shares[k]));
  }

  NotchedBarMesh bar_;
  double neck_;
  double outer_;
  double half_length_;
  std::vector<MeshLine> lines_;
};

/// Where the nodes stand on each line, from 0 at the surface to 1 on the axis.
std::vector<double> depths_of_nodes(const NotchedBarMesh& bar) {
  const double neck = bar.neck_diameter / 2;
  return with_middles(graded_places([&](double depth) {
    const double width = bar.notch_radius / elements_per_radian + growth_from_root * depth * neck;
    return bar.refinement * std::max(neck / width, elements_across_neck);
  }));
}

}  // namespace

void check_notched_bar(const NotchedBarMesh& bar) {
  for (const auto& [name, value] :
       {std::pair("neck_diameter", bar.neck_diameter), std::pair("diameter", bar.diameter),
        std::pair("notch_radius", bar.notch_radius), std::pair("length", bar.length)}) {
    if (!(value > 0 && std::isfinite(value)))
      fail("the notched bar's {} must be positive; got {}", name, value);
  }
  if (!(bar.diameter >= 1.01 * bar.neck_diameter && bar.diameter <= 10 * bar.neck_diameter)) {
    fail("the bar's outer diameter ({}) must be from 1.01 to 10 times its neck_diameter ({})", bar.diameter,
         bar.neck_diameter);
  }
  if (bar.notch_radius < 0.01 * bar.neck_diameter) {
    fail(
        "a notch_radius of {} is under 1% of the neck_diameter. That is a crack: mesh it yourself, and give "
        "its fields",
        bar.notch_radius);
  }
  const double width = 2 * notch_half_width(bar);
  if (bar.length < width + bar.diameter / 10 || bar.length > 1000 * bar.diameter) {
    fail("the notch is {:.4g} wide, so the length of the whole bar must be from {:.4g} to {:.4g}; got {}",
         width, width + bar.diameter / 10, 1000 * bar.diameter, bar.length);
  }
  if (!(bar.refinement >= 0.1 && bar.refinement <= 4))
    fail("refinement must be from 0.1 to 4; got {}", bar.refinement);
}

double notched_bar_volume(const NotchedBarMesh& bar) {
  // The notched stretch is the integral of pi r^2, with r = centre - radius cos(angle).
  const double angle = notch_arc_angle(bar);
  const double radius = bar.notch_radius;
  const double centre = bar.neck_diameter / 2 + radius;
  const double sine = std::sin(angle);
  const double notched =
      radius * (centre * centre * sine - centre * radius * (angle + sine * std::cos(angle)) +
                radius * radius * (sine - std::pow(sine, 3) / 3));
  const double shank = std::pow(bar.diameter / 2, 2) * (bar.length / 2 - notch_half_width(bar));
  return 2 * std::numbers::pi * (notched + shank);
}

double neck_strain(const NotchedBarMesh& bar, double reduction) {
  return -2 * std::log1p(-reduction / bar.neck_diameter);
}

NotchedGrid::NotchedGrid(const NotchedBarMesh& bar) {
  const std::vector<double> depths = depths_of_nodes(bar);
  const MeshLines lines(bar);
  columns_ = depths.size() / 2;
  rows_ = lines.lines().size() / 2;
  nodes_.reserve(depths.size() * lines.lines().size());
  for (const MeshLine& line : lines.lines()) {
    std::transform(depths.rbegin(), depths.rend(), std::back_inserter(nodes_), [&](double depth) {
      return SectionPoint{(1 - depth) * line.surface.r, std::lerp(line.surface.z, line.axis_z, depth)};
    });
  }
}

std::array<std::size_t, 8> NotchedGrid::nodes_of(std::size_t element) const {
  const std::size_t up = nodes_across();
  const std::size_t first = 2 * (element / columns_ * up + element % columns_);
  return {first,     first + 2,      first + 2 * up + 2, first + 2 * up,
          first + 1, first + up + 2, first + 2 * up + 1, first + up};
}

SectionPoint NotchedGrid::within(std::size_t element, double xi, double eta) const {
  // The nodes across an element are evenly spaced on straight lines, so this is its own interpolation.
  const std::array<std::size_t, 8> node = nodes_of(element);
  const auto along_side = [&](double SectionPoint::*part, std::size_t low, std::size_t middle,
                              std::size_t high) {
    return nodes_[node[low]].*part * eta * (eta - 1) / 2 + nodes_[node[middle]].*part * (1 - eta * eta) +
           nodes_[node[high]].*part * eta * (eta + 1) / 2;
  };
  const auto across = [&](double SectionPoint::*part) {
    return std::lerp(along_side(part, 0, 7, 3), along_side(part, 1, 5, 2), (xi + 1) / 2);
  };
  return {across(&SectionPoint::r), across(&SectionPoint::z)};
}

}  // namespace weibullkit
