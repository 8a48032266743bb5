#include "beremin/planning.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "beremin/campaign.hpp"
#include "beremin/simulation.hpp"
#include "core/calibration_model.hpp"
#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

std::uint64_t total_of(const Mix& mix) { return std::reduce(mix.begin(), mix.end()); }

/// The campaign's specimen types, ready to be tested in any numbers.
class Planner {
 public:
  Planner(const Campaign& campaign, const BereminParameters& truth, const BackendOptions& backend,
          std::uint64_t seed)
      : campaign_(campaign),
        truth_(truth),
        options_{.seed = seed, .backend = backend},
        warnings_(warnings_of(campaign)) {
    check_campaign(campaign);
    check_parameters(truth);
    check_calibrate_options(options_);
    options_.min_shape = std::max(std::min(options_.min_shape, truth.shape / 5), min_beremin_shape);
    options_.max_shape = std::min(std::max(options_.max_shape, truth.shape * 5), max_beremin_shape);
    for (const Specimen& specimen : campaign.specimens)
      types_.push_back(place_tests(campaign, specimen, options_.max_shape, warnings_));
  }

  const std::vector<std::string>& warnings() const { return warnings_; }

  CalibrationProblem problem(const Mix& mix, const std::string& method, core::Fixed fixed) const {
    check_mix(mix);
    std::vector<SpecimenType> types;
    for (std::size_t t = 0; t < mix.size(); ++t) {
      if (mix[t] > 0) types.push_back(with_tests(types_[t], mix[t]));
    }
    CalibrationProblem posed{.groups = group_by_temperature(types), .estimator = estimator_named(method)};
    require_meaning(posed.estimator, fixed, posed.groups.size(), false);
    if (fixed == core::Fixed::shape) posed.given.shape = truth_.shape;
    if (fixed == core::Fixed::scale) {
      for (const double scale : law_for(posed).scales) posed.given.log_scales.push_back(std::log(scale));
    }
    return posed;
  }

  CalibrationJob job(const CalibrationProblem& problem) const {
    return calibration_job(problem, law_for(problem), options_);
  }

 private:
  void check_mix(const Mix& mix) const {
    if (std::ranges::max(mix) <= max_campaign_tests && total_of(mix) >= 2 &&
        total_of(mix) <= max_campaign_tests)
      return;
    fail("a mix needs from 2 to {} tests; got {}. Give --mix, or planned_tests for each specimen",
         max_campaign_tests, total_of(mix) == 0 ? "none" : mix_text(campaign_, mix));
  }

  /// The listed tests are repeated evenly, so that the planned ones are stopped where those were.
  static SpecimenType with_tests(const SpecimenType& listed, std::uint64_t count) {
    SpecimenType type{listed.specimen, listed.stress, std::vector<PlacedTest>(count)};
    for (std::uint64_t i = 0; i < count && !listed.tests.empty(); ++i)
      type.tests[i] = listed.tests[(2 * i + 1) * listed.tests.size() / (2 * count)];
    return type;
  }

  TrueLaw law_for(const CalibrationProblem& problem) const {
    TrueLaw law{.shape = truth_.shape};
    for (const TemperatureGroup& group : problem.groups)
      law.scales.push_back(scale_at(truth_.scales, group.temperature));
    return law;
  }

  const Campaign& campaign_;
  const BereminParameters& truth_;
  CalibrateOptions options_;
  std::vector<std::string> warnings_;
  std::vector<SpecimenType> types_;
};

Simulated spread_of(const engine::Distribution& ratio) {
  if (ratio.count() == 0) return {};
  const double low = ratio.quantile(0.05);
  const double high = ratio.quantile(0.95);
  return {high / low, high / low *
                          std::hypot(ratio.quantile_standard_error(0.05) / low,
                                     ratio.quantile_standard_error(0.95) / high)};
}

