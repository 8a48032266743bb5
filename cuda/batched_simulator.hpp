// Cutting a range of replicates into launches that fit a device's memory and its watchdog.
//
// A Device gives Buffer<T> (made from a size, zeroed, or from a vector; data(), clear(), read()), and
// free_memory(), launch(kernel, grid, shared_bytes) and wait(). Each throws Error when it fails.
#pragma once

#include <algorithm>
#include <optional>

#include "core/every_model.hpp"
#include "cuda/kernels.hpp"
#include "engine/pace.hpp"
#include "engine/simulator.hpp"
#include "weibullkit/common.hpp"

namespace weibullkit::cuda {

template <class Device, class Model, class Real>
class BatchedSimulator final : public engine::Simulator {
 public:
  BatchedSimulator(const std::shared_ptr<const Model>& model, const engine::Job& job, Device device)
      : device_(device),
        model_(*model),
        seed_(job.seed),
        block_(engine::block_length(job)),
        layout_(engine::lay_out_tally(job)),
        shared_bytes_(shared_bytes_for(job)),
        global_slots_(shared_bytes_ > 0 ? 0 : job.scratch_slots),
        reals_(std::vector<Real>(job.reals.begin(), job.reals.end())),
        integers_(job.integers),
        series_(layout_.series),
        tally_(layout_.words),
        pace_(1, blocks_that_fit()) {}

  std::uint64_t portion() const override { return pace_.blocks(); }

  void add(std::uint64_t first, std::uint64_t count) override {
    for_each_batch(first, count, [&](std::uint64_t /*offset*/, std::uint64_t length) {
      const auto blocks = static_cast<unsigned>(engine::divide_up(length, block_));
      launch(TallyKernel<Real>{series_.data(), outputs_->data(), stride_, length, blocks,
                               static_cast<int>(block_),
                               std::uint64_t{blocks} * core::batches * layout_.series.size(), tally_.data()},
             0);
    });
  }

  engine::Tally take() override {
    engine::Tally total = tally_.read();
    tally_.clear();
    return total;
  }

  engine::Values values(std::uint64_t first, std::size_t count) override {
    engine::Values all(layout_.series.size(), std::vector<double>(count));
    for_each_batch(first, count, [&](std::uint64_t offset, std::uint64_t length) {
      const std::vector<Real> outputs = outputs_->read();
      for (std::size_t o = 0; o < all.size(); ++o) {
        std::copy_n(outputs.data() + o * stride_, length, all[o].data() + offset);
      }
    });
    return all;
  }

 private:
  template <class T>
  using Buffer = typename Device::template Buffer<T>;

  /// Shared memory spares the device's memory bus, if a block's scratch fits what every GPU allows unasked.
  static std::size_t shared_bytes_for(const engine::Job& job) {
    const std::size_t bytes = job.scratch_slots * sizeof(Real) * threads_per_block;
    return bytes <= std::size_t{48} * 1024 ? bytes : 0;
  }

  /// Half the free memory is left to the display and to other programs.
  std::uint64_t blocks_that_fit() const {
    const std::uint64_t block_bytes = (global_slots_ + layout_.series.size()) * sizeof(Real) * block_;
    const std::uint64_t free = device_.free_memory();
    if (free / 2 < block_bytes) {
      throw Error("the GPU has " + std::to_string(free >> 20) + " MB free, and this job needs " +
                  std::to_string((2 * block_bytes >> 20) + 1) + " MB; use --device cpu");
    }
    constexpr std::uint64_t enough_replicates = 1 << 22;  // Many times what the largest GPU runs at once.
    return std::min(free / 2 / block_bytes, enough_replicates / block_);
  }

  void reserve(std::size_t replicates) {
    if (replicates <= stride_) return;
    scratch_.reset();
    outputs_.reset();
    stride_ = 0;
    scratch_.emplace(global_slots_ * replicates);
    outputs_.emplace(layout_.series.size() * replicates);
    stride_ = replicates;
  }

  template <class Kernel>
  void launch(const Kernel& kernel, std::size_t shared_bytes) {
    device_.launch(kernel, static_cast<unsigned>(engine::divide_up(kernel.threads, threads_per_block)),
                   shared_bytes);
  }

  template <class Then>
  void for_each_batch(std::uint64_t first, std::uint64_t count, Then then) {
    for (std::uint64_t offset = 0; offset < count;) {
      const std::uint64_t length = std::min(pace_.blocks() * block_, count - offset);
      const std::uint64_t blocks = engine::divide_up(length, block_);
      reserve(blocks * block_);
      pace_.time(blocks, [&] {
        launch(EstimateKernel<Model, Real>{model_,
                                           {reals_.data(), integers_.data()},
                                           seed_,
                                           first + offset,
                                           length,
                                           shared_bytes_ > 0 ? nullptr : scratch_->data(),
                                           outputs_->data(),
                                           stride_},
               shared_bytes_);
        then(offset, length);
        device_.wait();
      });
      offset += length;
    }
  }

  Device device_;  // First, so that the device is current when the buffers are made.
  Model model_;
  std::uint64_t seed_;
  std::uint64_t block_;
  engine::TallyLayout layout_;
  std::size_t shared_bytes_;
  std::size_t global_slots_;
  Buffer<Real> reals_;
  Buffer<std::int32_t> integers_;
  Buffer<core::SeriesLayout> series_;
  Buffer<core::TallyWord> tally_;
  engine::Pace pace_;
  std::optional<Buffer<Real>> scratch_;
  std::optional<Buffer<Real>> outputs_;
  std::size_t stride_ = 0;
};

}  // namespace weibullkit::cuda
