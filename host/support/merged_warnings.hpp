// One warning for a complaint that many specimens or files share.
#pragma once

#include <string>
#include <vector>

namespace weibullkit {

/// Warnings of the form "subject: complaint" are of one kind if their complaints differ only in figures,
/// quoted names and file names. The first is kept, and names the other subjects, each with what differs.
/// Repeats are dropped. Apply it once, to a finished list.
std::vector<std::string> merged_warnings(const std::vector<std::string>& warnings);

}  // namespace weibullkit