/// Changes with the fields, the tests and the true law, all of which end up in the job's tables.
void add_to_digest(std::uint64_t& digest, const engine::Job& job) {
  for (const double value : job.reals)
    digest = (std::rotl(digest, 5) ^ std::bit_cast<std::uint64_t>(value)) * 0x100000001B3;
}

std::vector<CampaignStudyResult::Entry> study_entries(const Campaign& campaign,
                                                      const CampaignStudyOptions& options) {
  const std::vector<std::string> estimators = spell_out(options.estimators);
  std::vector<CampaignStudyResult::Entry> entries;
  const auto add = [&](const Mix& mix) {
    for (const std::string& estimator : estimators) entries.push_back({mix, total_of(mix), estimator});
  };
  for (const Mix& mix : options.mixes.empty() ? std::vector<Mix>{own_mix(campaign)} : options.mixes) {
    if (options.sizes.empty()) add(mix);
    for (const std::uint64_t size : options.sizes) add(scaled_mix(mix, size));
  }
  return entries;
}

void add_new(std::vector<std::string>& warnings, const std::vector<std::string>& more,
             const std::string& prefix = "") {
  for (const std::string& warning : more) {
    if (std::ranges::count(warnings, prefix + warning) == 0) warnings.push_back(prefix + warning);
  }
}

}  // namespace

Mix own_mix(const Campaign& campaign) {
  Mix mix;
  for (const Specimen& specimen : campaign.specimens) {
    const std::uint64_t listed = specimen.fractures.size() + specimen.survivors.size();
    mix.push_back(specimen.planned_tests > 0 ? specimen.planned_tests : listed);
  }
  return mix;
}

// Each test goes to the type that is furthest behind, so a larger total never takes one away.
Mix scaled_mix(const Mix& mix, std::uint64_t total) {
  Mix scaled(mix.size());
  const auto claim = [&](std::size_t t) {
    return static_cast<double>(mix[t]) / static_cast<double>(2 * scaled[t] + 1);
  };
  for (std::uint64_t test = 0; test < total && total_of(mix) > 0; ++test) {
    std::size_t next = 0;
    for (std::size_t t = 1; t < mix.size(); ++t) next = claim(t) > claim(next) ? t : next;
    ++scaled[next];
  }
  return scaled;
}

std::string mix_text(const Campaign& campaign, const Mix& mix) {
  std::vector<std::string> parts;
  for (std::size_t t = 0; t < mix.size(); ++t) {
    if (mix[t] > 0) parts.push_back(fmt::format("{}={}", campaign.specimens[t].name, mix[t]));
  }
  return join(parts, ",");
}

BereminParameters fitted_parameters(const Campaign& campaign, std::optional<double> shape,
                                    std::vector<std::string>& warnings) {
  if (std::ranges::all_of(campaign.specimens, [](const Specimen& each) { return each.fractures.empty(); })) {
    fail(
        "the campaign has no fractures to calibrate, so say what to take as true: --shape and --scale, "
        "--calibration, or an [assumed] table");
  }
  const CalibrateResult result = calibrate(campaign, {.fix_shape = shape, .replicates = 0});
  const Calibration& found = result.calibrations.front();
  if (!found.converged) fail<NoEstimate>("the campaign's calibration did not converge; give --shape");
  add_new(warnings, result.warnings);
  BereminParameters parameters{.shape = found.shape};
  for (const Calibration::Group& group : found.groups)
    parameters.scales.push_back({group.temperature, group.scale});
  return parameters;
}

