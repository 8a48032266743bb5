// The columns of numbers of an export, for each specimen that it holds, before anything is made of them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/table.hpp"
#include "formats/units.hpp"
#include "weibullkit/tensile.hpp"

namespace weibullkit::tensile {

struct Signal {
  Column column;
  std::vector<double> values;  ///< NaN for a missing cell
  std::string error;           ///< about its first bad cell, which matters only if the signal is used
  bool given_as_force = false;
  bool given_as_strain = false;
  std::size_t position = 0;  ///< of its column, from 1

  bool has(Dimension dimension) const;
  bool is_voltage() const;
  bool varies() const;
};

/// Lines that may give the specimen's dimensions: the title block, or another sheet.
struct Notes {
  std::string sheet;  ///< empty for the title block
  std::vector<TitleLine> lines;
};

struct Recording {
  std::string name;      ///< of the file, with the sheet or the specimen if there are several
  std::string specimen;  ///< the sheet's or the specimen's name
  std::vector<Signal> signals;
  std::vector<std::size_t> lines;  ///< of each row
  std::vector<Notes> notes;
  std::string columns;  ///< their names, for a message
  std::string encoding_advice;
  std::vector<std::string> warnings;
};

/// One for each sheet that holds a curve, and for each run of rows under one name in a column of specimens.
std::vector<Recording> read_recordings(Input input, const TensileFileOptions& options);

}  // namespace weibullkit::tensile
