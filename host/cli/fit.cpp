#include "report/fit/fit.hpp"

#include <algorithm>

#include "cli/backend_options.hpp"
#include "cli/table_flags.hpp"
#include "engine/design.hpp"

namespace weibullkit::cli {
namespace {

FitOptions fit_options(const Arguments& arguments) {
  FitOptions options{.fix_shape = arguments.positive("--fix-shape"),
                     .fix_scale = arguments.positive("--fix-scale"),
                     .aster_fixed_scale = arguments.has("--aster-fixed-scale"),
                     .apart = arguments.has("--apart"),
                     .replicates = arguments.count("--replicates", 0, max_replicates)};
  override_with(options.method, arguments.text("--method"));
  override_with(options.confidence, arguments.probability("--confidence"));
  override_with(options.failure_probabilities, arguments.probabilities("--quantiles"));
  if (options.replicates == 0) {
    options.replicates.reset();
    options.intervals = "likelihood-ratio";
  }
  override_with(options.intervals, arguments.text("--intervals"));
  override_with(options.law, arguments.text("--law"));
  options.compare = arguments.has("--compare");
  override_with(options.at, arguments.numbers("--at"));
  read_backend_options(arguments, options.backend, options.seed);
  return options;
}

Outcome run_fit_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  FitOptions options = fit_options(arguments);
  const Strengths data = read_strengths_argument(arguments);
  if (invocation.json) invocation.note(data.summary);
  const std::vector<std::uint8_t>& failed = data.sample.failed;
  if (options.fix_shape && !failed.empty() && std::ranges::count(failed, 0) == std::ssize(failed)) {
    const auto bound = std::make_shared<const FitResult>(bound_without_failure(data.sample, options));
    return {report::describe(bound, options, data), exit_no_estimate,
            "there is no failure at all, so the scale has a lower bound but no estimate"};
  }
  options.progress = invocation.progress("Simulating");
  const auto result = std::make_shared<const FitResult>(fit(data.sample, options));
  options.progress = {};
  return {report::describe(result, options, data)};
}

}  // namespace

Command fit_command() {
  return {
      .name = "fit",
      .summary = "Fit a Weibull law to measured strengths or lives, with confidence intervals",
      .options = with_backend_options(with_strength_flags(
          {{"--law", "NAME", "weibull (default), threshold, mixture, or competing for unknown origins"},
           {"--compare", "", "Rank those laws, with the lognormal and the normal"},
           {"--at", "X,X", "Values at which to give the failure probability"},
           {"--method", "NAME",
            "mle (default), or another estimator of study: lr-median, lr-0.5:0.25, blue..."},
           {"--fix-shape", "M", "Take this shape as known"},
           {"--fix-scale", "S", "Take this scale as known"},
           {"--aster-fixed-scale", "", "With --fix-scale and lr-, use Code_Aster's unit-dependent formula"},
           {"--apart", "", "Give each group a shape of its own"},
           {"--confidence", "P", "The confidence level of the two-sided intervals (default 0.90)"},
           {"--quantiles", "P,P", "Failure probabilities at which to give the value (default 10%,1%)"},
           {"--intervals", "KIND",
            "auto, simulation, likelihood-ratio, or none for the estimates alone (default auto)"},
           {"--replicates", "N",
            "For the intervals (default: up to 1e6, by the work; 0: likelihood ratio)"}})),
      .examples = {"weibullkit fit studies/strengths/alumina.csv --group batch",
                   "weibullkit fit lives.xlsx --column hours --failed broken --method lr-median",
                   "weibullkit fit studies/strengths/silicon-nitride.csv --origin origin --at 400"},
      .run = run_fit_command};
}

}  // namespace weibullkit::cli
