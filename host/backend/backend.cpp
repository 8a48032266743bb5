#include "backend/backend.hpp"

#include <algorithm>
#include <thread>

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

Backend::Backend(const BackendOptions& options, const engine::Job& probe, const Team& team)
    : precision_(choose_precision(options.precision)),
      set_(cpu::choose_instruction_set(options.instruction_set)) {
  validate(options);
  info_.precision = options.precision;
  info_.threads = resolve_threads(options.threads);
  if (options.threads == 0) {
    // Ranks that mpirun did not bind to processors of their own each see the whole machine.
    const int share = static_cast<int>(std::thread::hardware_concurrency()) / team.size_on_machine();
    if (team.size_on_machine() > 1) info_.threads = std::clamp(share, 1, info_.threads);
  }
  if (options.device != "cpu") try_gpu(probe, team, options.device == "cuda");
  if (team.size() > 1) agree_with(team);
  info_.device = gpu_ ? "cuda" : "cpu";
  info_.instruction_set = gpu_ ? gpu_->architecture : cpu::name_of(set_);
}

void Backend::try_gpu(const engine::Job& probe, const Team& team, bool required) {
  const cuda::Inventory inventory = cuda::find_gpus();
  if (inventory.gpus.empty()) {
    info_.note = fmt::format("no usable GPU ({}); using the CPU", inventory.why_none);
    return;
  }
  const cuda::Gpu& gpu = inventory.gpus[team.rank_on_machine() % inventory.gpus.size()];
  std::string fault;
  try {
    constexpr std::size_t ragged_batch = 201;
    const Comparison comparison = compare_simulators(*cuda::simulator(probe, precision_, gpu), *start(probe),
                                                     probe, precision_, 0, ragged_batch);
    if (!comparison.values_agree) {
      fault = fmt::format("its first results differ from the CPU's by {:.1e}", comparison.largest_difference);
    } else if (!comparison.tally_agrees) {
      fault = "its first sums are wrong";
    }
  } catch (const Error& error) {
    fault = error.what();
  }
  if (fault.empty()) {
    gpu_ = gpu;
    info_.note = gpu.name;
  } else if (required) {
    fail<Error>("the GPU ({}) is not usable: {}. See `weibullkit devices --check`", gpu.name, fault);
  } else {
    warnings_.push_back(fmt::format("the GPU ({}) is not usable: {}. Using the CPU", gpu.name, fault));
  }
}

void Backend::agree_with(const Team& team) {
  if (team.any(!gpu_) && team.any(gpu_.has_value())) {
    gpu_.reset();
    info_.note.clear();
    warnings_.emplace_back("only some MPI ranks have a usable GPU, so all use their CPUs");
  }
  for (const std::string& theirs : team.all_gather(std::string(1, static_cast<char>(set_)))) {
    set_ = std::min(set_, static_cast<cpu::InstructionSet>(theirs[0]));
  }
}

std::unique_ptr<engine::Simulator> Backend::start(const engine::Job& job) const {
  return gpu_ ? cuda::simulator(job, precision_, *gpu_)
              : cpu::simulator(job, precision_, set_, info_.threads);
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
