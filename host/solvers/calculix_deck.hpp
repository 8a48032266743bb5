// What the reader of CalculiX's results needs from its input deck: the mesh, and the times of the steps.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "formats/lines.hpp"
#include "solvers/gauss_weights.hpp"

namespace weibullkit {

struct CalculixDeck {
  enum class Family : std::uint8_t { solid, plane, axisymmetric, other };
  struct Type {
    std::string name;
    Family family = Family::other;
    std::size_t nodes = 0;  ///< Zero for the family `other`, whose nodes are not kept.
  };
  struct Node {
    std::int32_t number = 0;
    Position at{};
  };
  struct Element {
    std::int32_t number = 0;
    std::uint32_t type = 0;
    std::size_t first_node = 0;  ///< In `connections`.
  };
  /// The total times that are printed for a step lie after `start`, up to `start + period`.
  struct Step {
    double start = 0;
    double period = 1;
  };

  std::string name;
  std::vector<Type> types;
  std::vector<Node> nodes;  ///< By rising number, like the elements.
  std::vector<Element> elements;
  std::vector<std::int32_t> connections;
  std::vector<double> thicknesses;  ///< Of the sections, which plane elements take.
  std::vector<Step> steps;

  /// Whether results are those of a wedge of 2 degrees.
  bool is_axisymmetric() const;
  /// Each integration point's share of the element. An InputError, with the cause alone, if the element is
  /// not one of the deck's solid, plane or axisymmetric ones, or if its points do not add up to
  /// `printed_volume`.
  std::vector<double> shares(std::int64_t number, std::size_t points, double printed_volume) const;
};

/// The files of *INCLUDE are sought in `folder`. With no folder they are refused.
CalculixDeck read_calculix_deck(Input input, const std::filesystem::path& folder = {});
CalculixDeck read_calculix_deck(const std::filesystem::path& path);

}  // namespace weibullkit
