// The flow curve in a result of `tensile` or `identify`.
#include <map>
#include <nlohmann/json.hpp>

#include "input/beremin/material.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

using LawValues = std::map<std::string, double>;

FlowCurve curve_of_law_entry(const nlohmann::json& law, double poisson_ratio) {
  auto parameters = law.at("parameters").get<LawValues>();
  parameters["young_modulus"] = law.at("young_modulus").get<double>();
  const nlohmann::json& strains = law.at("table_strains");
  FlowCurve curve =
      make_flow_curve(law.at("name").get<std::string>(), parameters, poisson_ratio,
                      strains.is_null() ? std::vector<double>() : strains.get<std::vector<double>>());
  if (const nlohmann::json& range = law.at("plastic_strain_range"); !range.is_null())
    curve.measured_strain = range.at(1).get<double>();
  return curve;
}

FlowCurve curve_of_result(const nlohmann::json& result, const std::string& file) {
  const auto command = result.at("command").get<std::string>();
  if (command != "tensile" && command != "identify")
    fail("it is a result of {}, not of tensile or identify", command);
  if (result.at("format_version").get<int>() > 1) fail("it was written by a later version of weibullkit");
  const nlohmann::json& settings = result.at("settings");
  const double poisson_ratio = settings.value("poisson_ratio", FlowCurve().poisson_ratio);
  if (command == "identify" && !result.value("converged", false))
    fail("it is not the result of a search that converged");
  if (command == "identify" && result.value("poor_fit", false))
    fail("its fit was poor. Run identify again, and read its warnings");
  const char* key = result.contains("card_law") ? "card_law" : "law";
  FlowCurve curve;
  if (result.contains(key) && !result.at(key).is_null()) {
    if (!result.at(key).value("converged", true)) fail("the fit of its law did not converge");
    curve = curve_of_law_entry(result.at(key), poisson_ratio);
  } else if (command == "identify" && !result.contains(key) && !settings.at("law").is_null()) {
    // Release 1 wrote the law's name and its parameters apart.
    curve = make_flow_curve(settings.at("law").get<std::string>(), result.at("parameters").get<LawValues>(),
                            poisson_ratio);
  } else {
    fail("it holds no single hardening law. Run {} again, and read its warnings", command);
  }
  curve.source += " of " + file;
  const auto undetermined = result.value("undetermined", std::vector<std::string>());
  if (!undetermined.empty())
    curve.warnings.push_back(fmt::format("{}: the data did not determine {}", file, join(undetermined)));
  if (result.value("modulus_is_doubtful", false) &&
      settings.value("young_modulus", nlohmann::json()).is_null())
    curve.warnings.push_back(fmt::format("{}: the measured Young's modulus is doubtful", file));
  return curve;
}

}  // namespace

FlowCurve read_material_result(Input input) {
  LineReader lines(std::move(input));
  std::string text;
  for (std::string_view line; lines.next(line);) text.append(line) += '\n';
  try {
    return curve_of_result(nlohmann::json::parse(text), lines.name());
  } catch (const nlohmann::json::exception& error) {
    fail("{}: this is not the result.json of tensile or identify ({})", lines.name(), error.what());
  } catch (const InputError& error) {
    fail("{}: {}", lines.name(), error.what());
  }
}

}  // namespace weibullkit
