#include "engine/reference.hpp"

#include <algorithm>
#include <utility>

#include "engine/simulator.hpp"

namespace weibullkit::engine {
namespace {

template <class M, class Real>
class Reference final : public Simulator {
 public:
  Reference(std::shared_ptr<const M> model, const Job& job)
      : model_(std::move(model)),
        job_(job),
        reals_(job.reals.begin(), job.reals.end()),
        layout_(lay_out_tally(job)),
        tally_(layout_.words) {}

  std::uint64_t portion() const override { return 1; }

  void add(std::uint64_t first, std::uint64_t count) override {
    const std::uint64_t block = block_length(job_);
    for (std::uint64_t done = 0; done < count; done += block) {
      const int length = static_cast<int>(std::min(block, count - done));
      const Values outputs = values(first + done, length);
      for (std::size_t o = 0; o < outputs.size(); ++o) {
        const std::vector<Real> row(outputs[o].begin(), outputs[o].end());
        for (int batch = 0; batch < core::batches; ++batch) {
          core::tally_batch(layout_.series[o], row.data(), length, batch, tally_.data(), core::PlainAdd{});
        }
      }
    }
  }

  Tally take() override { return std::exchange(tally_, Tally(layout_.words)); }

  Values values(std::uint64_t first, std::size_t count) override {
    Values all(job_.outputs.size(), std::vector<double>(count));
    std::vector<Real> scratch(job_.scratch_slots);
    std::vector<Real> outputs(all.size());
    for (std::size_t i = 0; i < count; ++i) {
      run_replicate<M, Real>(*model_, {reals_.data(), job_.integers.data()}, {job_.seed, first + i},
                             scratch.data(), outputs.data());
      for (std::size_t o = 0; o < all.size(); ++o) all[o][i] = outputs[o];
    }
    return all;
  }

 private:
  std::shared_ptr<const M> model_;
  Job job_;
  std::vector<Real> reals_;
  TallyLayout layout_;
  Tally tally_;
};

}  // namespace

std::unique_ptr<Simulator> reference_simulator(const Job& job, Precision precision) {
  return make_simulator<Reference>(job, precision);
}

}  // namespace weibullkit::engine
