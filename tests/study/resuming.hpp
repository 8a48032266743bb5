#pragma once

#include "input/study/checkpoint.hpp"
#include "study/run.hpp"

namespace weibullkit::test {

struct ResumedStudy {
  StudyResult result;
  int stops = 0;
};

/// Resumes from the bytes of a checkpoint each time, and on another number of threads.
inline ResumedStudy study_stopping_at_every_chance(StudyOptions options) {
  std::string bytes;
  Checkpoints checkpoints{.save = [&](const StudyState& state) { bytes = encode_checkpoint(state); }};
  options.progress = [](double /*done*/) { return false; };
  for (int stops = 0;; ++stops) {
    options.backend.threads = 1 + stops % 3;
    try {
      return {run_study(options, Team(), checkpoints), stops};
    } catch (const Interrupted&) {
      checkpoints.resume = decode_checkpoint(bytes, "it");
    }
  }
}

}  // namespace weibullkit::test
