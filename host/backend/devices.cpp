#include "backend/devices.hpp"

#include <algorithm>
#include <functional>

#include "cpu/simulator.hpp"
#include "cuda/gpu.hpp"
#include "engine/estimators.hpp"
#include "support/fail.hpp"
#include "support/threads.hpp"

namespace weibullkit {
namespace {

using engine::Precision;
using Start = std::function<std::unique_ptr<engine::Simulator>(const engine::Job&, Precision)>;

Comparison compare_all(const Start& start, const std::vector<engine::Job>& jobs, Precision precision) {
  Comparison all{.values_agree = true, .tally_agrees = true};
  for (const engine::Job& job : jobs) {
    // Two blocks and a ragged one, across replicate 2³².
    const std::uint64_t block = engine::block_length(job);
    const Comparison one =
        compare_simulators(*start(job, precision), *engine::reference_simulator(job, precision), job,
                           precision, ((std::uint64_t{1} << 32) - 1) / block * block, 2 * block + 37);
    all = {all.values + one.values, std::max(all.largest_difference, one.largest_difference),
           all.values_agree && one.values_agree, all.tally_agrees && one.tally_agrees};
  }
  return all;
}

DeviceCheck check_device(const Start& start, const std::vector<engine::Job>& jobs) {
  try {
    return {compare_all(start, jobs, Precision::double_precision),
            compare_all(start, jobs, Precision::single_precision)};
  } catch (const Error& error) {
    return {.error = error.what()};
  }
}

}  // namespace

std::vector<engine::Job> checking_jobs() {
  std::vector<core::Estimator> all;
  for (const std::string& name : estimator_names()) all.push_back(estimator_named(name));
  const std::vector<core::Estimator> some = {estimator_named("mle"), estimator_named("lr-median"),
                                             estimator_named("lrx-blom"), estimator_named("bergman-mean")};
  const std::vector<GroupDesign> censored_groups = {{12, 7}, {5, 5}, {40, 3}};
  const std::vector<Design> designs = {
      {.groups = {{3, 3}}, .estimators = all},
      {.groups = {{30, 30}}, .estimators = all, .failure_probabilities = {0.1}},
      {.groups = {{1001, 1001}}, .estimators = all, .shape = 0.5},
      {.groups = censored_groups, .estimators = some, .reported_groups = 2},
      {.groups = censored_groups, .estimators = some, .fixed = core::Fixed::scale},
      {.groups = {{6, 6}, {9, 9}},
       .estimators = {all[0], all[1], all[2]},
       .fixed = core::Fixed::shape,
       .reported_groups = 2},
      {.groups = {{15, 15}},
       .estimators = {some[0]},
       .variant = core::Variant::value_errors,
       .failure_probabilities = {0.01}},
      {.groups = censored_groups,
       .estimators = {some[0]},
       .variant = core::Variant::goodness,
       .reported_groups = 0}};
  std::vector<engine::Job> jobs;
  jobs.reserve(designs.size());
  for (const Design& design : designs) jobs.push_back(sampling_job(design, 0x123456789ABCDEF));
  return jobs;
}

DeviceList list_devices(bool check, const std::vector<engine::Job>& jobs, const Progress& progress) {
  const cuda::Inventory inventory = cuda::find_gpus();
  DeviceList list{.threads = resolve_threads(0),
                  .why_no_gpu = inventory.gpus.empty() ? inventory.why_none : ""};
  std::vector<Start> starts;
  for (const cuda::Gpu& gpu : inventory.gpus) {
    list.entries.push_back({"cuda", gpu.architecture, fmt::format("{}, {} MB", gpu.name, gpu.memory >> 20)});
    starts.emplace_back(
        [gpu](const engine::Job& job, Precision precision) { return cuda::simulator(job, precision, gpu); });
  }
  std::vector<cpu::InstructionSet> sets = cpu::available_instruction_sets();
  std::ranges::reverse(sets);
  for (const cpu::InstructionSet set : sets) {
    list.entries.push_back({"cpu", cpu::name_of(set), fmt::format("{} threads", list.threads)});
    starts.emplace_back([set, threads = list.threads](const engine::Job& job, Precision precision) {
      return cpu::simulator(job, precision, set, threads);
    });
  }
  list.entries.front().is_default = true;
  for (std::size_t i = 0; check && i < starts.size(); ++i) {
    report_progress(progress, static_cast<double>(i) / static_cast<double>(starts.size()));
    list.entries[i].check = check_device(starts[i], jobs);
  }
  return list;
}

}  // namespace weibullkit
