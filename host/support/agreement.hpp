// Making sure that the ranks of an MPI job work on the same problem.
#pragma once

#include <string>
#include <vector>

#include "support/team.hpp"

namespace weibullkit {

struct SharedSetting {
  std::string name;  // As a message should give it, such as "--seed".
  std::string value;
};

/// An InputError on every rank, naming the first difference, unless all give the same settings.
void require_same_settings(const Team& team, const std::vector<SharedSetting>& settings);

/// The same for the contents of the input files that have been noted (see input_files.hpp).
void require_same_inputs(const Team& team);

}  // namespace weibullkit
