// Reading a campaign whose notched bars may first have to be solved.
#pragma once

#include <string>

#include "cli/command.hpp"
#include "weibullkit/campaign.hpp"

namespace weibullkit::cli {

/// Shows how far CalculiX has come, and heeds --threads.
Campaign read_campaign_with_progress(const Invocation& invocation, const std::string& file);

}  // namespace weibullkit::cli
