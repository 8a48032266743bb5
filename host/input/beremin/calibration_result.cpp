#include "input/beremin/calibration_result.hpp"

#include <nlohmann/json.hpp>

#include "beremin/campaign.hpp"
#include "beremin/fields.hpp"
#include "formats/lines.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

using nlohmann::json;

constexpr std::size_t max_result_bytes = 256 << 20;

std::string text_of(const std::filesystem::path& path) {
  LineReader lines(path);
  std::string text;
  for (std::string_view line; lines.next(line);) {
    text.append(line) += '\n';
    if (text.size() > max_result_bytes) lines.fail("this is too large for the result of a calibration");
  }
  return text;
}

void check_same_definition(const json& settings, const Campaign& campaign) {
  const auto check = [&]<class T>(const char* key, T ours) {
    const T theirs = settings.at(key).get<T>();
    if (theirs == ours) return;
    fail("it was calibrated with {} = {}, but the campaign has {}. The parameters hold only with the first",
         key, theirs, ours);
  };
  const FieldOptions& options = campaign.specimens.front().fields->options;
  check("reference_volume", campaign.reference_volume);
  check("threshold_stress", campaign.threshold_stress);
  check("history", campaign.history);
  check("element_mean", options.element_mean);
  check("strain_correction", options.strain_correction);
}

BereminParameters parameters_of(const json& result, const Campaign& campaign) {
  if (result.at("command").get<std::string>() != "calibrate") fail("it is not a result of calibrate");
  if (result.at("format_version").get<int>() > 1) fail("it was written by a later version of weibullkit");
  if (!result.at("converged").get<bool>()) fail("that calibration did not converge");
  if (result.at("shape").is_null()) {
    fail("each temperature has a shape of its own there. Give one's --shape and --scale instead");
  }
  check_same_definition(result.at("settings"), campaign);
  BereminParameters parameters{.shape = result.at("shape").get<double>()};
  for (const json& group : result.at("groups")) {
    ScaleAt& entry = parameters.scales.emplace_back(ScaleAt{.scale = group.at("scale").get<double>()});
    if (!group.at("temperature").is_null()) entry.temperature = group.at("temperature").get<double>();
  }
  check_parameters(parameters);
  return parameters;
}

}  // namespace

BereminParameters read_calibration_result(const std::filesystem::path& path, const Campaign& campaign) {
  const std::string text = text_of(path);
  try {
    return parameters_of(json::parse(text), campaign);
  } catch (const json::exception& error) {
    fail("{}: this is not the result.json of a calibration ({})", path.string(), error.what());
  } catch (const InputError& error) {
    fail("{}: {}", path.string(), error.what());
  }
}

}  // namespace weibullkit
