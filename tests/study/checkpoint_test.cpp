#include "input/study/checkpoint.hpp"

#include <csignal>
#include <nlohmann/json.hpp>

#include "harness/program.hpp"
#include "study/resuming.hpp"

namespace weibullkit::test {
namespace {

StudyState read_state(const std::filesystem::path& path) { return decode_checkpoint(read_file(path), "it"); }

std::uint64_t replicates_done(const std::filesystem::path& path) {
  std::uint64_t done = 0;
  if (std::filesystem::exists(path)) {
    for (const auto& size : read_state(path).sizes) done += size.done;
  }
  return done;
}

TEST(Checkpoint, StoppingAtEveryChanceChangesNothing) {
  StudyOptions options{.sizes = {5, 40}, .estimators = {"mle", "moments"}, .replicates = 30'001};
  const StudyResult unbroken = study(options);
  const auto [resumed, stops] = study_stopping_at_every_chance(options);
  EXPECT_GE(stops, 4);
  for (std::size_t i = 0; i < unbroken.results.size(); ++i) {
    EXPECT_EQ(resumed.results[i].shape.rmse.value, unbroken.results[i].shape.rmse.value);
    EXPECT_EQ(resumed.results[i].shape_percentiles, unbroken.results[i].shape_percentiles);
  }
}

TEST(Checkpoint, SurvivesSignalsAndAChangeOfRanks) {
  const Scratch scratch;
  const auto file = scratch.path() / "state";
  const auto arguments = [&](const char* replicates, std::vector<std::string> more) {
    more.insert(more.begin(), {"study", "--sizes", "30", "--estimators", "mle", "--replicates", replicates,
                               "--json", "--checkpoint", file});
    return more;
  };
  for (const int signal : {SIGKILL, SIGTERM, SIGINT}) {
    const std::uint64_t before = replicates_done(file);
    Process running(weibullkit_command(arguments("1e12", {"--threads", "1"})));
    ASSERT_TRUE(eventually([&] { return replicates_done(file) > before; }));
    running.signal(signal);
    const Finished stopped = running.wait();
    EXPECT_NE(stopped.status, 0);
    EXPECT_EQ(stopped.out, "");
    if (signal != SIGKILL) {
      EXPECT_NE(stopped.err.find("the same command resumes"), std::string::npos) << stopped.err;
    }
  }
  // The study was endless, so that no machine could finish it early. Now let it end soon.
  StudyState state = read_state(file);
  const std::string total = std::to_string(state.sizes[0].done + 50'001);
  std::ranges::find(state.settings, "replicates", &StudyState::Setting::name)->value = total;
  scratch.write("state", encode_checkpoint(state));
  const Finished resumed = mpi_is_available()
                               ? run_program(mpi_command(2, arguments(total.c_str(), {"--mpi"})))
                               : run_weibullkit(arguments(total.c_str(), {}));
  EXPECT_TRUE(resumed.failed_with(0, "Resuming"));
  std::filesystem::remove(file);
  EXPECT_EQ(resumed.json()["results"].dump(),
            run_weibullkit(arguments(total.c_str(), {})).json()["results"].dump());
}

TEST(Checkpoint, ADamagedOrForeignOneIsRefusedAndKept) {
  const Scratch scratch;
  const auto run = [&](const char* seed) {
    return run_weibullkit({"study", "--sizes", "5", "--estimators", "mle", "--replicates", "100", "--seed",
                           seed, "--checkpoint", scratch.path() / "state"});
  };
  ASSERT_EQ(run("1").status, 0);
  const std::string good = read_file(scratch.path() / "state");
  EXPECT_TRUE(run("2").failed_with(2, "--seed was '1' and is now '2'"));
  EXPECT_EQ(read_file(scratch.path() / "state"), good);
  for (const std::string& bad :
       {good.substr(0, good.size() / 2), good + "x", std::string("410\n420\n"), std::string()}) {
    const auto file = scratch.write("state", bad);
    EXPECT_TRUE(run("1").failed_with(2, "damaged"));
    EXPECT_EQ(read_file(file), bad);
  }
  for (std::size_t i = 0; i < good.size(); i += 7) {
    std::string flipped = good;
    flipped[i] ^= 4;
    EXPECT_TRUE(fails_with("damaged", [&] { decode_checkpoint(flipped, "it"); })) << i;
  }
}

}  // namespace
}  // namespace weibullkit::test
