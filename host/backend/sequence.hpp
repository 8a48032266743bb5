// A sequence of jobs, run over several ranks or in several sittings.
#pragma once

#include <functional>
#include <optional>

#include "backend/backend.hpp"
#include "backend/state.hpp"

namespace weibullkit {

struct Checkpoints {
  std::string name;                  // For messages.
  std::optional<StudyState> resume;  // The same on every rank.
  /// Called on rank 0: at the start, now and then, when Progress stops the study, and at the end.
  std::function<void(const StudyState&)> save;
};

struct JobSequence {
  std::vector<double> costs;  // Of a replicate of each job, in any unit: for the progress bar.
  std::function<engine::Job(std::size_t index)> job;
  std::uint64_t replicates = 0;
  std::vector<StudyState::Setting> settings;  // All that the results depend on, beside the back end.
  Progress progress;
  /// If given, completes a job just before it runs, without changing the layout of its tally.
  std::function<void(engine::Job&)> prepare;
  /// Called for each job in turn, on every rank, with the number of replicates in its tally.
  std::function<void(std::size_t index, const engine::Job&, const engine::Tally&, std::uint64_t done)>
      finished;
  /// If given, `replicates` is only a start. Whenever a job has done what was asked, this names the total to
  /// go on to, a multiple of its block length, or `done` to end it. It must depend on its arguments alone.
  std::function<std::uint64_t(std::size_t index, const engine::Job&, const engine::Tally&,
                              std::uint64_t done)>
      extend;
  /// If given, starts a job in place of the back end, whose simulator it may wrap.
  std::function<std::unique_ptr<engine::Simulator>(const engine::Job&)> start;
};

/// The back end for about `replicates` of each job. "auto" keeps the device of the state to resume.
Backend backend_for(const JobSequence& sequence, std::uint64_t replicates, const BackendOptions& options,
                    const Team& team, const Checkpoints& checkpoints);

/// An InputError if the state to resume comes from other settings, or if the ranks' settings or inputs
/// differ.
void run_sequence(const JobSequence& sequence, const Backend& backend, const Team& team,
                  const Checkpoints& checkpoints);

}  // namespace weibullkit
