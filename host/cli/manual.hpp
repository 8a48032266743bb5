// The manual page and the completion script, made from the same declarations as --help.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace weibullkit::cli {

std::string manual_page(const std::vector<Command>& commands);
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace weibullkit::cli
