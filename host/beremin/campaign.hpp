// Checks and small questions on a campaign, shared by calibration, prediction and planning.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "weibullkit/campaign.hpp"

namespace weibullkit {

inline constexpr std::size_t max_campaign_tests = 100'000;
inline constexpr std::size_t max_campaign_temperatures = 200;
inline constexpr std::uint64_t max_calibration_replicates = 1'000'000'000'000;

/// An InputError unless the campaign's own numbers make sense. The fractures are checked where they are used.
void check_campaign(const Campaign& campaign);
void check_shape(const char* what, double shape);
void check_parameters(const BereminParameters& parameters);

/// Those of the campaign and of its fields, each once.
std::vector<std::string> warnings_of(const Campaign& campaign);

/// "campaign.toml:12: specimen 'r4' (r4.dat)"
std::string label_of(const Specimen& specimen);

bool temperature_changes(const Specimen& specimen);
/// That which the specimen states, or else its fields, if it does not change.
std::optional<double> constant_temperature(const Specimen& specimen);
/// The distinct constant temperatures, in order of first appearance.
std::vector<std::optional<double>> temperatures_of(const Campaign& campaign);

/// Linear between the temperatures given. An InputError outside them.
double scale_at(const std::vector<ScaleAt>& scales, std::optional<double> temperature);

}  // namespace weibullkit
