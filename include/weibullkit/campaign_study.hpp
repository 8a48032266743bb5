// Simulating a campaign before it is made: which method, which mix of specimens, and how many.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/calibrate.hpp"
#include "weibullkit/plan.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit {

/// The number of tests on each of the campaign's specimen types.
using Mix = std::vector<std::uint64_t>;

/// The load at which a part has some failure probability, as each simulated calibration predicts it.
struct PredictionTarget {
  Campaign campaign;     ///< That holds the part, at one of the temperatures tested.
  std::string specimen;  ///< The part's name. It may be empty if there is only one.
  double probability = 0.01;
};

struct CampaignStudyOptions {
  /// Without scales, the campaign's assumed parameters, or else the calibration of its own fractures: at this
  /// shape, unless it is zero.
  BereminParameters truth;
  std::vector<Mix> mixes;               ///< Empty: the campaign's own.
  std::vector<std::uint64_t> sizes;     ///< Totals to which each mix is scaled. Empty: the mixes as they are.
  std::vector<std::string> estimators;  ///< Empty: mle and lr-mean; for brittle specimens, full and mle.
  std::string fixed = "none";  ///< The parameter that the calibrations are given: "shape" or "scale".
  std::uint64_t replicates = 100'000;
  std::uint64_t seed = default_seed;
  BackendOptions backend;
  Progress progress;
  std::optional<PredictionTarget> predict;  ///< The cases are then compared by that load.
};

struct CampaignStudyResult {
  struct Entry {
    Mix mix;
    std::uint64_t n = 0;
    std::string estimator;
    std::vector<std::string> groups;  ///< The names that go with simulation.scales.
    CalibrationSimulation simulation;
    /// The 95% over the 5% point of the predicted load, if there is one; otherwise of the shape, or of the
    /// first scale if the shape is fixed. Unlike the RMSE it does not depend on a bias that a factor would
    /// remove.
    Simulated spread;
    std::optional<RatioSummary> load;  ///< Predicted over true.
    std::uint64_t loads_outside = 0;   ///< Of the part's steps. They count as its first or last load.
  };

  std::vector<Entry> results;  ///< By mix, then by size, then by estimator.
  BackendInfo backend;
  std::vector<std::string> warnings;
  BereminParameters truth;
  std::optional<double> true_load;
};

WEIBULLKIT_API CampaignStudyResult study_campaign(const Campaign& campaign,
                                                  const CampaignStudyOptions& options);

struct CampaignPlanOptions {
  BereminParameters truth;  ///< As in a study.
  Mix mix;                  ///< The proportions. Empty: the campaign's own.
  double within = 0.2;      ///< The wanted relative error.
  double confidence = 0.9;
  std::string method = "auto";              ///< As in calibrate().
  std::optional<PredictionTarget> predict;  ///< Without it, the shape is to be made precise.
  std::optional<std::uint64_t> replicates;
  std::uint64_t seed = default_seed;
  BackendOptions backend;
  Progress progress;
};

struct CampaignPlanResult {
  PlanResult plan;  ///< Its n counts the tests of all the specimen types.
  Mix mix;
  BereminParameters truth;
  std::optional<double> true_load;
};

/// The fewest tests that give the predicted load, or the shape once its median bias is removed, to
/// `options.within`. A calibration with no answer counts as a miss.
WEIBULLKIT_API CampaignPlanResult plan_campaign(const Campaign& campaign, const CampaignPlanOptions& options);

}  // namespace weibullkit
