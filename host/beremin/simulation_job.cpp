#include "beremin/simulation_job.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/calibration_model.hpp"
#include "engine/estimators.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

constexpr double row_spacing = 0.04;  // in ln m
constexpr double max_table_entries = 1e8;
constexpr std::uint32_t calibration_stream = 0xBE000000;

/// Lays out the curves and the tests, type by type and group by group.
class JobBuilder {
 public:
  JobBuilder(const CalibrationProblem& problem, double shape) : problem_(problem), shape_(shape) {}

  /// `curve` is the Weibull stress over the scale at each step.
  void add_type(const std::vector<double>& curve, const std::vector<LoadPosition>& stops) {
    const std::size_t first = curve_.size();
    for (const double stress : curve) {
      highest_.push_back(curve_.size() == first ? stress : std::max(stress, highest_.back()));
      curve_.push_back(stress);
    }
    for (LoadPosition stop : stops) {
      if (stop.fraction == 0 && stop.step > 0) stop = {stop.step - 1, 1};
      const double reached = std::max(highest_[first + stop.step], value_at(curve, stop));
      tests_.insert(tests_.end(), {static_cast<double>(first), static_cast<double>(first + stop.step),
                                   stop.fraction, reached});
    }
  }

  void end_group() { bounds_.push_back(static_cast<std::int32_t>(tests_.size() / core::TestColumn::width)); }

  /// `table` has its rows from ln m = `first_row`, as core/calibration_sample.hpp describes them.
  engine::Job finish(const std::vector<double>& table, double first_row, double rows_per_unit,
                     const core::SearchRange& range, std::uint64_t seed) const {
    const auto size = [](const auto& list) { return static_cast<std::int32_t>(list.size()); };
    const std::int32_t groups = size(problem_.groups);
    const core::CalibrationModel model{.campaign = {.stream = calibration_stream,
                                                    .groups = groups,
                                                    .tests = bounds_.back(),
                                                    .columns = size(curve_),
                                                    .rows = size(table) / (size(curve_) + groups),
                                                    .test_table = 2 * size(curve_),
                                                    .stress_table = 2 * size(curve_) + size(tests_),
                                                    .first_row = first_row,
                                                    .rows_per_unit = rows_per_unit,
                                                    .true_shape = shape_},
                                       .range = range,
                                       .estimator = problem_.estimator,
                                       .fixed = problem_.given.kind(),
                                       .log_mean = log_gamma(1 + 1 / shape_)};
    constexpr std::uint64_t cost_of_a_test = 10;
    engine::Job job{.model = model,
                    .integers = bounds_,
                    .scratch_slots = static_cast<std::size_t>(model.scratch_slots()),
                    .cost = cost_of_a_test * static_cast<std::uint64_t>(bounds_.back()),
                    .seed = seed};
    for (const std::vector<double>* part : {&curve_, &highest_, &tests_, &table}) {
      job.reals.insert(job.reals.end(), part->begin(), part->end());
    }
    const double scatter = 0.5 / std::sqrt(bounds_.back());
    job.outputs = {{1, scatter, true, true}, {0, 1, true, false}, {0, 1, true, false}};
    job.outputs.resize(job.outputs.size() + model.scales(), {1, scatter / shape_, true, true});
    return job;
  }

 private:
  const CalibrationProblem& problem_;
  double shape_;
  std::vector<double> curve_;
  std::vector<double> highest_;
  std::vector<double> tests_;
  std::vector<std::int32_t> bounds_ = {0};
};

/// The Weibull stress of every step of every type, against ln m.
class StressTable {
 public:
  /// `curve` is as in JobBuilder.
  void add_type(const WeibullStress& stress, std::size_t group, const std::vector<double>& curve,
                double shape) {
    references_.resize(group + 1, columns_.size());
    for (std::size_t step = 0; step < curve.size(); ++step) {
      columns_.push_back({&stress, step, group, shape * std::log(curve[step])});
      // The reference is the step nearest to the scale.
      if (std::abs(columns_.back().ordinate) < std::abs(columns_[references_[group]].ordinate)) {
        references_[group] = columns_.size() - 1;
      }
    }
  }

  std::size_t width() const { return columns_.size() + references_.size(); }

  std::vector<double> row(double shape, const std::vector<double>& scales) const {
    std::vector<double> logs;
    logs.reserve(columns_.size());
    for (const Column& column : columns_) logs.push_back(column.stress->log_at(column.step, shape));
    std::vector<double> values(width());
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      values[c] = std::exp(logs[c] - logs[references_[columns_[c].group]]);
    }
    for (std::size_t g = 0; g < references_.size(); ++g) {
      values[columns_.size() + g] = logs[references_[g]] - std::log(scales[g]);
    }
    return values;
  }

  /// In m ln(sigma_w), halfway between rows across the range, at the steps where fractures are not rare.
  double error_of(const engine::Job& job, const std::vector<double>& scales) const {
    const core::CampaignLayout& layout = job.model.as<core::CalibrationModel>().campaign;
    constexpr int rows_between_checks = 12;
    constexpr double rare = -9;  // a probability of 1e-4
    double error = 0;
    for (int r = 1; r + 2 < layout.rows; r += rows_between_checks) {
      const double u = layout.first_row + (r + 0.5) / layout.rows_per_unit;
      const std::vector<double> exact = row(std::exp(u), scales);
      const core::RowInterpolation<double> rows(layout, job.reals.data() + layout.stress_table, u);
      for (std::size_t c = 0; c < columns_.size(); ++c) {
        if (columns_[c].ordinate < rare) continue;
        const std::size_t reference = columns_.size() + columns_[c].group;
        const double miss = rows.at(static_cast<double>(c)) / exact[c] - 1 +
                            (rows.at(static_cast<double>(reference)) - exact[reference]);
        error = std::max(error, std::exp(u) * std::abs(miss));
      }
    }
    return error;
  }

 private:
  struct Column {
    const WeibullStress* stress;
    std::size_t step;
    std::size_t group;
    double ordinate;  // ln(-ln(1 - P)) under the true law
  };

  std::vector<Column> columns_;
  std::vector<std::size_t> references_;
};

