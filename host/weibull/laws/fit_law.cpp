#include "weibull/laws/fit_law.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "weibull/bounds.hpp"
#include "weibull/laws/law_bounds.hpp"
#include "weibull/laws/law_estimates.hpp"
#include "weibull/laws/law_warnings.hpp"
#include "weibull/prepared_sample.hpp"

namespace weibullkit {
namespace {

FailureLaw estimate_named_law(const LawSample& sample, const FitOptions& options) {
  FailureLaw plain = estimate_weibull(sample, options.fix_shape, options.fix_scale);
  if (!sample.origins.empty()) return estimate_origins(sample, plain);
  if (options.law == "weibull") return plain;
  if (options.law == "threshold") return estimate_threshold(sample, plain);
  return estimate_hidden_populations(
      options.law == "mixture" ? core::LawKind::mixture : core::LawKind::competing, sample, plain);
}

LowerTail lower_tail_of(const FailureLaw& law, double reference, const std::vector<PopulationFit>& origins) {
  const auto widest =
      std::ranges::min_element(origins, {}, [](const PopulationFit& each) { return each.shape.value; });
  const auto k = static_cast<int>(widest - origins.begin());
  double crossing = HUGE_VAL;
  for (int j = 0; j < law.layout.levels; ++j) {
    if (law.shape(j) == law.shape(k)) continue;
    crossing = std::min(crossing, (law.shape(j) * law.log_scale(j) - law.shape(k) * law.log_scale(k)) /
                                      (law.shape(j) - law.shape(k)));
  }
  const double probability = -std::expm1(-law.hazard(std::clamp(crossing, -700.0, 700.0), 0));
  if (probability > 0.9999) return {widest->name};
  return {widest->name, reference * std::exp(crossing), probability};
}

/// Near the value at which a test was stopped, an estimate rests on the number of failures. The law of r is
/// then lumpy, and changes too quickly with the truth to be simulated at the estimate.
bool is_near_the_stop(std::span<const LawEntry> group, double probability) {
  const auto survivor = std::ranges::find_if_not(group, &LawEntry::failed);
  if (survivor == group.end() || survivor->upper != group.back().upper) return false;
  double specimens = 0;
  for (const LawEntry& entry : group) specimens += entry.count;
  const double expected = specimens * probability;
  return std::abs(specimens - survivor->count - expected) < 2.5 * std::sqrt(expected * (1 - probability));
}

class LawFitter {
 public:
  LawFitter(std::vector<GroupFit> groups, const std::vector<std::string>& origins, const FitOptions& options,
            bool for_plots)
      : options_(options),
        for_plots_(for_plots && options.intervals != "none"),
        sample_(law_sample(groups, origins)),
        law_(estimate_named_law(sample_, options)),
        of_(sample_, law_),
        result_{.groups = std::move(groups),
                .log_likelihood = law_.log_likelihood + sample_.log_jacobian,
                .law = origins.empty() ? options.law : "competing"} {}

  FitResult run(Simulations& simulations) {
    if (core::has_populations(law_.layout.kind)) {
      ask_of_populations();
    } else {
      result_.shape.value = law_.shape(0);
      if (!options_.fix_shape) ask(result_.shape, of_.shape(0));
      if (core::has_threshold(law_.layout.kind)) ask(result_.threshold, of_.threshold());
    }
    for (int g = 0; g < sample_.group_count(); ++g) ask_of_group(g);
    RootCalibration calibration;
    if (options_.intervals != "none") calibration = add_bounds(simulations);
    for (GroupFit& group : result_.groups) {
      group.shape = result_.shape;
      group.threshold = result_.threshold;
      group.replicates = calibration.replicates;
      group.interval_method = calibration.replicates > 0 ? "simulation" : "likelihood-ratio";
      if (options_.intervals == "none") group.interval_method = "none";
    }
    if (!result_.components.empty()) {
      const Bounded& first = result_.components[0].share;
      result_.components[1].share = {law_.share(1), 1 - first.high, 1 - first.low};
    }
    if (!result_.origins.empty())
      result_.lower_tail = lower_tail_of(law_, sample_.reference, result_.origins);
    result_.warnings = law_warnings(result_, sample_, calibration.failed_share);
    return std::move(result_);
  }

 private:
  void ask(Bounded& answer, LawQuantity quantity) {
    answer.value = quantity.reported(quantity.estimate);
    answers_.push_back(&answer);
    quantities_.push_back(std::move(quantity));
  }

  /// Of the last quantity that was asked for.
  void note_if_near_the_stop(int g, double probability) {
    if (!sample_.intervals && is_near_the_stop(sample_.group(g), probability))
      near_the_stop_.push_back(quantities_.size() - 1);
  }

  void ask_of_populations() {
    const bool mixture = law_.layout.kind == core::LawKind::mixture;
    std::vector<PopulationFit>& populations = mixture ? result_.components : result_.origins;
    populations.resize(law_.layout.levels);
    for (int k = 0; k < law_.layout.levels; ++k) {
      populations[k].name =
          sample_.origins.empty() ? fmt::format("population {}", k + 1) : sample_.origins[k];
      populations[k].failures = law_.failures[k];
      ask(populations[k].shape, of_.shape(k));
      ask(populations[k].scale, of_.scale(k));
    }
    if (mixture) ask(populations[0].share, of_.share());
  }

