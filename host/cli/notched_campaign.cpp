#include "cli/notched_campaign.hpp"

#include "support/threads.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit::cli {

Campaign read_campaign_with_progress(const Invocation& invocation, const std::string& file) {
  SolverRuns runs;
  override_with(runs.threads, invocation.arguments.integer("--threads", 0, max_threads));
  // The bar is made only once a solver runs, since Ctrl-C would otherwise wait for large files to be read.
  Progress bar;
  runs.progress = [&](double done) {
    if (!bar) bar = invocation.progress("Solving the notched bars");
    return bar(done);
  };
  return read_campaign(file, runs);
}

}  // namespace weibullkit::cli
