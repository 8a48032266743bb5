#include "study/run.hpp"

#include <algorithm>

#include "engine/estimators.hpp"
#include "study/settings.hpp"
#include "study/summary.hpp"

namespace weibullkit {

StudyResult run_study(const StudyOptions& options, const Team& team, const Checkpoints& checkpoints) {
  const std::vector<Design> designs = study_designs(options);
  JobSequence sequence{.job = [&](std::size_t index) { return sampling_job(designs[index], options.seed); },
                       .replicates = options.replicates,
                       .settings = settings_that_matter(options),
                       .progress = options.progress};
  for (const Design& design : designs) {
    // Each estimator's fixed cost is about that of three specimens.
    sequence.costs.push_back(static_cast<double>(total_failures(design) + 3 * design.estimators.size()));
  }
  const Backend backend(options.backend, sequence.job(0), team);
  StudyResult result{
      .probabilities = study_probabilities(), .backend = backend.info(), .warnings = backend.warnings()};
  sequence.finished = [&](std::size_t index, const engine::Job& job, const engine::Tally& tally) {
    std::ranges::move(
        summarise(designs[index], spell_out(options.estimators), job, tally, options.replicates),
        std::back_inserter(result.results));
  };
  run_sequence(sequence, backend, team, checkpoints);
  std::ranges::move(study_warnings(designs, result.results, options.replicates),
                    std::back_inserter(result.warnings));
  return result;
}

StudyResult study(const StudyOptions& options) { return run_study(options, Team()); }

}  // namespace weibullkit