std::vector<double> relative_curve(const SpecimenType& type, double shape, double scale) {
  std::vector<double> curve = type.stress->curve(shape);
  for (double& stress : curve) stress /= scale;
  return curve;
}

core::SearchRange search_range(const CalibrationProblem& problem, const TrueLaw& truth,
                               const CalibrateOptions& options) {
  const double start = std::log(truth.shape);
  if (problem.given.shape) return {start, start, start, 0, 0};
  // Against a given scale, g has a narrow peak beside the root, and a long stride would pass over it.
  const double first_stride = problem.given.kind() == core::Fixed::scale ? 0.002 : 0.5;
  return {std::log(options.min_shape), std::log(options.max_shape), start, first_stride, 0.7};
}

}  // namespace

TrueLaw law_of(const Calibration& calibration) {
  TrueLaw law{.shape = calibration.shape};
  for (const Calibration::Group& group : calibration.groups) law.scales.push_back(group.scale);
  return law;
}

std::vector<std::optional<LoadPosition>> stops_of(const std::vector<PlacedTest>& tests) {
  std::vector<std::size_t> order(tests.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) { return std::pair(tests[i].position, !tests[i].fractured); });
  std::vector<double> not_stopped;  // the chance of going on past each test of `order`
  for (const std::size_t i : order) {
    const auto at_risk = static_cast<double>(tests.size() - not_stopped.size());
    not_stopped.push_back((not_stopped.empty() ? 1 : not_stopped.back()) *
                          (tests[i].fractured ? 1 : 1 - 1 / at_risk));
  }
  std::vector<std::optional<LoadPosition>> stops(tests.size());
  std::size_t median = 0;
  for (std::size_t k = 0; k < order.size(); ++k) {
    while (median < order.size() && not_stopped[median] > not_stopped[k] / 2) ++median;
    const std::size_t stop = tests[order[k]].fractured ? median : k;
    if (stop < order.size()) stops[order[k]] = tests[order[stop]].position;
  }
  return stops;
}

CalibrationJob calibration_job(const CalibrationProblem& problem, const TrueLaw& truth,
                               const CalibrateOptions& options) {
  CalibrationJob made;
  JobBuilder builder(problem, truth.shape);
  StressTable table;
  const double share = 1 / static_cast<double>(problem.test_count());
  for (std::size_t g = 0; g < problem.groups.size(); ++g) {
    for (const SpecimenType& type : problem.groups[g].types) {
      const std::vector<double> curve = relative_curve(type, truth.shape, truth.scales[g]);
      const double outlasting = 1 - failure_probability(std::ranges::max(curve), truth.shape, 1);
      std::vector<LoadPosition> stops;
      for (const std::optional<LoadPosition>& stop : stops_of(type.tests)) {
        stops.push_back(stop.value_or(LoadPosition{curve.size() - 1, 0}));
        made.share_outlasting += stop ? 0 : share * outlasting;
        made.share_at_first_step += share * failure_probability(curve[0], truth.shape, 1);
      }
      builder.add_type(curve, stops);
      table.add_type(*type.stress, g, curve, truth.shape);
    }
    builder.end_group();
  }

  const core::SearchRange range = search_range(problem, truth, options);
  const int rows = std::max(1, static_cast<int>(std::ceil((range.high - range.low) / row_spacing))) + 3;
  if (static_cast<double>(table.width()) * rows > max_table_entries) {
    fail("the campaign has too many load steps to simulate. Keep fewer, or ask for 0 replicates");
  }
  const double first_row = range.low - row_spacing;
  std::vector<double> entries;
  for (int r = 0; r < rows; ++r) {
    std::ranges::copy(table.row(std::exp(first_row + r * row_spacing), truth.scales),
                      std::back_inserter(entries));
  }
  made.job = builder.finish(entries, first_row, 1 / row_spacing, range, options.seed);
  made.interpolation_error = table.error_of(made.job, truth.scales);
  return made;
}

// Each group gets one straight loading, from no stress to more than any draw, that is the same at every
// shape.
engine::Job fixed_stress_job(const CalibrationProblem& problem, const TrueLaw& truth, std::uint64_t seed) {
  const double beyond_every_draw = std::pow(30, 1 / truth.shape);
  JobBuilder builder(problem, truth.shape);
  std::vector<double> row;
  for (std::size_t g = 0; g < problem.groups.size(); ++g) {
    std::vector<LoadPosition> stops;
    for (const SpecimenType& type : problem.groups[g].types) {
      const std::vector<double> curve = relative_curve(type, truth.shape, truth.scales[g]);
      for (const std::optional<LoadPosition>& stop : stops_of(type.tests)) {
        stops.push_back({0, stop ? std::min(value_at(curve, *stop) / beyond_every_draw, 1.0) : 1});
      }
    }
    builder.add_type({0, beyond_every_draw}, stops);
    builder.end_group();
    row.insert(row.end(), {0, beyond_every_draw});
  }
  row.resize(row.size() + problem.groups.size());
  std::vector<double> table;
  for (int r = 0; r < 4; ++r) table.insert(table.end(), row.begin(), row.end());
  const double start = std::log(truth.shape);
  constexpr double reach = 14;  // a factor of a million
  return builder.finish(table, start, 0, {start - reach, start + reach, start, 1, 2}, seed);
}

}  // namespace weibullkit
