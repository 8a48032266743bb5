// The campaign file: its keys, and the fields that it names.
#include "beremin/campaign.hpp"

#include <algorithm>
#include <map>

#include "beremin/fields.hpp"
#include "formats/text.hpp"
#include "formats/toml.hpp"
#include "input/beremin/campaign_tests.hpp"
#include "plasticity/hardening.hpp"
#include "solvers/calculix.hpp"
#include "solvers/field_table.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

namespace fs = std::filesystem;

/// Runs `action`, and puts the place of `entry` before its complaint.
template <class Action>
auto located(const Toml& entry, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    entry.fail(error.what());
  }
}

/// Tables are often named .dat too, so the contents decide.
bool is_calculix(Input& input, const fs::path& path) {
  std::string head(input.peek(1 << 16));
  std::erase(head, '\0');  // UTF-16
  if (head.find(" for set ") != std::string::npos && head.find(" and time") != std::string::npos) return true;
  return fold(path.extension().string()) == "dat" && fold(head).find("vol") == std::string::npos;
}

class FieldFiles {
 public:
  FieldFiles(const FieldOptions& options, std::vector<std::string>& notes)
      : options_(options), notes_(notes) {}

  const FieldOptions& options() const { return options_; }

  Fields read(const Toml& entry, const std::string& region) {
    if (entry.is_table()) {
      entry.allow_only(with_table_keys({"file", "columns"}));
      return read_file(entry.at("file"), {options_, region, renamed_columns(entry)},
                       table_options_from(entry));
    }
    Fields& known = by_path_[{entry.path(), region}];
    if (!known) known = read_file(entry, {options_, region}, {.from_flags = false});
    return known;
  }

 private:
  static std::map<std::string, std::string> renamed_columns(const Toml& entry) {
    std::map<std::string, std::string> names;
    if (const Toml* columns = entry.find("columns")) {
      columns->allow_only(field_column_names());
      for (const Toml& column : columns->entries()) names[column.key()] = column.text();
    }
    return names;
  }

  Fields read_file(const Toml& file, const FieldTableOptions& options, const TableOptions& format) {
    const fs::path path = file.path();
    std::error_code ignored;
    if (!fs::exists(path, ignored) && fs::exists(fs::path(path).replace_extension(".inp"), ignored)) {
      file.fail(fmt::format("{} does not exist yet. Run 'ccx {}' in its folder", path.string(),
                            path.stem().string()));
    }
    Input input(path);
    if (options.columns.empty() && is_calculix(input, path)) {
      return read_calculix(std::move(input), options.fields, options.region);
    }
    TableReader table(std::move(input), format);
    const ReadFields read = read_field_table(table, options);
    if (!read.unused_columns.empty()) {
      notes_.push_back(fmt::format("Columns of {} not used: {}.", table.name(), join(read.unused_columns)));
    }
    return read.fields;
  }

  FieldOptions options_;
  std::vector<std::string>& notes_;
  std::map<std::pair<fs::path, std::string>, Fields> by_path_;
};

Fields read_bar(const Toml& entry, const FieldOptions& options) {
  std::vector<std::string> keys = {"radius",         "length",        "radial_elements",
                                   "axial_elements", "displacement",  "law",
                                   "table_strains",  "poisson_ratio", "young_modulus"};
  const auto elements = [&](const char* key) {
    return static_cast<int>(std::min<std::uint64_t>(entry.count_or(key, 1), INT32_MAX));
  };
  SmoothBar bar{.law = entry.text_or("law", "linear"),
                .poisson_ratio = entry.number_or("poisson_ratio", 0.3)};
  if (const Toml* strains = entry.find("table_strains")) bar.table_strains = strains->numbers();
  for (const LawParameter& parameter : located(entry, [&] {
         return law_parameters({bar.law, true, bar.table_strains});
       })) {
    keys.push_back(parameter.name);
    if (const Toml* values = entry.find(parameter.name)) bar.parameters[parameter.name] = values->numbers();
  }
  entry.allow_only(keys);
  bar.mesh = {entry.at("radius").positive(), entry.at("length").positive(), elements("radial_elements"),
              elements("axial_elements")};
  bar.displacements = entry.at("displacement").numbers();
  bar.young_modulus = entry.at("young_modulus").positive();
  return located(entry, [&] { return make_bar_fields(bar, options); });
}

void check_specimen_keys(const Toml& entry) {
  entry.allow_only({"name", "fields", "bar", "region", "volume_factor", "temperature", "fractures",
                    "survivors", "measured", "planned_tests"});
  if (entry.has("fields") == entry.has("bar"))
    entry.fail("a specimen needs either fields or bar, and not both");
  if (entry.has("bar") && entry.has("region")) entry.at("region").fail("a bar has no regions");
}

Specimen read_specimen(const Toml& entry, FieldFiles& files, Campaign& campaign) {
  Specimen specimen{.name = entry.text_or("name", std::to_string(campaign.specimens.size() + 1)),
                    .planned_tests = entry.count_or("planned_tests", 0),
                    .origin = entry.where()};
  if (const Toml* factor = entry.find("volume_factor")) specimen.volume_factor = factor->positive();
  if (const Toml* temperature = entry.find("temperature")) {
    if (temperature->is_array()) {
      specimen.step_temperatures = temperature->numbers();
    } else {
      specimen.temperature = temperature->number();
    }
  }
  read_tests(entry, specimen, campaign);
  const Toml* bar = entry.find("bar");
  specimen.fields = bar != nullptr ? read_bar(*bar, files.options())
                                   : files.read(entry.at("fields"), entry.text_or("region", ""));
  return specimen;
}

BereminParameters read_assumed(const Toml& entry) {
  entry.allow_only({"shape", "scale", "temperature"});
  BereminParameters parameters{.shape = entry.at("shape").positive()};
  for (const double scale : entry.at("scale").numbers()) parameters.scales.push_back({.scale = scale});
  if (const Toml* temperatures = entry.find("temperature")) {
    const std::vector<double> values = temperatures->numbers();
    if (values.size() != parameters.scales.size()) temperatures->fail("give one temperature for each scale");
    for (std::size_t i = 0; i < values.size(); ++i) parameters.scales[i].temperature = values[i];
  }
  located(entry, [&] { check_parameters(parameters); });
  return parameters;
}

}  // namespace

Campaign read_campaign(const fs::path& path) {
  const Toml file = Toml::read(path);
  file.allow_only({"reference_volume", "threshold_stress", "history", "element_mean", "strain_correction",
                   "assumed", "specimen"});
  Campaign campaign{.reference_volume = file.at("reference_volume").positive(),
                    .threshold_stress = file.number_or("threshold_stress", 0),
                    .history = file.boolean_or("history", true)};
  if (campaign.threshold_stress < 0)
    file.at("threshold_stress").fail("threshold_stress must not be negative");
  if (const Toml* assumed = file.find("assumed")) campaign.assumed = read_assumed(*assumed);

  const Toml& specimens = file.at("specimen");
  if (!specimens.is_array() || specimens.items().empty())
    specimens.fail("write each specimen as [[specimen]]");
  // Slips of the pen are found before any large file is read.
  for (const Toml& entry : specimens.items()) check_specimen_keys(entry);
  FieldFiles files({.element_mean = file.boolean_or("element_mean", false),
                    .strain_correction = file.boolean_or("strain_correction", false)},
                   campaign.notes);
  for (const Toml& entry : specimens.items())
    campaign.specimens.push_back(read_specimen(entry, files, campaign));
  check_campaign(campaign);
  return campaign;
}

}  // namespace weibullkit
