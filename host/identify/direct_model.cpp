#include "identify/direct_model.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "identify/check.hpp"
#include "plasticity/bar.hpp"
#include "plasticity/material_point.hpp"
#include "plasticity/notched_mesh.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

/// Carries values from two or more increasing times to other times, linearly.
class Interpolation {
 public:
  Interpolation(const Vector& from, const Vector& to) {
    places_.reserve(to.size());
    std::size_t left = 0;
    for (const double time : to) {
      if (left + 2 < from.size() && time >= from[left + 1]) ++left;  // Sorted times need no search.
      if (time < from[left] || time > from[left + 1]) {
        left = std::upper_bound(from.begin() + 1, from.end() - 1, time) - from.begin() - 1;
      }
      places_.push_back({left, std::clamp((time - from[left]) / (from[left + 1] - from[left]), 0.0, 1.0)});
    }
  }

  void apply(const double* from, double* to) const {
    for (const auto& [left, share] : places_) *to++ = (1 - share) * from[left] + share * from[left + 1];
  }

 private:
  struct Place {
    std::size_t left;
    double share;
  };
  std::vector<Place> places_;
};

Vector step_times(const StrainHistory& loading, const std::vector<const MeasuredCurve*>& curves) {
  const double first = loading.time.front();
  const double last = loading.time.back();
  Vector times;
  if (loading.steps > 0) {
    for (int i = 0; i <= loading.steps; ++i) times.push_back(std::lerp(first, last, 1.0 * i / loading.steps));
  } else {
    times = loading.time;
    for (const MeasuredCurve* curve : curves) {
      if (curve->time == loading.time) continue;
      for (const double time : curve->time) times.push_back(std::clamp(time, first, last));
    }
    if (!std::ranges::is_sorted(times)) std::ranges::stable_sort(times);
  }
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

UniaxialResponse load_bar(const IdentifyProblem& problem, const Hardening& hardening, Vector strains) {
  const BarMesh& mesh = *problem.bar;
  for (double& strain : strains) strain *= mesh.length;
  const BarSolution bar = solve_bar(mesh, std::span(&hardening, 1), problem.poisson_ratio, strains);
  const double area = std::numbers::pi * mesh.radius * mesh.radius;
  UniaxialResponse response;
  for (const BarStep& step : bar.steps) {
    double integral = 0;
    for (std::size_t k = 0; k < bar.volumes.size(); ++k)
      integral += bar.volumes[k] * step.points[k].plastic_strain;
    response.stress.push_back(step.force / area);
    response.plastic_strain.push_back(integral / (area * mesh.length));
  }
  return response;
}

class SpecimenModel {
 public:
  explicit SpecimenModel(const IdentifyProblem& problem) : problem_(problem), law_(problem) {
    std::vector<const MeasuredCurve*> sharing;
    for (const MeasuredCurve& curve : problem.curves) {
      offsets_.push_back(size_);
      size_ += curve.time.size();
    }
    for (const MeasuredCurve& curve : problem.curves) {
      if (curve.loading) {
        add_test(*curve.loading, {&curve});
      } else {
        sharing.push_back(&curve);
      }
    }
    if (!sharing.empty()) add_test(problem.loading, sharing);
  }

  ModelRun operator()(const Vector& parameters, bool derivatives, const std::stop_token& /*stop*/) const {
    const Hardening hardening = law_.hardening(parameters);
    if (const std::string fault = hardening.fault(); !fault.empty()) fail<ModelFailure>("{}", fault);
    ModelRun run{Vector(size_), Vector(derivatives ? size_ * parameters.size() : 0)};
    for (const Test& test : tests_) {
      const UniaxialResponse response = problem_.bar
                                            ? load_bar(problem_, hardening, test.strains)
                                            : load_material_point(hardening, test.strains, derivatives);
      for (const auto& [is_stress, offset, interpolation] : test.readings) {
        interpolation.apply((is_stress ? response.stress : response.plastic_strain).data(),
                            &run.values[offset]);
        const Vector& slopes = is_stress ? response.stress_derivatives : response.plastic_strain_derivatives;
        for (std::size_t j = 0; derivatives && j < parameters.size(); ++j) {
          interpolation.apply(&slopes[j * test.strains.size()],
                              &run.derivatives[law_.positions()[j] * size_ + offset]);
        }
      }
    }
    return run;
  }

 private:
  struct Reading {
    bool is_stress;
    std::size_t offset;
    Interpolation interpolation;
  };
  struct Test {
    Vector strains;
    std::vector<Reading> readings;
  };

  void add_test(const StrainHistory& loading, const std::vector<const MeasuredCurve*>& curves) {
    const Vector times = step_times(loading, curves);
    Test& test = tests_.emplace_back(Test{strains_at(loading, times)});
    for (const MeasuredCurve* curve : curves) {
      test.readings.push_back({curve->output == "stress", offsets_[curve - problem_.curves.data()],
                               Interpolation(times, curve->time)});
    }
  }

  const IdentifyProblem& problem_;
  LawBinding law_;
  std::size_t size_ = 0;
  std::vector<std::size_t> offsets_;
  std::vector<Test> tests_;
};

void append_at_measured_times(const ComputedCurve& computed, const MeasuredCurve& measured, Vector& values) {
  const Vector& times = computed.time;
  if (times.empty() || times.size() != computed.values.size()) {
    fail<ModelFailure>("it gave {} times and {} values for curve '{}'", times.size(), computed.values.size(),
                       measured.name);
  }
  if (std::ranges::adjacent_find(times, [](double a, double b) { return !(a < b); }) != times.end()) {
    fail<ModelFailure>("the times that it gave for curve '{}' do not increase", measured.name);
  }
  for (const double time : measured.time) {
    if (covers(times, time)) continue;
    fail<ModelFailure>("curve '{}' has a point at time {}, outside the computed range ({} to {})",
                       measured.name, time, times.front(), times.back());
  }
  const std::size_t offset = values.size();
  values.resize(offset + measured.time.size(), computed.values.front());
  if (times.size() > 1) Interpolation(times, measured.time).apply(computed.values.data(), &values[offset]);
}

ModelRun run_custom(const IdentifyProblem& problem, const Vector& parameters, std::stop_token stop) {
  const std::vector<ComputedCurve> curves = problem.model(parameters, std::move(stop));
  if (curves.size() != problem.curves.size()) {
    fail("the model gave {} curves for {} measured ones", curves.size(), problem.curves.size());
  }
  ModelRun run;
  for (std::size_t k = 0; k < curves.size(); ++k)
    append_at_measured_times(curves[k], problem.curves[k], run.values);
  return run;
}

}  // namespace

DirectModel direct_model(const IdentifyProblem& problem) {
  if (!problem.model) return SpecimenModel(problem);
  return [&problem](const Vector& parameters, bool /*derivatives*/, std::stop_token stop) {
    return run_custom(problem, parameters, std::move(stop));
  };
}

double greatest_measured_strain(const IdentifyProblem& problem, const Hardening& hardening) {
  double greatest = 0;
  for (const MeasuredCurve& curve : problem.curves) {
    const double last = std::ranges::max(curve.time);
    if (curve.notched_bar) {
      greatest = std::max(greatest, neck_strain(*curve.notched_bar, last));
      continue;
    }
    const StrainHistory& loading = curve.loading ? *curve.loading : problem.loading;
    Vector times = loading.time;
    for (double& time : times) time = std::min(time, last);
    greatest = std::max(
        greatest, load_material_point(hardening, strains_at(loading, times), false).plastic_strain.back());
  }
  return greatest;
}

Vector strains_at(const StrainHistory& loading, const Vector& times) {
  Vector strains(times.size());
  Interpolation(loading.time, times).apply(loading.strain.data(), strains.data());
  return strains;
}

}  // namespace weibullkit
