#include "support/processors.hpp"

#include "harness/harness.hpp"

namespace weibullkit {
namespace {

TEST(Processors, AreDividedAmongTheRanksThatMayUseThem) {
  EXPECT_EQ(fair_threads("11111111", {}, std::nullopt), 8);
  EXPECT_EQ(fair_threads("111111", {"111111", "111111", "111111"}, std::nullopt), 2);
  EXPECT_EQ(fair_threads("11110000", {"11110000", "00001111"}, std::nullopt), 4);
  EXPECT_EQ(fair_threads("11110000", {"11110000", "11110000", "00001111"}, std::nullopt), 2);
  EXPECT_EQ(fair_threads("11", {"11", "11", "11"}, std::nullopt), 1);
}

TEST(Processors, StayWithinTheQuota) {
  EXPECT_EQ(fair_threads("11111111", {}, 2.5), 3);
  EXPECT_EQ(fair_threads("11111111", {}, 0.2), 1);
  EXPECT_EQ(fair_threads("11110000", {"11110000", "00001111"}, 4), 2);
}

TEST(Processors, TheQuotaIsTheLeastOnThePathOfEitherVersion) {
  const test::Scratch root;
  const auto write = [&](const std::filesystem::path& name, const char* text) {
    std::filesystem::create_directories(root.path() / name.parent_path());
    root.write(name.string(), text);
  };
  EXPECT_EQ(processor_quota(root.path()), std::nullopt);
  write("proc/self/cgroup", "0::/jobs/mine\n");
  write("sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
  EXPECT_EQ(processor_quota(root.path()), std::nullopt);
  write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  EXPECT_EQ(processor_quota(root.path()), 2.5);

  write("proc/self/cgroup", "3:cpuset:/jobs\n2:cpu,cpuacct:/docker/unseen\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(processor_quota(root.path()), std::nullopt);
  write("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "400000\n");
  EXPECT_EQ(processor_quota(root.path()), 4);
}

}  // namespace
}  // namespace weibullkit
