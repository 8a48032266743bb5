// Starting a command on the ranks of an MPI job.
#pragma once

#include "cli/command.hpp"

namespace weibullkit::cli {

/// An InputError unless all ranks run the same kind of job, so that they can go on to compare its settings
/// and input files. Says so if a rank is bound to one core.
void start_on_ranks(const Team& team, const Command& command, const Arguments& arguments);

}  // namespace weibullkit::cli
