#include "cli/command.hpp"
#include "cli/law_options.hpp"
#include "cli/notched_campaign.hpp"
#include "report/beremin/specimen_curves.hpp"
#include "support/fail.hpp"

namespace weibullkit::cli {
namespace {

Outcome run_predict_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  PredictOptions options{.conventional_stress = arguments.positive("--conventional-stress")};
  override_with(options.probabilities, arguments.probabilities("--probabilities"));
  const std::string file = *arguments.text("CAMPAIGN");
  const Campaign campaign = read_campaign_with_progress(invocation, file);
  const std::optional<BereminParameters> parameters = parameters_from(arguments, campaign);
  if (!parameters) fail("give --shape and --scale, or --calibration with the result.json of calibrate");
  options.parameters = *parameters;
  Outcome outcome{report::describe(predict(campaign, options), campaign, options)};
  outcome.document.settings.set("campaign", file);
  return outcome;
}

}  // namespace

Command predict_command() {
  return {.name = "predict",
          .summary = "Weibull stress and failure probability along a loading",
          .options = {{"CAMPAIGN", "", "The campaign's TOML file; it needs no fractures", true},
                      {"--shape", "M", "The Weibull modulus"},
                      {"--scale", "S[,S...]",
                       "One scale, one for each temperature in order, or pairs such as 2800@-50,2600@-150"},
                      {"--calibration", "FILE", "Take both from the result.json of calibrate"},
                      {"--probabilities", "P,P...", "Find the loads at these (0.01,0.05,0.5,0.95)"},
                      {"--threads", "N", "Notched bars to solve at once (default: all processors)"},
                      {"--conventional-stress", "S",
                       "What the Weibull stress is reported against if the temperature changes"}},
          .examples =
              {"weibullkit predict studies/smooth-bars/campaign.toml --shape 26.73 --scale 2536,2428,2372",
               "weibullkit predict studies/smooth-bars/campaign.toml --calibration results/result.json"},
          .run = run_predict_command};
}

}  // namespace weibullkit::cli
