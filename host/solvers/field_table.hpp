// Fields from a table with one row for each load step and integration point.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

struct FieldTableOptions {
  FieldOptions fields;
  std::string region;  ///< Only the rows with this in their region column; all if empty.
  /// The table's names for columns of field_column_names(), where they are not the usual ones. "none" says
  /// that there is no such column.
  std::map<std::string, std::string> columns;
};

std::vector<std::string> field_column_names();

struct ReadFields {
  Fields fields;
  std::vector<std::string> unused_columns;
};

ReadFields read_field_table(TableReader& table, const FieldTableOptions& options = {});

}  // namespace weibullkit
