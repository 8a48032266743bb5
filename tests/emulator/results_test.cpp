// The program's results on the emulated GPU, and the proof that errors in CUDA code do not pass.
#include <cmath>

#include "emulated.hpp"

namespace weibullkit::test {
namespace {

/// Every number of the output but the settings, on the GPU and on the CPU.
void expect_as_on_the_cpu(const Strings& arguments, double tolerance, const Strings& environment = {}) {
  const Finished on_gpu = run_emulated(joined(arguments, {"--json", "--device", "cuda"}), environment);
  ASSERT_EQ(on_gpu.status, 0) << on_gpu.err;
  const nlohmann::json gpu = on_gpu.json().flatten();
  const nlohmann::json cpu = run_json(joined(arguments, {"--device", "cpu"})).flatten();
  EXPECT_EQ(gpu.at("/settings/device"), "cuda");
  EXPECT_EQ(gpu.size(), cpu.size());
  int numbers = 0;
  for (const auto& [key, value] : cpu.items()) {
    if (key.starts_with("/settings") || !value.is_number()) continue;
    EXPECT_NEAR(gpu.at(key), value, tolerance * (1 + std::abs(value.get<double>()))) << key;
    ++numbers;
  }
  EXPECT_GT(numbers, 20);
}

TEST_F(EmulatedGpu, EveryKernelPassesTheCheck) {
  const std::string counts = in_scratch("counts");
  const Finished finished = run_emulated({"devices", "--check", "--json"},
                                         {"EMULATED_COUNTS=" + counts, "EMULATED_MULTIPROCESSORS=2"});
  ASSERT_EQ(finished.status, 0) << finished.out << finished.err;
  const nlohmann::json gpu = finished.json()["devices"][0];
  EXPECT_EQ(gpu["device"], "cuda");
  EXPECT_TRUE(gpu["check"]["passed"]);
  const std::vector<nlohmann::json> kernels = kernels_in(counts, "weibullkit::cuda::run_");
  EXPECT_GE(kernels.size(), 5U);
  for (const nlohmann::json& kernel : kernels) {
    EXPECT_GT(kernel["launches"], 0) << "`devices --check` has no job for " << kernel["kernel"];
    EXPECT_EQ(kernel["driver_options"].get<std::string>().find("error"), std::string::npos);
  }
}

TEST_F(EmulatedGpu, AStudyAgreesWithTheCpuOnEachCard) {
  // Between them, scratch lies in shared memory, beyond its first 48 KB, in global memory, and in both.
  for (const std::string card : {"a100", "h100", "t4", "rtx3060", "rtx5090"}) {
    SCOPED_TRACE(card);
    expect_as_on_the_cpu(
        {"study", "--sizes", "5,40,200", "--estimators", "mle,moments,lr-mean", "--replicates", "700"}, 1e-9,
        {"EMULATED_CARD=" + card, "EMULATED_MULTIPROCESSORS=1"});
  }
}

TEST_F(EmulatedGpu, AFitAgreesWithTheCpu) {
  expect_as_on_the_cpu(
      {"fit", source_path("studies/strengths/alumina.csv"), "--group", "batch", "--replicates", "2000"},
      1e-9);
}

TEST_F(EmulatedGpu, ACalibrationAgreesWithTheCpu) {
  expect_as_on_the_cpu(
      {"calibrate", source_path("studies/smooth-bars/campaign.toml"), "--replicates", "1000"}, 1e-9);
}

TEST_F(EmulatedGpu, NoLoopOverSpecimensDividesAndSinglePrecisionHasNoDoubles) {
  const auto instructions = [&](const char* size, const std::string& precision, const char* kernel) {
    const Finished finished =
        run_emulated({"study", "--sizes", size, "--estimators", "mle,lr-mean", "--replicates", "100",
                      "--device", "cuda", "--precision", precision},
                     {"EMULATED_COUNTS=" + in_scratch("counts")});
    EXPECT_EQ(finished.status, 0) << finished.err;
    return kernels_in(in_scratch("counts"), kernel).at(0)["instructions"];
  };
  EXPECT_EQ(instructions("50", "double", "::SamplingModel, double")["ieee_division"],
            instructions("150", "double", "::SamplingModel, double")["ieee_division"]);
  const nlohmann::json single = instructions("50", "single", "::SamplingModel, float");
  EXPECT_GT(single["f32"], 0);
  EXPECT_EQ(single["f64"], 0);
}

/// cuda/gpu.cu asks for half the shared memory that the kernel uses.
TEST_F(EmulatedGpu, AnErrorPlantedInALaunchIsCaught) {
  EXPECT_TRUE(run_emulated(small_study({"--device", "cuda"}), {}, "weibullkit-wrong-launch")
                  .failed_with(70, "out of bounds"));
}

/// The division that only a GPU uses skips its refinement.
TEST_F(EmulatedGpu, AnErrorPlantedInDeviceCodeIsCaught) {
  EXPECT_TRUE(run_emulated(small_study({"--device", "cuda"}), {}, "weibullkit-wrong-division")
                  .failed_with(1, "its first results differ from the CPU's"));
}

TEST_F(EmulatedGpu, RunsNvidiasMathematicalLibrary) {
  const Finished finished = run_emulated({"mathematics"}, {}, "emulator-exercises");
  ASSERT_EQ(finished.status, 0) << finished.err;
  EXPECT_LT(std::stod(finished.out), 1e-14);
}

TEST_F(EmulatedGpu, ChecksLaunchLimitsAndLeaks) {
  const auto exercise = [](const char* name) { return run_emulated({name}, {}, "emulator-exercises"); };
  EXPECT_EQ(exercise("too-many-threads").out, "invalid argument\n");
  EXPECT_EQ(exercise("too-much-shared").out, "invalid argument\n");
  EXPECT_TRUE(exercise("leak").failed_with(70, "3072 bytes were leaked"));
  EXPECT_TRUE(exercise("free-twice").failed_with(70, "in no allocation"));
}

}  // namespace
}  // namespace weibullkit::test
