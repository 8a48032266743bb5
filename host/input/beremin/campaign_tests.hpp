// The fractures and survivors of a [[specimen]]: inline or from a table, as loads or as a measured quantity.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "formats/toml.hpp"
#include "input/beremin/test_quantity.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// A measured quantity, such as the diameter's reduction, against the load of the fields.
class LoadRelation {
 public:
  /// `entry` has lists or names columns, under `load_key` and under `value`.
  LoadRelation(const Toml& entry, const std::string& load_key, Campaign& campaign);

  double load_at(double value) const;
  double value_at_load(double load) const;
  /// Whether the quantity falls as the load rises.
  bool falls() const;
  /// Of the values, if they come from a file.
  const Column& column() const { return column_; }

 private:
  void read_file(const std::string& load_key, Campaign& campaign);

  const Toml& entry_;
  std::vector<double> loads_;
  std::vector<double> values_;
  Column column_;
};

/// Fills the tests of `specimen` as they are written, and adds to the notes and warnings of `campaign`.
std::vector<TestColumn> read_tests(const Toml& entry, Specimen& specimen, Campaign& campaign);

/// Brings the `columns` to the unit of `load`, or of `measured`; applies `censor_above`; and turns a
/// `measured` table's quantity into loads. The specimen's fields may still be null.
void convert_tests(const Toml& entry, const TestQuantity& load, const std::vector<TestColumn>& columns,
                   Specimen& specimen, Campaign& campaign);

}  // namespace weibullkit
