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
/// The same for one specimen, which need not be among the campaign's.
void check_specimen_in(const Campaign& campaign, const Specimen& specimen);
void check_shape(const char* what, double shape);
void check_parameters(const BereminParameters& parameters);

/// Those of the campaign and of its specimens, for merged_warnings().
std::vector<std::string> warnings_of(const Campaign& campaign);

/// "campaign.toml:12: specimen 'r4' (r4.dat)"
std::string label_of(const Specimen& specimen);

/// Whether it is of ceramics or glass: bend and tension specimens, and elastic fields. They do not mix with
/// others.
bool is_brittle(const Campaign& campaign);
/// "reference_volume", "reference_area" or "reference_length", as the flaws have it; and its value.
std::string reference_key(const Campaign& campaign);
double reference_size(const Campaign& campaign);

/// One for each step of the fields that is used, in the quantity of the specimen's tests.
std::vector<double> loads_of(const Specimen& specimen);
/// See WeibullStress::unbounded().
bool load_is_unbounded(const Campaign& campaign, const Specimen& specimen);
/// "load", unless it is known to be the "force", the "stress" or another quantity.
std::string load_name_of(const Specimen& specimen);
/// With its unit, if it has one: "force (kN)".
std::string load_label_of(const Specimen& specimen);

bool temperature_changes(const Specimen& specimen);
/// That which the specimen states, or else its fields, if it does not change.
std::optional<double> constant_temperature(const Specimen& specimen);
/// The distinct constant temperatures, in order of first appearance.
std::vector<std::optional<double>> temperatures_of(const Campaign& campaign);

/// Linear between the temperatures given. An InputError outside them.
double scale_at(const std::vector<ScaleAt>& scales, std::optional<double> temperature);

}  // namespace weibullkit
