// Whether a column of fractures holds the quantity of its specimen's load, and in which unit.
#pragma once

#include <string>
#include <vector>

#include "formats/toml.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// A column from which tests were read.
struct TestColumn {
  std::string source;
  std::string label;
  std::string unit;
  const Toml* list = nullptr;  ///< The key `fractures` or `survivors`.
  // Where its tests stand among the specimen's.
  std::size_t fractures = 0;  ///< So many, from the first.
  std::size_t first_survivor = 0;
  std::size_t end_of_survivors = 0;
};

/// What a specimen's tests must be. Its name and its unit are empty where they are not known.
struct TestQuantity {
  std::string name;
  std::string unit;
  double neck_diameter = 0;  ///< Of a notched bar, whose size tells the unit of its lengths.
};

/// `model` is the [[specimen]] that has the fields: the specimen's own, or the one that it copies.
TestQuantity quantity_of_load(const Toml& model, const Specimen& specimen);

/// Converts the tests of each column to the unit of `wanted`. An InputError if a column holds something else,
/// or if its unit cannot be related to the load's.
void match_test_columns(const Toml& entry, TestQuantity wanted, const std::vector<TestColumn>& columns,
                        Specimen& specimen, Campaign& campaign);

/// Bend and tension specimens take stresses in any unit, but they all share the scale.
void check_one_stress_unit(const std::vector<Toml>& entries,
                           const std::vector<std::vector<TestColumn>>& columns, const Campaign& campaign);

}  // namespace weibullkit
