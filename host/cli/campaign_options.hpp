// What study and plan read when they are given a campaign.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "beremin/planning.hpp"
#include "cli/command.hpp"

namespace weibullkit::cli {

/// `options`, then --mix, --scale, --calibration and --predict.
std::vector<Option> with_campaign_options(std::vector<Option> options);
/// An InputError if one of those is given.
void refuse_campaign_options(const Arguments& arguments);
/// An InputError if one of `options`, which mean nothing for a campaign, is given.
void refuse_with_campaign(const Arguments& arguments, const std::vector<std::string>& options);

Outcome run_campaign_study(const Invocation& invocation, const std::string& file,
                           const std::function<Checkpoints()>& open_checkpoint);
/// `common` holds what the options that every plan has were set to.
Outcome run_campaign_plan(const Invocation& invocation, const std::string& file, const PlanOptions& common);

}  // namespace weibullkit::cli