CampaignStudyResult study_campaign(const Campaign& campaign, const CampaignStudyOptions& options,
                                   const Team& team, const Checkpoints& checkpoints) {
  validate_replicates(options.replicates);
  const auto fixed =
      static_cast<core::Fixed>(choose("fixed parameter", options.fixed, {"none", "shape", "scale"}));
  const Planner planner(campaign, options.truth, options.backend, options.seed);
  CampaignStudyResult result{.results = study_entries(campaign, options), .warnings = planner.warnings()};
  const auto problem_of = [&](std::size_t index) {
    return planner.problem(result.results[index].mix, result.results[index].estimator, fixed);
  };

  JobSequence sequence{.job = [&](std::size_t index) { return planner.job(problem_of(index)).job; },
                       .replicates = options.replicates,
                       .progress = options.progress};
  std::uint64_t digest = 0;
  std::vector<std::string> cases;
  for (const CampaignStudyResult::Entry& entry : result.results) {
    add_to_digest(digest, sequence.job(cases.size()));
    cases.push_back(entry.estimator + " on " + mix_text(campaign, entry.mix));
    sequence.costs.push_back(static_cast<double>(entry.n));
  }
  sequence.settings = {{"estimators and --mix", join(cases, "; ")},
                       {"replicates", std::to_string(options.replicates)},
                       {"seed", std::to_string(options.seed)},
                       {"fixed", options.fixed},
                       {"shape, --scale or the campaign's digest", fmt::format("{:016x}", digest)}};
  const Backend backend(options.backend, sequence.job(0), team);
  result.backend = backend.info();
  add_new(result.warnings, backend.warnings());

  sequence.finished = [&](std::size_t index, const engine::Job& job, const engine::Tally& tally) {
    CampaignStudyResult::Entry& entry = result.results[index];
    const CalibrationProblem problem = problem_of(index);
    for (const TemperatureGroup& group : problem.groups) entry.groups.push_back(group.name);
    const std::vector<engine::Distribution> outputs = engine::read_tally(job, tally);
    std::vector<std::string> warnings;
    entry.simulation = summarise(planner.job(problem), outputs, options.replicates, warnings);
    entry.spread = spread_of(outputs[fixed == core::Fixed::shape ? core::CalibrationOutput::first_scale
                                                                 : core::CalibrationOutput::shape_ratio]);
    add_new(result.warnings, warnings, cases[index] + ": ");
  };
  run_sequence(sequence, backend, team, checkpoints);
  return result;
}

PlanResult plan_campaign(const Campaign& campaign, const BereminParameters& truth, const Mix& mix,
                         const PlanOptions& options) {
  validate_plan_target(options);
  const Planner planner(campaign, truth, options.backend, options.seed);
  const auto problem_of = [&](std::uint64_t n) {
    return planner.problem(scaled_mix(mix, n), options.method, core::Fixed::none);
  };
  constexpr std::uint64_t most = 10'000;
  const std::uint64_t least = 2 + problem_of(most).groups.size();
  const Backend backend(options.backend, planner.job(problem_of(least)).job);

  std::map<std::uint64_t, std::vector<std::string>> warnings_at;
  const auto trial_of = [&](std::uint64_t n) {
    const CalibrationProblem problem = problem_of(n);
    const auto fewest = static_cast<std::uint64_t>(200 / (1 - options.confidence));
    const std::uint64_t replicates =
        options.replicates.value_or(std::max(replicates_for(problem, {}), fewest));
    const CalibrationJob job = planner.job(problem);
    const std::vector<engine::Distribution> outputs = backend.simulate(job.job, replicates, options.progress);
    summarise(job, outputs, replicates, warnings_at[n]);
    const engine::Distribution& ratio = outputs[core::CalibrationOutput::shape_ratio];
    const double found = static_cast<double>(ratio.count()) / static_cast<double>(replicates);
    const double median = ratio.quantile(0.5);
    return error_at_confidence(n, replicates, options.confidence, [&](double error) {
      if (found == 0) return 0.0;
      return found * (ratio.share_below((1 + error) * median) - ratio.share_below((1 - error) * median));
    });
  };
  PlanResult result = smallest_size(options.within, least, most, trial_of);
  result.backend = backend.info();
  result.warnings = planner.warnings();
  add_new(result.warnings, backend.warnings());
  add_new(result.warnings, warnings_at[result.n]);
  return result;
}

}  // namespace weibullkit
