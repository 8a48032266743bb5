// The keys of a `notched_bar` table: its dimensions, and its material.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/toml.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

/// Refuses any key but the dimensions and `other_keys`.
NotchedBarMesh read_notched_mesh(const Toml& bar, std::vector<std::string> other_keys = {});

/// `shared` is the `material` of the specimen or the campaign, if there is one. The bar's own comes first.
/// The reduction is 0 unless it is given.
NotchedBar read_notched_bar(const Toml& bar, const Toml* shared, std::optional<double> temperature);

}  // namespace weibullkit