  void ask_of_group(int g) {
    GroupFit& group = result_.groups[g];
    auto& landmarks = landmarks_.emplace_back();
    if (options_.fix_scale) {
      group.scale.value = *options_.fix_scale;
    } else if (!core::has_populations(law_.layout.kind)) {
      if (law_.layout.kind == core::LawKind::weibull) landmarks[0] = quantities_.size();
      ask(group.scale, of_.scale(g));
      note_if_near_the_stop(g, probability_of_ordinate(0));
      if (std::isnan(group.scale.value))
        fail<NoEstimate>("the fitted scale lies beyond the range of floating-point numbers");
    }
    group.quantiles.reserve(options_.failure_probabilities.size());
    for (const double probability : options_.failure_probabilities) {
      landmarks[weibull_ordinate(probability)] = quantities_.size();
      ask(group.quantiles.emplace_back(FailureQuantile{probability}).value, of_.quantile(probability, g));
      note_if_near_the_stop(g, probability);
    }
    group.at.reserve(options_.at.size());
    for (const double value : options_.at) {
      ask(group.at.emplace_back(FailureProbability{value}).probability, of_.probability(value, g));
      note_if_near_the_stop(g, group.at.back().probability.value);
    }
    if (options_.intervals == "none") group.table.clear();
    if (!for_plots_) return;
    if (landmarks.empty() || sample_.group_count() <= 2) {
      for (const double probability : {0.4, 0.96}) {
        landmarks.emplace(weibull_ordinate(probability), quantities_.size());
        answers_.push_back(nullptr);
        quantities_.push_back(of_.quantile(probability, g));
      }
    }
    if (law_.layout.kind != core::LawKind::weibull) {
      for (const double probability : curve_probabilities()) {
        const double log_x = law_.log_quantile(weibull_ordinate(probability), g);
        group.curve.push_back({probability, {sample_.reference * std::exp(log_x)}});
      }
    }
    set_empirical_probabilities(group.table);
    for (SpecimenFit& row : group.table)
      row.fitted_probability = -std::expm1(-law_.hazard(log_ratio(row.value, sample_.reference), g));
  }

  /// The limits change slowly along the law's curve, so those of the band are interpolated.
  RootLimits limits_between(const std::map<double, std::size_t>& landmarks,
                            const RootCalibration& calibration, double y) const {
    const auto above = landmarks.lower_bound(y);
    if (above == landmarks.begin()) return calibration.limits[above->second];
    const auto below = std::prev(above);
    const RootLimits& one = calibration.limits[below->second];
    if (above == landmarks.end()) return one;
    const RootLimits& two = calibration.limits[above->second];
    const double part = (y - below->first) / (above->first - below->first);
    return {std::lerp(one.low, two.low, part), std::lerp(one.high, two.high, part)};
  }

  RootCalibration add_bounds(Simulations& simulations) {
    RootCalibration calibration = calibrate_limits(sample_, law_, quantities_, options_, simulations);
    MeasuredLaw measured(sample_, law_);
    const auto bounded = [&](const LawQuantity& quantity, const RootLimits& limits) {
      simulations.poll();
      return bounded_by(measured, law_, quantity, limits);
    };
    const RootLimits normal = normal_limits(options_.confidence);
    for (const std::size_t q : near_the_stop_) calibration.limits[q] = calibration.limits[q].at_least(normal);
    if (core::has_threshold(law_.layout.kind) && !(bounded(of_.threshold(), normal).low > 0)) {
      // Where the data hardly fix the threshold, the fitted law says little of the true limits.
      for (RootLimits& limits : calibration.limits) limits = limits.at_least(normal);
    }
    for (std::size_t q = 0; q < quantities_.size(); ++q) {
      if (answers_[q] != nullptr) *answers_[q] = bounded(quantities_[q], calibration.limits[q]);
    }
    if (!for_plots_ || sample_.groups.size() > max_groups_with_bands) return calibration;
    for (int g = 0; g < sample_.group_count(); ++g) {
      for (const double probability : band_probabilities) {
        const RootLimits limits = limits_between(landmarks_[g], calibration, weibull_ordinate(probability));
        result_.groups[g].band.push_back({probability, bounded(of_.quantile(probability, g), limits)});
      }
    }
    return calibration;
  }

  const FitOptions& options_;
  bool for_plots_;
  LawSample sample_;
  FailureLaw law_;
  LawQuantities of_;
  FitResult result_;
  std::vector<LawQuantity> quantities_;
  std::vector<std::size_t> near_the_stop_;
  std::vector<Bounded*> answers_;  // Within the result; null for a quantity that only the band needs.
  std::vector<std::map<double, std::size_t>>
      landmarks_;  // For each group, its quantities by their ordinates.
};

}  // namespace

FitResult fit_law(std::vector<GroupFit> groups, const std::vector<std::string>& origins,
                  const FitOptions& options, Simulations& simulations, bool for_plots) {
  return LawFitter(std::move(groups), origins, options, for_plots).run(simulations);
}

std::vector<GroupFit> tabulated_groups(const Sample& sample) {
  PreparedSample prepared = prepare_sample(sample, true, false);
  std::vector<GroupFit> groups(prepared.groups.size());
  for (std::size_t g = 0; g < groups.size(); ++g) {
    groups[g] = {.name = prepared.groups[g].name,
                 .specimens = static_cast<std::uint64_t>(specimens_in(prepared.groups[g])),
                 .failures = static_cast<std::uint64_t>(failures_in(prepared.groups[g])),
                 .table = std::move(prepared.tables[g])};
  }
  return groups;
}

}  // namespace weibullkit
