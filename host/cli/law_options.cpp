#include "cli/law_options.hpp"

#include <algorithm>

#include "beremin/campaign.hpp"
#include "support/fail.hpp"

namespace weibullkit::cli {
namespace {

std::vector<ScaleAt> scales_from(const std::vector<std::string>& entries, const Campaign& campaign) {
  std::vector<ScaleAt> scales;
  for (const std::string& entry : entries) {
    const std::size_t at = entry.find('@');
    scales.push_back({.scale = parse_number("--scale", entry.substr(0, at))});
    if (at != std::string::npos) scales.back().temperature = parse_number("--scale", entry.substr(at + 1));
  }
  const auto has_temperature = [](const ScaleAt& entry) { return entry.temperature.has_value(); };
  if (scales.size() == 1 || std::ranges::any_of(scales, has_temperature)) return scales;

  const std::vector<std::optional<double>> temperatures = temperatures_of(campaign);
  if (temperatures.size() != scales.size()) {
    fail(
        "--scale has {} values, and the campaign {} constant temperature(s). Give one for each, or name the "
        "temperatures, as in 2800@-50,2600@-150",
        scales.size(), temperatures.size() - std::ranges::count(temperatures, std::optional<double>()));
  }
  for (std::size_t i = 0; i < scales.size(); ++i) scales[i].temperature = temperatures[i];
  return scales;
}

}  // namespace

std::optional<BereminParameters> parameters_from(const Arguments& arguments, const Campaign& campaign) {
  const std::optional<double> shape = arguments.positive("--shape");
  const std::optional<std::vector<std::string>> scales = arguments.list("--scale");
  if (const std::optional<std::string> given = arguments.text("--calibration")) {
    if (shape || scales) fail("give either --calibration, or --shape and --scale");
    return read_calibration(*given, campaign).parameters;
  }
  if (!shape && !scales) return campaign.assumed;
  if (!shape || !scales) fail("give --shape and --scale together: a scale holds only for its own shape");
  return BereminParameters{*shape, scales_from(*scales, campaign)};
}

}  // namespace weibullkit::cli
