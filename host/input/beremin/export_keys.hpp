// A testing machine's export that a TOML file names, with keys in place of the flags of `tensile`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/toml.hpp"
#include "input/tensile/material.hpp"

namespace weibullkit {

struct ExportOptions {
  TensileFileOptions file = {.table = {.from_flags = false}};
  tensile::Options analysis;
};

/// `keys`, and those with which a TOML table describes a tensile export.
std::vector<std::string> with_export_keys(std::vector<std::string> keys);
ExportOptions export_options_from(const Toml& table);

/// As read_tensile_material, but its errors and warnings name keys.
TensileMaterial read_export(const std::filesystem::path& path, const ExportOptions& options);

}  // namespace weibullkit
