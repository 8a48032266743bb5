#include "beremin/simulation.hpp"

#include <algorithm>
#include <cmath>

#include "core/calibration_model.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

using core::CalibrationOutput;

RatioSummary summary_of(const engine::Distribution& ratio) {
  const double sd = ratio.sums().standard_deviation();
  return {.mean = ratio.sums().mean(),
          .mean_se = sd / std::sqrt(static_cast<double>(ratio.count())),
          .sd = sd,
          .q05 = ratio.quantile(0.05),
          .q50 = ratio.quantile(0.5),
          .q95 = ratio.quantile(0.95)};
}

std::vector<std::array<double, 2>> density_of(const engine::Distribution& ratio) {
  constexpr int bars = 60;
  const double low = ratio.quantile(0.002);
  const double width = (ratio.quantile(0.995) - low) / bars;
  std::vector<std::array<double, 2>> density;
  for (int k = 0; k < bars && width > 0; ++k) {
    const double share = ratio.share_below(low + (k + 1) * width) - ratio.share_below(low + k * width);
    density.push_back({low + (k + 0.5) * width, share / width});
  }
  return density;
}

void warn_of_limits(const CalibrationJob& job, const CalibrationSimulation& simulation,
                    std::vector<std::string>& warnings) {
  const auto warn_above = [&](double share, double limit, const char* what) {
    if (share > limit) warnings.push_back(fmt::format("{:.3g}% of the simulated {}", 100 * share, what));
  };
  const auto share_of = [&](std::uint64_t count) {
    return static_cast<double>(count) / static_cast<double>(simulation.replicates);
  };
  warn_above(share_of(simulation.no_root_below + simulation.no_root_above), 0.01,
             "calibrations have no root. The simulated bias and scatter are those of the others");
  warn_above(share_of(simulation.no_estimate), 0.01,
             "campaigns have too few fractures for this method. The simulated bias and scatter are those of "
             "the others");
  warn_above(
      job.share_outlasting, 0.1,
      "tests outlast the last computed step, which widens the simulated scatter. Compute higher loads");
  warn_above(
      job.share_at_first_step, 0.01,
      "tests break at the first computed step, which distorts the simulated scatter. Compute lower loads");
  if (job.interpolation_error > 1e-2) {
    warnings.push_back(fmt::format(
        "the simulation's table of m ln(sigma_w) is off by up to {:.2g}. Raise the smallest shape",
        job.interpolation_error));
  }
}

}  // namespace

std::uint64_t replicates_for(const CalibrationProblem& problem, const CalibrateOptions& options) {
  return options.replicates.value_or(
      std::clamp<std::uint64_t>(10'000'000 / problem.test_count(), 2'000, 100'000));
}

OrdinaryFits simulate_ordinary_fits(const Backend& backend, const CalibrationProblem& problem,
                                    const TrueLaw& truth, std::uint64_t replicates, std::uint64_t seed,
                                    const Progress& progress) {
  const engine::Job job = fixed_stress_job(problem, truth, seed);
  const std::uint64_t count = std::clamp<std::uint64_t>(replicates, 2'000, 2'000'000 / job.outputs.size());
  const auto simulator = backend.start(job);
  const std::uint64_t portion = std::uint64_t{8} * backend.info().threads * engine::block_length(job);
  engine::Values outputs(job.outputs.size());
  for (std::uint64_t done = 0; done < count; done += portion) {
    report_progress(progress, static_cast<double>(done) / static_cast<double>(count));
    const engine::Values part = simulator->values(done, std::min(portion, count - done));
    for (std::size_t o = 0; o < part.size(); ++o)
      outputs[o].insert(outputs[o].end(), part[o].begin(), part[o].end());
  }
  return ordinary_fits(outputs, truth.shape);
}

CalibrationSimulation summarise(const CalibrationJob& job, const std::vector<engine::Distribution>& outputs,
                                std::uint64_t replicates, std::vector<std::string>& warnings) {
  const auto total = [&](int output) { return static_cast<std::uint64_t>(outputs[output].sums().distance); };
  const engine::Distribution& shape = outputs[CalibrationOutput::shape_ratio];
  CalibrationSimulation simulation{.replicates = replicates,
                                   .no_root_below = total(CalibrationOutput::no_root_below),
                                   .no_root_above = total(CalibrationOutput::no_root_above),
                                   .interpolation_error = job.interpolation_error};
  simulation.no_estimate = replicates - shape.count() - simulation.no_root_below - simulation.no_root_above;
  warn_of_limits(job, simulation, warnings);
  if (shape.count() == 0) return simulation;
  if (job.job.model.as<core::CalibrationModel>().fixed != core::Fixed::shape) {
    simulation.shape = summary_of(shape);
    simulation.density = density_of(shape);
  }
  for (std::size_t o = CalibrationOutput::first_scale; o < outputs.size(); ++o)
    simulation.scales.push_back(summary_of(outputs[o]));
  return simulation;
}

Progress part_of(const Progress& whole, double first, double share) {
  if (!whole) return {};
  return [=](double done) { return whole(first + share * done); };
}

BackendInfo add_uncertainty(Calibration& calibration, const CalibrationProblem& problem,
                            const CalibrateOptions& options, std::vector<std::string>& warnings) {
  const TrueLaw truth = law_of(calibration);
  const std::uint64_t replicates = replicates_for(problem, options);
  const CalibrationJob job = calibration_job(problem, truth, options);
  const Backend backend(options.backend, job.job);
  warnings.insert(warnings.end(), backend.warnings().begin(), backend.warnings().end());

  const double ordinary_share = std::min(0.4, 2e5 / static_cast<double>(replicates));
  const OrdinaryFits fits = simulate_ordinary_fits(backend, problem, truth, replicates, options.seed,
                                                   part_of(options.progress, 0, ordinary_share));
  const std::vector<engine::Distribution> outputs =
      backend.simulate(job.job, replicates, part_of(options.progress, ordinary_share, 1 - ordinary_share));
  CalibrationSimulation& simulation =
      calibration.simulation.emplace(summarise(job, outputs, replicates, warnings));

  constexpr double least_in_a_tail = 20;
  if (static_cast<double>(fits.shape_ratios.size()) * (1 - options.confidence) / 2 < least_in_a_tail) {
    warnings.emplace_back("there are no intervals: too few replicates for this confidence");
    return backend.info();
  }
  add_intervals(calibration, problem.function(), fits, options.confidence, warnings);
  if (simulation.shape) {
    const engine::Distribution& ratio = outputs[CalibrationOutput::shape_ratio];
    const auto [low, high] =
        simulation.table_band.emplace(central_range(fits.shape_ratios, options.confidence));
    simulation.table_band_coverage = (ratio.share_below(high) - ratio.share_below(low)) *
                                     static_cast<double>(ratio.count()) / static_cast<double>(replicates);
  }
  return backend.info();
}

}  // namespace weibullkit
