// The volume that each integration point of a solid element stands for.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace weibullkit {

using Position = std::array<double, 3>;

/// Nodes and points are in the order of CalculiX. The number of nodes tells the element: a tetrahedron has 4
/// or 10, a wedge 6 or 15, and a brick 8 or 20. Empty if no such element has that many points.
std::vector<double> point_volumes(std::span<const Position> nodes, std::size_t points);

}  // namespace weibullkit
