#include "solvers/gauss_weights.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace weibullkit {
namespace {

using Edge = std::array<std::size_t, 2>;

struct GaussPoint {
  Position at;
  double weight;
};

/// A point's weight, and the gradient there of each node's shape function.
struct PreparedPoint {
  double weight = 0;
  std::vector<Position> gradients;
};

double brick_function(std::size_t nodes, std::size_t node, const Position& at) {
  constexpr std::array<Position, 20> places = {
      {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1},  {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1},
       {-1, 1, 1},   {0, -1, -1}, {1, 0, -1},  {0, 1, -1},  {-1, 0, -1}, {0, -1, 1}, {1, 0, 1},
       {0, 1, 1},    {-1, 0, 1},  {-1, -1, 0}, {1, -1, 0},  {1, 1, 0},   {-1, 1, 0}}};
  double product = 1;
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double place = places[node][k];
    product *= place == 0 ? 1 - at[k] * at[k] : (1 + place * at[k]) / 2;
    sum += place * at[k];
  }
  return nodes == 20 && node < 8 ? product * (sum - 2) : product;
}

double tetrahedron_function(std::size_t nodes, std::size_t node, const Position& at) {
  constexpr std::array<Edge, 6> edges = {{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};
  const std::array corner = {1 - at[0] - at[1] - at[2], at[0], at[1], at[2]};
  if (node >= 4) return 4 * corner[edges[node - 4][0]] * corner[edges[node - 4][1]];
  return nodes == 4 ? corner[node] : corner[node] * (2 * corner[node] - 1);
}

double wedge_function(std::size_t nodes, std::size_t node, const Position& at) {
  const std::array corner = {1 - at[0] - at[1], at[0], at[1]};
  const double own = corner[node % 3];
  if (node >= 12) return own * (1 - at[2] * at[2]);
  const double height = node % 6 < 3 ? -at[2] : at[2];
  if (node >= 6) return 2 * own * corner[(node + 1) % 3] * (1 + height);
  return own * (1 + height) / 2 * (nodes == 6 ? 1 : 2 * own + height - 2);
}

double shape_function(std::size_t nodes, std::size_t node, const Position& at) {
  if (nodes == 8 || nodes == 20) return brick_function(nodes, node, at);
  return nodes == 4 || nodes == 10 ? tetrahedron_function(nodes, node, at) : wedge_function(nodes, node, at);
}

/// `lower` times Gauss's rule of two or three points along `axis`, which varies slowest.
std::vector<GaussPoint> extruded(const std::vector<GaussPoint>& lower, std::size_t axis, std::size_t order) {
  using Line = std::vector<std::pair<double, double>>;
  const double two = std::sqrt(1.0 / 3);
  const double three = std::sqrt(0.6);
  const Line line =
      order == 2 ? Line{{-two, 1}, {two, 1}} : Line{{-three, 5.0 / 9}, {0, 8.0 / 9}, {three, 5.0 / 9}};
  std::vector<GaussPoint> rule;
  for (const auto& [place, weight] : line) {
    for (GaussPoint point : lower) {
      point.at[axis] = place;
      point.weight *= weight;
      rule.push_back(point);
    }
  }
  return rule;
}

// No shape function is more than quadratic in one coordinate, so central differences are exact.
std::vector<PreparedPoint> prepared(std::size_t nodes, const std::vector<GaussPoint>& rule) {
  std::vector<PreparedPoint> points;
  for (const auto& [at, weight] : rule) {
    PreparedPoint& point = points.emplace_back(PreparedPoint{weight, std::vector<Position>(nodes)});
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Position before = at;
      Position after = at;
      before[axis] -= 0.5;
      after[axis] += 0.5;
      for (std::size_t node = 0; node < nodes; ++node) {
        point.gradients[node][axis] =
            shape_function(nodes, node, after) - shape_function(nodes, node, before);
      }
    }
  }
  return points;
}

/// By the numbers of nodes and of points.
using GaussRules = std::map<std::pair<std::size_t, std::size_t>, std::vector<PreparedPoint>>;

GaussRules all_gauss_rules() {
  GaussRules rules;
  const auto add = [&](std::size_t nodes, const std::vector<GaussPoint>& rule) {
    rules[{nodes, rule.size()}] = prepared(nodes, rule);
  };
  const auto brick = [](std::size_t order) {
    return extruded(extruded(extruded({{{}, 1}}, 0, order), 1, order), 2, order);
  };
  add(8, brick(2));
  add(20, brick(2));
  add(20, brick(3));
  constexpr double sixth = 1.0 / 6;
  const double a = (5 - std::sqrt(5.0)) / 20;
  const double b = 1 - 3 * a;
  add(4, {{{0.25, 0.25, 0.25}, sixth}});
  add(10, {{{a, a, a}, sixth / 4}, {{b, a, a}, sixth / 4}, {{a, b, a}, sixth / 4}, {{a, a, b}, sixth / 4}});
  add(6, extruded({{{2 * sixth, 2 * sixth, 0}, 0.5}}, 2, 2));
  add(15,
      extruded({{{sixth, sixth, 0}, sixth}, {{4 * sixth, sixth, 0}, sixth}, {{sixth, 4 * sixth, 0}, sixth}},
               2, 3));
  return rules;
}

}  // namespace

std::vector<double> point_volumes(std::span<const Position> nodes, std::size_t points) {
  static const GaussRules rules = all_gauss_rules();
  if (nodes.size() == 8 && points == 1) {
    // The one point of a reduced brick stands for its exact volume.
    const std::vector<double> eighths = point_volumes(nodes, 8);
    return {std::accumulate(eighths.begin(), eighths.end(), 0.0)};
  }
  const auto rule = rules.find({nodes.size(), points});
  if (rule == rules.end()) return {};
  std::vector<double> volumes;
  volumes.reserve(points);
  for (const PreparedPoint& point : rule->second) {
    std::array<Position, 3> j{};
    for (std::size_t node = 0; node < nodes.size(); ++node) {
      for (std::size_t row = 0; row < 3; ++row) {
        for (std::size_t axis = 0; axis < 3; ++axis)
          j[row][axis] += nodes[node][row] * point.gradients[node][axis];
      }
    }
    volumes.push_back(point.weight * (j[0][0] * (j[1][1] * j[2][2] - j[1][2] * j[2][1]) -
                                      j[0][1] * (j[1][0] * j[2][2] - j[1][2] * j[2][0]) +
                                      j[0][2] * (j[1][0] * j[2][1] - j[1][1] * j[2][0])));
  }
  return volumes;
}

}  // namespace weibullkit
