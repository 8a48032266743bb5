#include "engine/controls.hpp"

#include <numbers>
#include <numeric>

#include "cpu/simulator.hpp"
#include "engine/control_means.hpp"
#include "engine/design.hpp"
#include "harness/harness.hpp"

namespace weibullkit::test {
namespace {

TEST(Controls, OrderStatisticsHaveTheirClosedForms) {
  for (const std::uint64_t n : {2, 7, 300, 20'000}) {
    const std::vector<double> means = engine::expected_log_order_statistics(n);
    const auto size = static_cast<double>(n);
    EXPECT_NEAR(means[0], -std::numbers::egamma - std::log(size), 1e-12) << n;
    EXPECT_NEAR(means[1],
                -std::numbers::egamma - std::log(size - 1) + (size - 1) * std::log1p(1 / (size - 1)), 1e-11)
        << n;
    EXPECT_NEAR(std::reduce(means.begin(), means.end()) / size, -std::numbers::egamma, 1e-11) << n;
  }
}

TEST(Controls, EachHasMeanZero) {
  for (const std::uint64_t n : {8, 40}) {
    engine::Job job =
        sampling_job({.groups = {{n, n}}, .estimators = {{core::Family::y_on_x}}, .controls = true}, 5);
    job.reals[job.controls.table + core::ControlReal::is_pilot] = 1;
    job.outputs.assign(job.controls.first_output, {});
    job.outputs.resize(job.outputs.size() + core::all_controls, {.moments = true});
    const std::size_t first = std::exchange(job.controls, {}).first_output;
    const auto simulator =
        cpu::simulator(job, engine::Precision::double_precision, cpu::choose_instruction_set("auto"), 2);
    simulator->add(0, 400'000);
    const std::vector<engine::Distribution> tallied = engine::read_tally(job, simulator->take());
    for (std::size_t k = first; k < tallied.size(); ++k) {
      EXPECT_GT(tallied[k].mean_standard_error(), 0);
      EXPECT_NEAR(tallied[k].sums().mean(), 0, 4 * tallied[k].mean_standard_error()) << n << " " << k - first;
    }
  }
}

}  // namespace
}  // namespace weibullkit::test
