// Fields from tables with one row for each load step and integration point: ours, Code_Aster's and Abaqus's.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// A file with one table or several.
struct FieldSource {
  std::function<Input()> open;  ///< May be called more than once.
  std::optional<double> load;   ///< If the file holds just one step.
};

struct FieldTableOptions {
  FieldOptions fields;
  bool strain_measure_is_stated = false;
  std::string region;  ///< Only the rows with this in their region column; all if empty.
  /// The table's names for columns of field_column_names(), where they are not the usual ones. "none" says
  /// that there is no such column.
  std::map<std::string, std::string> columns;
  TableOptions format;
};

struct ReadFields {
  Fields fields;
  std::vector<std::string> notes;
};

/// Tables that each hold all the quantities are read in constant memory. Others are joined by step and point.
ReadFields read_field_tables(const std::vector<FieldSource>& sources, const FieldTableOptions& options = {});

}  // namespace weibullkit
