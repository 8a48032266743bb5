#include "backend/backend.hpp"

#include <algorithm>

#include "backend/choice.hpp"
#include "backend/comparison.hpp"
#include "backend/rounds.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"
#include "support/threads.hpp"

namespace weibullkit {
namespace {

engine::Precision choose_precision(const std::string& name) {
  return static_cast<engine::Precision>(choose("precision", name, {"double", "single"}));
}

}  // namespace

void validate(const BackendOptions& options) {
  choose("device", options.device, {"auto", "cpu", "cuda"});
  choose_precision(options.precision);
  cpu::choose_instruction_set(options.instruction_set);
  resolve_threads(options.threads);
  if (options.device != "cuda") return;
  const cuda::Inventory inventory = cuda::find_gpus();
  if (inventory.gpus.empty())
    fail("--device cuda: no usable GPU ({}). Use --device cpu or auto", inventory.why_none);
}

Backend::Backend(const BackendOptions& options, const engine::Job& probe, const Team& team, double replicates,
                 const std::string& begun_on)
    : precision_(choose_precision(options.precision)),
      set_(cpu::choose_instruction_set(options.instruction_set)),
      automatic_(options.device == "auto") {
  validate(options);
  info_.precision = options.precision;
  info_.threads = resolve_threads(options.threads);
  for (const std::string& theirs : team.all_gather(std::string(1, static_cast<char>(set_)))) {
    set_ = std::min(set_, static_cast<cpu::InstructionSet>(theirs[0]));
  }
  if (options.device != "cpu") choose_device(probe, team, replicates, automatic_ ? begun_on : "cuda");
  agree_on_device(team);
  info_.device = gpu_ ? "cuda" : "cpu";
  info_.instruction_set = gpu_ ? gpu_->architecture : cpu::name_of(set_);
  if (gpu_) info_.note = gpu_->name;
  if (!gpu_ && !info_.reason.empty()) info_.note = "using the CPU, since " + info_.reason;
}

/// `wanted` is "cuda", "cpu", or empty for the faster one.
void Backend::choose_device(const engine::Job& probe, const Team& team, double replicates,
                            const std::string& wanted) {
  const bool has_single = probe.model.has_single_precision();
  const Workload workload{.work = replicates * work_of(probe) / team.size(),
                          .precision = has_single ? precision_ : engine::Precision::double_precision,
                          .could_be_single = has_single && precision_ == engine::Precision::double_precision};
  const CpuResources cpu = cpu_resources(set_, info_.threads);
  if (wanted != "cuda" && is_small(workload, cpu) && cuda::has_driver()) {
    info_.reason = "the job ends before CUDA would have started";
    return;
  }
  const cuda::Inventory inventory = cuda::find_gpus();
  if (inventory.gpus.empty()) {
    if (wanted == "cuda") {
      fail(
          "the checkpoint was begun on a GPU, and there is no usable one ({}). Resume it on a GPU, or use "
          "another file",
          inventory.why_none);
    }
    info_.note = fmt::format("no usable GPU ({}); using the CPU", inventory.why_none);
    return;
  }
  const auto gpus = static_cast<int>(inventory.gpus.size());
  const cuda::Gpu& gpu = inventory.gpus[team.rank_on_machine() % gpus];
  DeviceChoice choice = choose_faster(workload, cpu, gpu, (team.size_on_machine() + gpus - 1) / gpus);
  if (!wanted.empty() && choice.gpu != (wanted == "cuda"))
    choice = {!choice.gpu, "the checkpoint was begun on it"};
  const std::string fault = choice.gpu ? fault_of(gpu, probe) : "";
  if (fault.empty()) {
    if (choice.gpu) gpu_ = gpu;
    if (automatic_) info_.reason = choice.reason;
  } else if (wanted == "cuda") {
    fail<Error>("the GPU ({}) is not usable: {}. {}", gpu.name, fault,
                automatic_ ? "The checkpoint was begun on a GPU: resume it on another, or use another file"
                           : "Use --device cpu, and see `weibullkit devices --check`");
  } else {
    warnings_.push_back(fmt::format("the GPU ({}) is not usable: {}. Using the CPU", gpu.name, fault));
  }
}

std::string Backend::fault_of(const cuda::Gpu& gpu, const engine::Job& probe) const {
  try {
    constexpr std::size_t ragged_batch = 201;
    const auto candidate = cuda::simulator(probe, precision_, gpu);
    const Comparison comparison =
        compare_simulators(*candidate, *cpu::simulator(probe, precision_, set_, info_.threads), probe,
                           precision_, 0, ragged_batch);
    if (!comparison.values_agree) {
      return fmt::format("its first results differ from the CPU's by {:.1e}", comparison.largest_difference);
    }
    return comparison.tally_agrees ? "" : "its first sums are wrong";
  } catch (const cuda::Failure& failure) {
    return failure.cause();
  }
}

void Backend::agree_on_device(const Team& team) {
  if (team.any(!gpu_) && team.any(gpu_.has_value())) {
    gpu_.reset();
    info_.note.clear();
    info_.reason.clear();
    warnings_.emplace_back("only some MPI ranks would use a GPU, so all use their CPUs");
  }
}

std::unique_ptr<engine::Simulator> Backend::start(const engine::Job& job, const Team& team) const {
  if (!gpu_) return cpu::simulator(job, precision_, set_, info_.threads);
  std::unique_ptr<engine::Simulator> on_gpu;
  std::string my_cause;
  try {
    on_gpu = cuda::simulator(job, precision_, *gpu_);
  } catch (const cuda::Failure& failure) {
    if (!automatic_) throw;
    my_cause = failure.cause();
  }
  const std::string cause = std::ranges::max(team.all_gather(my_cause));
  if (cause.empty()) return on_gpu;
  const std::string warning = fmt::format("a part of the work ran on the CPU, since {}", cause);
  if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(warning);
  return cpu::simulator(job, precision_, set_, info_.threads);
}

std::vector<engine::Distribution> Backend::simulate(const engine::Job& job, std::uint64_t replicates,
                                                    const Progress& progress) const {
  const auto simulator = start(job);
  for (std::uint64_t done = 0; done < replicates;) {
    report_progress(progress, static_cast<double>(done) / static_cast<double>(replicates));
    done = run_round(*simulator, engine::block_length(job), done, replicates, Team());
  }
  return engine::read_tally(job, simulator->take());
}

}  // namespace weibullkit
