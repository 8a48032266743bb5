#include "report/study/study.hpp"

#include "cli/backend_options.hpp"
#include "cli/campaign_options.hpp"
#include "cli/truth_options.hpp"
#include "engine/design.hpp"
#include "input/study/checkpoint.hpp"
#include "input/study/study_file.hpp"
#include "study/run.hpp"
#include "study/settings.hpp"
#include "support/fail.hpp"
#include "support/files.hpp"

namespace weibullkit::cli {
namespace {

void override_sizes(std::vector<std::uint64_t>& sizes, const Arguments& arguments, std::string_view option) {
  if (const auto given = arguments.integers(option, 2, max_simulated_size))
    sizes.assign(given->begin(), given->end());
}

StudyOptions study_options(StudyOptions options, const Arguments& arguments) {
  refuse_campaign_options(arguments);
  override_sizes(options.sizes, arguments, "--sizes");
  override_with(options.estimators, arguments.list("--estimators"));
  override_with(options.replicates, arguments.count("--replicates", 1, max_replicates));
  override_with(options.shape, arguments.positive("--shape"));
  override_with(options.groups, arguments.count("--groups", 1, max_groups));
  override_sizes(options.other_groups, arguments, "--other-groups");
  override_with(options.censored, arguments.number("--censored"));
  override_with(options.fixed, arguments.text("--fixed"));
  override_with(options.quantile, arguments.probability("--quantile"));
  read_truth_options(arguments, options.truth);
  if (arguments.has("--replicates")) {
    if (arguments.has("--tolerance")) fail("give either --replicates or --tolerance, not both");
    options.tolerance.reset();
  }
  override_with(options.tolerance, arguments.positive("--tolerance"));
  override_with(options.variance_reduction, arguments.choice("--variance-reduction", {"off", "on"}));
  read_backend_options(arguments, options.backend, options.seed);
  return options;
}

/// Only rank 0 touches the file, so the ranks need no common file system.
Checkpoints open_checkpoint(const Invocation& invocation) {
  if (!invocation.arguments.has("--checkpoint")) return {};
  const std::filesystem::path path = *invocation.arguments.text("--checkpoint");
  const bool first_rank = invocation.team.rank() == 0;
  if (first_rank) require_writable(std::filesystem::absolute(path).parent_path());
  const std::string bytes = invocation.team.all_gather(first_rank ? read_checkpoint_bytes(path) : "").front();
  Checkpoints checkpoints{.name = path.string(), .save = [path](const StudyState& state) {
                            write_atomically(path, encode_checkpoint(state));
                          }};
  if (!bytes.empty()) {
    checkpoints.resume = decode_checkpoint(bytes, checkpoints.name);
    invocation.note("Resuming from " + checkpoints.name);
  }
  return checkpoints;
}

void note_fallback(const Invocation& invocation, const BackendInfo& backend) {
  if (backend.device == "cpu" && !backend.note.empty()) invocation.note("note: " + backend.note);
}

Outcome study_of_campaign(const Invocation& invocation, const std::string& file) {
  const Arguments& arguments = invocation.arguments;
  refuse_with_campaign(arguments, with_truth_flags({"--groups", "--other-groups", "--censored", "--tolerance",
                                                    "--variance-reduction"}));
  return run_campaign_study(invocation, file, [&] { return open_checkpoint(invocation); });
}

Outcome run_study_command(const Invocation& invocation) {
  StudyOptions options;
  if (const auto file = invocation.arguments.text("FILE")) {
    const Toml settings = Toml::read(*file);
    if (settings.has("specimen")) return study_of_campaign(invocation, *file);
    options = read_study(settings);
  }
  options = study_options(options, invocation.arguments);
  const Checkpoints checkpoints = open_checkpoint(invocation);
  // A run begun without variance reduction goes on without it, unless the command line insists.
  if (checkpoints.resume && !used_variance_reduction(*checkpoints.resume) &&
      !invocation.arguments.has("--variance-reduction")) {
    options.variance_reduction = false;
  }
  options.progress = invocation.progress("Simulating");
  const StudyResult result = run_study(options, invocation.team, checkpoints);
  options.progress = {};
  note_fallback(invocation, result.backend);
  return {report::describe(result, options)};
}

}  // namespace

Command study_command() {
  return {
      .name = "study",
      .summary = "Compare estimators by Monte Carlo; by default, the Khalili–Kromp study",
      .options = with_backend_options(with_campaign_options(with_truth_options(
          {{"FILE", "",
            "Settings in TOML, which the options below override; or a campaign, to simulate its calibration"},
           {"--sizes", "N,N", "Sample sizes, each from 2 to 100000 (default: 15 sizes from 4 to 100)"},
           {"--estimators", "NAME,NAME",
            "From mle, moments, menon, lmoments, blue, mps, and lr-, lrx-, bergman- or faucher-tyson- with "
            "mean, "
            "hazen, median, blom or A:B for (i-A)/(n+B); or all, or every; full with a campaign (default: "
            "mle, "
            "moments and the four lr-)"},
           {"--replicates", "N", "Samples of each size, up to 1e12 (default 1e6)"},
           {"--tolerance", "SE",
            "Instead, run each size until the standard error of every mean ratio is this small"},
           {"--variance-reduction", "on|off",
            "Sharpen the bias and the scatter by control variates, where they apply (default on)"},
           {"--shape", "M", "The true shape (default 10)"},
           {"--groups", "K", "Groups of each size that share the shape (default 1)"},
           {"--other-groups", "N,N", "Sizes of further groups that share the shape"},
           {"--censored", "SHARE", "The share of each group, its strongest, that survives (default 0)"},
           {"--fixed", "none|shape|scale", "The parameter that the estimators are given (default none)"},
           {"--quantile", "P",
            "Also judge the strength at this failure probability, the intervals and the test of fit (default "
            "1% if the strengths are imperfect)"},
           {"--checkpoint", "FILE", "Save progress there, and resume from it if it exists"},
           {"--mpi", "", "Share the replicates among the ranks that mpirun started"}}))),
      .examples = {"weibullkit study",
                   "weibullkit study --sizes 10,30 --estimators mle,lr-mean --replicates 1e7",
                   "weibullkit study --sizes 30 --estimators mle,mps --second 4,1.5 --noise 2%",
                   "weibullkit study studies/smooth-bars/campaign.toml --sizes 15,45"},
      .run = run_study_command};
}

}  // namespace weibullkit::cli
