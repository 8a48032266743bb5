#include "cli/command.hpp"
#include "cli/law_options.hpp"
#include "cli/notched_campaign.hpp"
#include "report/beremin/specimen_curves.hpp"
#include "support/fail.hpp"

namespace weibullkit::cli {
namespace {

PredictOptions predicting_law(const Arguments& arguments, const Campaign& campaign) {
  if (arguments.has("--calibration") && !arguments.has("--shape") && !arguments.has("--scale"))
    return read_calibration(*arguments.text("--calibration"), campaign);
  const std::optional<BereminParameters> parameters = parameters_from(arguments, campaign);
  if (!parameters) fail("give --shape and --scale, or --calibration with the result.json of calibrate");
  return {.parameters = *parameters};
}

Outcome run_predict_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  // These are read before the fields, which may take long.
  const auto conventional_stress = arguments.positive("--conventional-stress");
  const auto confidence = arguments.probability("--confidence");
  const auto probabilities = arguments.probabilities("--probabilities");
  const auto loads = arguments.numbers("--loads");
  const std::string file = *arguments.text("CAMPAIGN");
  const Campaign campaign = read_campaign_with_progress(invocation, file);
  PredictOptions options = predicting_law(arguments, campaign);
  options.conventional_stress = conventional_stress;
  options.confidence = confidence;
  override_with(options.probabilities, probabilities);
  override_with(options.loads, loads);
  Outcome outcome{report::describe(predict(campaign, options), campaign, options)};
  outcome.document.settings.set("campaign", file);
  return outcome;
}

}  // namespace

Command predict_command() {
  return {
      .name = "predict",
      .summary = "Weibull stress and failure probability along a loading",
      .options =
          {{"CAMPAIGN", "", "The campaign's TOML file; it needs no fractures", true},
           {"--shape", "M", "The Weibull modulus"},
           {"--scale", "S[,S...]",
            "One scale, one for each temperature in order, or pairs such as 2800@-50,2600@-150"},
           {"--calibration", "FILE", "Take both from the result.json of calibrate, and give intervals"},
           {"--confidence", "P", "The confidence level of those intervals (default: as in the calibration)"},
           {"--probabilities", "P,P...",
            "Find the loads at these failure probabilities (default 0.01,0.05,0.5,0.95)"},
           {"--loads", "L,L...", "Give the probability at these loads, instead of at the computed steps"},
           {"--threads", "N", "Notched bars to solve at once (default: all processors)"},
           {"--conventional-stress", "S",
            "What the Weibull stress is reported against if the temperature changes"}},
      .examples =
          {"weibullkit predict studies/smooth-bars/campaign.toml --shape 26.73 --scale 2536,2428,2372",
           "weibullkit predict studies/smooth-bars/campaign.toml --calibration results/result.json"},
      .run = run_predict_command};
}

}  // namespace weibullkit::cli
