#include "report/fit/plan.hpp"

#include "cli/backend_options.hpp"
#include "cli/campaign_options.hpp"
#include "cli/truth_options.hpp"
#include "support/fail.hpp"

namespace weibullkit::cli {
namespace {

Outcome plan_for_campaign(const Invocation& invocation, const std::string& file, const PlanOptions& options) {
  const Arguments& arguments = invocation.arguments;
  refuse_with_campaign(arguments, with_truth_flags({"--shape-known", "--groups", "--censored", "--power"}));
  return run_campaign_plan(invocation, file, options);
}

Outcome run_plan_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  PlanOptions options{.failure_probability = arguments.probability("--quantile"),
                      .shape = arguments.positive("--shape"),
                      .shape_known = arguments.has("--shape-known"),
                      .replicates = arguments.count("--replicates", 1, max_replicates),
                      .power = arguments.probability("--power")};
  override_with(options.within, arguments.probability("--within"));
  override_with(options.confidence, arguments.probability("--confidence"));
  override_with(options.method, arguments.text("--method"));
  override_with(options.groups, arguments.count("--groups", 1, max_groups));
  override_with(options.censored, arguments.number("--censored"));
  read_backend_options(arguments, options.backend, options.seed);
  if (const auto file = arguments.text("CAMPAIGN")) return plan_for_campaign(invocation, *file, options);
  refuse_campaign_options(arguments);
  read_truth_options(arguments, options.truth);
  choose_plan_question(options, arguments.has("--within") || arguments.has("--confidence"));
  options.progress = invocation.progress("Searching");
  return {report::describe(plan(options), options)};
}

}  // namespace

Command plan_command() {
  return {.name = "plan",
          .summary = "Find how many specimens give a wanted precision, or show that the law is not Weibull's",
          .options = with_backend_options(with_campaign_options(with_truth_options(
              {{"CAMPAIGN", "", "A campaign's TOML file, to plan a Beremin calibration"},
               {"--within", "SHARE", "The wanted relative error, such as 0.1 or 10% (default 20%)"},
               {"--confidence", "P", "The probability of staying within it (default 0.90)"},
               {"--quantile", "P", "Plan for the value at this failure probability, instead of the shape"},
               {"--shape", "M", "The shape that you expect; needed with --quantile"},
               {"--shape-known", "", "The shape will be fixed in the fit"},
               {"--method", "NAME", "The estimator, as in study; also full with a campaign (default mle)"},
               {"--groups", "K", "Equal groups that share the shape (default 1)"},
               {"--censored", "SHARE", "The share of each group, its strongest, that survives (default 0)"},
               {"--replicates", "N", "For each size tried (default 1e6, or fewer for large samples)"},
               {"--power", "P",
                "Plan to detect imperfect strengths with this probability (default 80%, if they are given "
                "and no precision is asked for)"}}))),
          .examples = {"weibullkit plan --within 20%",
                       "weibullkit plan --quantile 1% --shape 10 --within 10% --confidence 0.95",
                       "weibullkit plan --shape 10 --second 4,1.5 --power 80%",
                       "weibullkit plan studies/smooth-bars/campaign.toml --within 30%"},
          .run = run_plan_command};
}

}  // namespace weibullkit::cli
