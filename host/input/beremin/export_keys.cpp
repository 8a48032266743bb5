#include "input/beremin/export_keys.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

/// "--gauge-length" becomes "the key gauge_length", and "--loading tension" 'the key loading = "tension"'.
std::string with_keys_for_flags(std::string text) {
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz0123456789-";
  const auto word_at = [&](std::size_t at) {
    return text.substr(at, text.find_first_not_of(letters, at) - at);
  };
  const std::vector<std::string> keys = with_export_keys({"law"});
  for (std::size_t at = 0; (at = text.find("--", at)) != std::string::npos; at += 2) {
    std::string key = word_at(at + 2);
    std::size_t end = at + 2 + key.size();
    std::ranges::replace(key, '-', '_');
    if (std::ranges::count(keys, key) == 0) continue;
    const std::string next = end < text.size() && text[end] == ' ' ? word_at(end + 1) : "";
    if (key == "broken") {
      key += " = true";
    } else if (is_among(next, "tension compression true engineering tabulated") ||
               (is_among(key, "force strain") && !next.empty() && is_digit(next.front()))) {
      key += " = \"" + next + '"';
      end += 1 + next.size();
    }
    const std::string_view before = std::string_view(text).substr(0, at);
    const bool has_article = before.ends_with("another ") || before.ends_with("its ");
    text.replace(at, end - at, has_article ? key : "the key " + key);
  }
  return text;
}

}  // namespace

std::vector<std::string> with_export_keys(std::vector<std::string> keys) {
  keys.insert(keys.end(), {"area", "gauge_length", "force", "strain", "force_unit", "strain_unit", "values",
                           "loading", "broken", "elastic_range", "young_modulus"});
  return with_table_keys(std::move(keys));
}

ExportOptions export_options_from(const Toml& table) {
  ExportOptions options;
  TensileFileOptions& file = options.file;
  file.force = table.text_or("force", "");
  file.strain = table.text_or("strain", "");
  file.force_unit = table.text_or("force_unit", "");
  file.strain_unit = table.text_or("strain_unit", "");
  if (const Toml* area = table.find("area")) file.area = area->positive();
  if (const Toml* length = table.find("gauge_length")) file.gauge_length = length->positive();
  file.table = table_options_from(table);
  if (const Toml* values = table.find("values")) values->choice({"engineering", "true"});
  file.values = table.text_or("values", "");
  tensile::Options& analysis = options.analysis;
  if (const Toml* loading = table.find("loading")) loading->choice({"tension", "compression"});
  analysis.loading = table.text_or("loading", "");
  analysis.broken = table.boolean_or("broken", false);
  if (const Toml* range = table.find("elastic_range")) analysis.elastic_range = range->numbers();
  if (const Toml* modulus = table.find("young_modulus")) analysis.young_modulus = modulus->positive();
  return options;
}

TensileMaterial read_export(const std::filesystem::path& path, const ExportOptions& options) {
  constexpr double beyond_any_solid = 2e6;  // MPa
  if (options.analysis.young_modulus > beyond_any_solid) {
    fail(
        "young_modulus = {:g} is not in MPa, as the stresses from the export {} are. Give it in MPa, or "
        "leave "
        "it out",
        *options.analysis.young_modulus, path.string());
  }
  try {
    TensileMaterial material = read_tensile_material(path, options.file, options.analysis);
    for (std::string& warning : material.warnings) warning = with_keys_for_flags(warning);
    return material;
  } catch (const InputError& error) {
    throw InputError(with_keys_for_flags(error.what()));
  } catch (const NoEstimate& error) {
    throw NoEstimate(with_keys_for_flags(error.what()));
  }
}

}  // namespace weibullkit
