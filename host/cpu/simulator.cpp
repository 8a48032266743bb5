#include "cpu/simulator.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "engine/pace.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"
#include "support/threads.hpp"

namespace weibullkit::cpu {
namespace {

const std::vector<std::string> set_names = {"portable", "avx2", "avx512", "auto"};

/// Zeroed memory aligned to a cache line. Pages that are never written cost nothing, which matters for the
/// far bins of every thread's histograms.
template <class T>
class Zeros {
 public:
  explicit Zeros(std::size_t count) : memory_(std::calloc(count * sizeof(T) + line, 1), &std::free) {
    if (!memory_) throw std::bad_alloc();
    void* start = memory_.get();
    std::size_t space = count * sizeof(T) + line;
    data_ = static_cast<T*>(std::align(line, count * sizeof(T), start, space));
  }
  T* data() const { return data_; }

 private:
  static constexpr std::size_t line = 64;
  std::unique_ptr<void, void (*)(void*)> memory_;
  T* data_ = nullptr;
};

template <class Model, class Real>
class VectorSimulator final : public engine::Simulator {
 public:
  VectorSimulator(std::shared_ptr<const Model> model, const engine::Job& job,
                  [[maybe_unused]] InstructionSet set, int threads)
      : model_(std::move(model)),
        seed_(job.seed),
        reals_(job.reals.begin(), job.reals.end()),
        integers_(job.integers),
        layout_(engine::lay_out_tally(job)),
        scratch_slots_(job.scratch_slots),
        block_(engine::block_length(job)),
        workers_(threads),
        pace_(2 * workers_.size(), std::uint64_t{1} << 32) {
    use<InstructionSet::portable>();
#ifdef __x86_64__
    if (set == InstructionSet::avx2) use<InstructionSet::avx2>();
    if (set == InstructionSet::avx512) use<InstructionSet::avx512>();
#endif
  }

  std::uint64_t portion() const override { return pace_.blocks(); }

  void add(std::uint64_t first, std::uint64_t count) override {
    pace_.time(engine::divide_up(count, block_), [&] {
      for_each_block(first, count, [&](Worker& worker, std::uint64_t /*offset*/, int length) {
        const int padded = static_cast<int>(engine::divide_up(length, max_lanes)) * max_lanes;
        for (std::size_t o = 0; o < layout_.series.size(); ++o) {
          Real* values = worker.outputs.data() + o * stride();
          std::fill(values + length, values + padded, std::numeric_limits<Real>::quiet_NaN());
          tally_(layout_.series[o], values, padded, worker.tally.data());
        }
      });
    });
  }

  engine::Tally take() override {
    engine::Tally total(layout_.words);
    for (auto& worker : workers_) {
      if (!worker) continue;
      for (std::size_t i = 0; i < total.size(); ++i) total[i] += worker->tally.data()[i];
      worker.reset();
    }
    return total;
  }

  engine::Values values(std::uint64_t first, std::size_t count) override {
    engine::Values all(layout_.series.size(), std::vector<double>(count));
    for_each_block(first, count, [&](Worker& worker, std::uint64_t offset, int length) {
      for (std::size_t o = 0; o < all.size(); ++o) {
        std::copy_n(worker.outputs.data() + o * stride(), length, all[o].data() + offset);
      }
    });
    return all;
  }

 private:
  struct Worker {
    Zeros<Real> scratch;
    Zeros<Real> outputs;
    Zeros<core::TallyWord> tally;
  };

  template <InstructionSet set>
  void use() {
    estimate_ = &Kernels<set>::template estimate<Model, Real>;
    tally_ = &Kernels<set>::template tally<Real>;
  }

  /// A stride of a power of two would put every output in the same cache set.
  std::size_t stride() const { return block_ + max_lanes / 2; }

  template <class Then>
  void for_each_block(std::uint64_t first, std::uint64_t count, Then then) {
    const auto threads = static_cast<int>(workers_.size());
    parallel_for(engine::divide_up(count, block_), threads, [&](std::size_t index, int thread) {
      auto& worker = workers_[thread];
      if (!worker) {
        worker = std::make_unique<Worker>(Worker{Zeros<Real>(scratch_slots_ * max_lanes),
                                                 Zeros<Real>(layout_.series.size() * stride()),
                                                 Zeros<core::TallyWord>(layout_.words)});
      }
      const std::uint64_t offset = index * block_;
      const int length = static_cast<int>(std::min(block_, count - offset));
      estimate_(*model_, {{reals_.data(), integers_.data()},
                          seed_,
                          first + offset,
                          length,
                          worker->scratch.data(),
                          worker->outputs.data(),
                          stride()});
      then(*worker, offset, length);
    });
  }

  std::shared_ptr<const Model> model_;
  std::uint64_t seed_;
  std::vector<Real> reals_;
  std::vector<std::int32_t> integers_;
  engine::TallyLayout layout_;
  std::size_t scratch_slots_;
  std::uint64_t block_;
  std::vector<std::unique_ptr<Worker>> workers_;
  engine::Pace pace_;
  void (*estimate_)(const Model&, const Block<Real>&) = nullptr;
  void (*tally_)(const core::SeriesLayout&, const Real*, int, core::TallyWord*) = nullptr;
};

}  // namespace

std::vector<InstructionSet> available_instruction_sets() {
  std::vector<InstructionSet> sets = {InstructionSet::portable};
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("bmi2")) {
    return sets;
  }
  sets.push_back(InstructionSet::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    sets.push_back(InstructionSet::avx512);
  }
#endif
  return sets;
}

std::string name_of(InstructionSet set) { return set_names[static_cast<std::size_t>(set)]; }

InstructionSet choose_instruction_set(const std::string& name) {
  const std::size_t index = choose("instruction set", name, set_names);
  const std::vector<InstructionSet> available = available_instruction_sets();
  if (name == "auto") return available.back();
  if (index >= available.size()) {
    fail("this processor has no {}; the widest instruction set that it has is {}", name,
         name_of(available.back()));
  }
  return available[index];
}

std::unique_ptr<engine::Simulator> simulator(const engine::Job& job, engine::Precision precision,
                                             InstructionSet set, int threads) {
  return engine::make_simulator<VectorSimulator>(job, precision, set, threads);
}

}  // namespace weibullkit::cpu
