#include "cli/truth_options.hpp"

namespace weibullkit::cli {
namespace {

/// A number, or a percentage.
std::optional<double> share_given(const Arguments& arguments, std::string_view option) {
  const std::optional<std::string> text = arguments.text(option);
  if (!text || !text->ends_with('%')) return arguments.number(option);
  return parse_number(option, text->substr(0, text->size() - 1)) / 100;
}

}  // namespace

std::vector<Option> with_truth_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--second", "M,S", "Competing flaws of shape M and scale S; the first population has scale 1"},
       {"--second-share", "P", "Instead of competing, the second population has this share of the specimens"},
       {"--threshold", "T", "Add T to every strength, as a multiple of the scale"},
       {"--noise", "CV", "Measurement noise: multiply each strength by exp(CV·Z), Z standard normal"},
       {"--resolution", "STEP", "Round each strength to a multiple of STEP, as a multiple of the scale"},
       {"--stop-at", "X", "Stop each test at the load X, as a multiple of the scale"}});
  return options;
}

void read_truth_options(const Arguments& arguments, Truth& truth) {
  override_with(truth.second, arguments.numbers("--second"));
  override_with(truth.second_share, share_given(arguments, "--second-share"));
  override_with(truth.threshold, arguments.number("--threshold"));
  override_with(truth.noise, share_given(arguments, "--noise"));
  override_with(truth.resolution, arguments.positive("--resolution"));
  override_with(truth.stop_at, arguments.positive("--stop-at"));
}

std::vector<std::string> with_truth_flags(std::vector<std::string> flags) {
  for (const Option& option : with_truth_options({})) flags.emplace_back(option.name);
  return flags;
}

}  // namespace weibullkit::cli
