// Reading the rows of a table whose columns have their roles.
#pragma once

#include "input/strengths/roles.hpp"

namespace weibullkit::strengths {

/// Fills the sample and the number of rows of `read`. `table` is the survey's.
void read_specimens(TableReader& table, const Survey& survey, const Roles& roles, Strengths& read);

}  // namespace weibullkit::strengths
