// Simulating a campaign before it is made: which method, which mix of specimens, and how many.
#pragma once

#include "backend/sequence.hpp"
#include "weibull/plan.hpp"
#include "weibullkit/calibrate.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// The number of tests on each of the campaign's specimen types.
using Mix = std::vector<std::uint64_t>;

/// Each type's planned tests, or else as many as it lists.
Mix own_mix(const Campaign& campaign);
/// `total` tests in the proportions of `mix`.
Mix scaled_mix(const Mix& mix, std::uint64_t total);
/// "r2=10,r4=20"
std::string mix_text(const Campaign& campaign, const Mix& mix);

/// The likelihood calibration of the campaign's own fractures, at `shape` if that is given.
BereminParameters fitted_parameters(const Campaign& campaign, std::optional<double> shape,
                                    std::vector<std::string>& warnings);

struct CampaignStudyOptions {
  BereminParameters truth;
  std::vector<Mix> mixes;            // Empty: the campaign's own.
  std::vector<std::uint64_t> sizes;  // Totals to which each mix is scaled. Empty: the mixes as they are.
  std::vector<std::string> estimators = {"mle", "lr-mean"};
  std::string fixed = "none";  // The parameter that the calibrations are given.
  std::uint64_t replicates = 100'000;
  std::uint64_t seed = default_seed;
  BackendOptions backend;
  Progress progress;
};

struct CampaignStudyResult {
  struct Entry {
    Mix mix;
    std::uint64_t n = 0;
    std::string estimator;
    std::vector<std::string> groups;  // The names that go with simulation.scales.
    CalibrationSimulation simulation;
    /// The 95% over the 5% point of the shape, or of the first scale if the shape is fixed. Unlike the RMSE
    /// it does not depend on the range of shapes searched, nor on a bias that a factor would remove.
    Simulated spread;
  };

  std::vector<Entry> results;  // By mix, then by size, then by estimator.
  BackendInfo backend;
  std::vector<std::string> warnings;
};

CampaignStudyResult study_campaign(const Campaign& campaign, const CampaignStudyOptions& options,
                                   const Team& team = {}, const Checkpoints& checkpoints = {});

/// The fewest tests, in the proportions of `mix`, that give the shape to `options.within` once its median
/// bias is removed. A calibration with no root counts as a miss.
PlanResult plan_campaign(const Campaign& campaign, const BereminParameters& truth, const Mix& mix,
                         const PlanOptions& options);

}  // namespace weibullkit
