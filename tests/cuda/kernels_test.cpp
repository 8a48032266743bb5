#include "backend/devices.hpp"
#include "cuda/placement.hpp"
#include "engine/estimators.hpp"
#include "engine/pace.hpp"
#include "harness/program.hpp"
#include "host_device.hpp"

namespace weibullkit::test {
namespace {

using engine::Precision;

engine::Job job_of_size(std::uint64_t n) {
  return sampling_job(
      {.groups = {{n, n}}, .estimators = {estimator_named("mle"), estimator_named("lr-mean")}}, 7);
}

/// The launcher and the reference run the same arithmetic, so they agree to the last bit.
void expect_as_reference(const engine::Job& job, Precision precision, HostGpu& gpu, std::uint64_t first,
                         std::uint64_t count) {
  const auto kernels = host_simulator(job, precision, gpu);
  const auto reference = engine::reference_simulator(job, precision);
  const engine::Values found = kernels->values(first, count);
  const engine::Values expected = reference->values(first, count);
  for (std::size_t o = 0; o < expected.size(); ++o) {
    const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    EXPECT_TRUE(std::ranges::equal(found[o], expected[o], same)) << "output " << o;
  }
  kernels->add(first, count);
  reference->add(first, count);
  EXPECT_TRUE(kernels->take() == reference->take());
}

TEST(Kernels, MatchTheReferenceOnEveryPathOfTheModel) {
  HostGpu gpu;
  for (const engine::Job& job : checking_jobs()) {
    expect_as_reference(job, Precision::double_precision, gpu, 0, 131);
    expect_as_reference(job, Precision::single_precision, gpu, 0, 131);
  }
  EXPECT_EQ(gpu.allocated, 0);
}

TEST(Kernels, HandleRaggedLastBlocks) {
  const engine::Job job = job_of_size(5);
  const std::uint64_t block = engine::block_length(job);
  HostGpu gpu;
  for (const std::uint64_t count : std::vector<std::uint64_t>{1, 63, 64, 65, 127, 128, 129, block - 1, block,
                                                              block + 1, 3 * block + 77}) {
    SCOPED_TRACE(count);
    expect_as_reference(job, Precision::double_precision, gpu, block, count);
  }
}

TEST(Kernels, AddressReplicatesPast32Bits) {
  const engine::Job job = job_of_size(8);
  const std::uint64_t block = engine::block_length(job);
  constexpr std::uint64_t wrap = std::uint64_t{1} << 32;
  HostGpu gpu;
  expect_as_reference(job, Precision::double_precision, gpu, wrap - block, 2 * block + 5);
  expect_as_reference(job, Precision::single_precision, gpu, max_replicates / block * block, 300);
  const auto kernels = host_simulator(job, Precision::double_precision, gpu);
  EXPECT_NE(kernels->values(0, 1), kernels->values(wrap, 1));
}

TEST(Batches, FitTheFreeMemory) {
  const engine::Job job = job_of_size(200);
  HostGpu gpu{.memory = 2 << 20};
  expect_as_reference(job, Precision::double_precision, gpu, 0, 5000);
  EXPECT_GT(gpu.launches, 4);
  EXPECT_LT(gpu.most_allocated, gpu.memory * 7 / 8);

  HostGpu tiny{.memory = 1 << 20};
  EXPECT_TRUE(
      fails_with<Error>("Use --device cpu", [&] { host_simulator(job, Precision::double_precision, tiny); }));
  EXPECT_EQ(tiny.allocated, 0);
}

TEST(Batches, StartAfreshAfterTheTallyIsTaken) {
  const engine::Job job = job_of_size(5);
  HostGpu gpu;
  const auto kernels = host_simulator(job, Precision::double_precision, gpu);
  kernels->add(0, 100);
  const engine::Tally first = kernels->take();
  kernels->add(0, 100);
  EXPECT_TRUE(kernels->take() == first);
}

TEST(Batches, StayFarBelowTheWatchdog) {
  for (const double seconds_per_block : {1e-6, 1e-3, 0.05, 0.7}) {
    engine::Pace pace(1, 1 << 30);
    double seconds = 0;
    for (int launch = 0; launch < 30; ++launch) {
      seconds = 1e-5 + seconds_per_block * static_cast<double>(pace.blocks());
      EXPECT_LE(seconds, 1.01);
      pace.record(pace.blocks(), seconds);
    }
    EXPECT_GT(seconds, 0.05);
  }
}

TEST(Placement, KeepsTheScratchOfAnA100WithinItsCache) {
  const cuda::Gpu a100{.cache = 40 << 20,
                       .multiprocessors = 108,
                       .shared_memory = 164 << 10,
                       .reserved_shared_memory = 1 << 10};
  for (std::uint64_t bytes = 8; bytes <= 1900; bytes += 8) {
    const cuda::Placement placement = cuda::place_scratch(a100, bytes, 4);
    EXPECT_EQ(placement.shared_bytes + placement.global_bytes, 128 * bytes);
    EXPECT_LE(placement.resident_blocks * (placement.shared_bytes + 1024), a100.shared_memory);
    EXPECT_LE(108 * placement.resident_blocks * placement.global_bytes, 40'000'000U);
  }
  for (const std::uint64_t n : {30, 100, 100'000}) {
    EXPECT_EQ(cuda::place_scratch(a100, 8 * job_of_size(n).scratch_slots, 4).resident_blocks, 4U) << n;
  }
}

TEST(RealGpu, MatchesTheReference) {
  const cuda::Inventory inventory = cuda::find_gpus();
  if (inventory.gpus.empty()) GTEST_SKIP() << "needs a GPU: " << inventory.why_none;
  const Finished finished = run_weibullkit({"devices", "--check"});
  EXPECT_EQ(finished.status, 0) << finished.out << finished.err;
}

}  // namespace
}  // namespace weibullkit::test
