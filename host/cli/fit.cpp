#include "report/fit/fit.hpp"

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
  read_backend_options(arguments, options.backend, options.seed);
  return options;
}

Outcome run_fit_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  FitOptions options = fit_options(arguments);
  const Strengths data = read_strengths_argument(arguments);
  if (invocation.json) invocation.note(data.summary);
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
          {{"--method", "NAME", "Any estimator of study (default mle)"},
           {"--fix-shape", "M", "Take this shape as known"},
           {"--fix-scale", "S", "Take this scale as known"},
           {"--aster-fixed-scale", "", "With --fix-scale and lr-, use Code_Aster's unit-dependent formula"},
           {"--apart", "", "Give each group a shape of its own"},
           {"--confidence", "P", "Of the two-sided intervals (default 0.90)"},
           {"--quantiles", "P,P", "Failure probabilities at which to give the value (default 10%,1%)"},
           {"--intervals", "KIND",
            "auto, simulation, likelihood-ratio, or none for the estimates alone (default auto)"},
           {"--replicates", "N",
            "For the intervals (default 1e6, or fewer above 100 failures; 0: likelihood ratio)"}})),
      .examples = {"weibullkit fit studies/strengths/alumina.csv --group batch",
                   "weibullkit fit lives.xlsx --column hours --failed broken --method lr-median"},
      .run = run_fit_command};
}

}  // namespace weibullkit::cli
