#include "backend/choice.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "harness/program.hpp"

namespace weibullkit::test {
namespace {

using testing::HasSubstr;
using testing::Not;

const cuda::Gpu a100_card{
    .name = "A100", .multiprocessors = 108, .clock_hertz = 1.41e9, .single_lanes = 64, .double_lanes = 32};
const cuda::Gpu t4_card{
    .name = "T4", .multiprocessors = 40, .clock_hertz = 1.59e9, .single_lanes = 64, .double_lanes = 2};
const cuda::Gpu rtx3060_card{
    .name = "RTX 3060", .multiprocessors = 28, .clock_hertz = 1.78e9, .single_lanes = 128, .double_lanes = 2};

constexpr CpuResources sixteen_cores{cpu::InstructionSet::avx2, 16};
constexpr Workload long_study{.work = 1e12, .could_be_single = true};

TEST(Choice, SixteenCoresBeatSlowDoublesButNotTheirSingles) {
  for (const cuda::Gpu& gpu : {t4_card, rtx3060_card}) {
    const DeviceChoice choice = choose_faster(long_study, sixteen_cores, gpu);
    EXPECT_FALSE(choice.gpu);
    EXPECT_THAT(choice.reason, HasSubstr(gpu.name));
    EXPECT_THAT(choice.reason, HasSubstr("--precision single"));
    EXPECT_THAT(choose_faster({.work = 1e12}, sixteen_cores, gpu).reason, Not(HasSubstr("single")));
    EXPECT_TRUE(choose_faster({1e12, engine::Precision::single_precision}, sixteen_cores, gpu).gpu);
    EXPECT_TRUE(choose_faster(long_study, {cpu::InstructionSet::avx2, 4}, gpu).gpu);
  }
}

TEST(Choice, FastDoublesWinUnlessTheJobIsSmallOrTheGpuIsCrowded) {
  const DeviceChoice choice = choose_faster(long_study, sixteen_cores, a100_card);
  EXPECT_TRUE(choice.gpu);
  EXPECT_THAT(choice.reason, Not(HasSubstr("single")));
  EXPECT_FALSE(choose_faster({.work = 4e7}, sixteen_cores, a100_card).gpu);
  EXPECT_FALSE(choose_faster(long_study, sixteen_cores, a100_card, 64).gpu);
}

TEST(Choice, WithoutAGpuAutoSaysSoAndCudaIsAnError) {
  if (cuda::has_driver()) GTEST_SKIP() << "this machine has a driver for GPUs";
  std::vector<std::string> study = {"study", "--sizes", "5", "--replicates", "100"};
  EXPECT_TRUE(run_weibullkit(study).failed_with(0, "no usable GPU"));
  study.insert(study.end(), {"--device", "cuda"});
  EXPECT_TRUE(run_weibullkit(study).failed_with(2, "no usable GPU"));
}

TEST(Devices, BenchTimesEveryBackEndInBothPrecisions) {
  EXPECT_TRUE(run_json({"devices"})["devices"][0]["speeds"].is_null());
  const nlohmann::json devices = run_json({"devices", "--bench", "--seconds", "0.1"})["devices"];
  for (const nlohmann::json& device : devices) {
    EXPECT_EQ(device["speeds"].front()["precision"], "double");
    EXPECT_EQ(device["speeds"].back()["precision"], "single");
    for (const nlohmann::json& speed : device["speeds"]) EXPECT_GT(speed["replicates_per_second"], 0);
  }
}

}  // namespace
}  // namespace weibullkit::test
