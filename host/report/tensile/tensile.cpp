#include "report/tensile/tensile.hpp"

#include <fmt/core.h>

#include "report/numbers.hpp"

namespace weibullkit::report {
namespace {

using tensile::CardOptions;
using tensile::FlowFit;
using tensile::Result;

Table properties(const Result& result) {
  const tensile::ElasticLine& line = result.elastic;
  const auto elongation =
      result.uniform_elongation ? std::optional(100 * *result.uniform_elongation) : std::nullopt;
  return {.name = "properties",
          .title = "Tensile properties",
          .columns = {{"property"}, {"value"}, {"unit"}},
          .rows = {{"Young's modulus, E", Cell::digits(line.modulus, 4), "MPa"},
                   {"Proof stress, Rp0.2", Cell::digits(result.proof_stress, 4), "MPa"},
                   {"Upper yield stress, ReH", Cell::digits(result.upper_yield, 4), "MPa"},
                   {"Tensile strength, Rm", Cell::digits(result.tensile_strength, 4), "MPa"},
                   {"Uniform elongation, Ag", Cell::digits(elongation, 3), "%"}},
          .notes = {
              fmt::format("E is the slope of {} points from {} to {} MPa. A strain offset of {} was removed.",
                          line.last - line.first + 1, significant(line.low_stress, 3),
                          significant(line.high_stress, 3), percent(line.offset, 3))}};
}

Table law_table(const FlowFit& fit) {
  const HardeningLaw& law = fit.hardening.law();
  Table table{
      .name = "law",
      .title = fmt::format("Hardening law: {}{}", law.name, law.plateau ? ", with a yield plateau" : ""),
      .columns = {{"parameter"}, {"value"}, {"standard_error", "standard error"}, {"unit"}},
      .notes = {fmt::format("Fitted to {} points between plastic strains of {} and {}, with a misfit of {} "
                            "MPa (root mean square).",
                            fit.points, percent(fit.first_strain, 3), percent(fit.last_strain, 3),
                            significant(fit.rms_misfit, 2))}};
  if (!law.table_strains.empty()) table.columns.push_back({"plastic_strain", "plastic strain"});
  const std::vector<LawParameter> parameters = law_parameters(law);
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    table.rows.push_back({parameters[j].name,
                          Cell::measured(fit.hardening.parameters()[j], fit.standard_errors[j]),
                          Cell::digits(fit.standard_errors[j], 2), parameters[j].is_stress ? "MPa" : ""});
    if (!law.table_strains.empty()) table.rows.back().push_back(Cell::digits(law.table_strains[j], 4));
  }
  return table;
}

Table curve_table(const tensile::Curve& curve) {
  return {.name = "curve",
          .title = "Engineering curve",
          .columns = {{"strain"}, {"stress"}},
          .reach = Reach::csv,
          .generated_rows = curve.strain.size(),
          .generate_row = [curve](std::size_t i) {
            return Row{curve.strain[i], curve.stress[i]};
          }};
}

Table flow_table(const tensile::Curve& flow, const Hardening& hardening) {
  return {.name = "flow-curve",
          .title = "Flow curve",
          .columns = {{"plastic_strain"}, {"true_stress"}, {"fitted_stress"}},
          .reach = Reach::csv,
          .generated_rows = flow.strain.size(),
          .generate_row = [flow, hardening](std::size_t i) {
            return Row{flow.strain[i], flow.stress[i], hardening.at(flow.strain[i]).stress};
          }};
}

Json law_json(const FlowFit& fit) {
  const HardeningLaw& law = fit.hardening.law();
  Json values = Json::object();
  Json errors = Json::object();
  const std::vector<LawParameter> parameters = law_parameters(law);
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    values.set(parameters[j].name, fit.hardening.parameters()[j]);
    errors.set(parameters[j].name, fit.standard_errors[j]);
  }
  return Json::object({{"name", law.name},
                       {"young_modulus", fit.hardening.young_modulus()},
                       {"parameters", values},
                       {"standard_errors", errors},
                       {"table_strains", law.table_strains.empty() ? Json() : Json(law.table_strains)},
                       {"plastic_strain_range", Json::array({fit.first_strain, fit.last_strain})},
                       {"points", fit.points},
                       {"rms_misfit", fit.rms_misfit},
                       {"converged", fit.converged}});
}

Json body(const TensileFile& file, const Result& result) {
  return Json::object(
      {{"young_modulus", result.elastic.modulus},
       {"proof_stress", result.proof_stress},
       {"upper_yield", result.upper_yield},
       {"tensile_strength", result.tensile_strength},
       {"uniform_elongation", result.uniform_elongation},
       {"modulus_is_doubtful", result.modulus_is_doubtful},
       {"elastic_range", Json::array({result.elastic.low_stress, result.elastic.high_stress})},
       {"strain_offset", result.elastic.offset},
       {"strain_estimated_from", result.estimated_from},
       {"rows", file.record.stress.size()},
       {"law", result.fit ? law_json(*result.fit) : Json()}});
}

Json settings(const TensileFile& file, const tensile::Options& options, const CardOptions& cards) {
  return Json::object({{"data", file.source},
                       {"force", file.used.force},
                       {"force_unit", file.used.force_unit},
                       {"strain", file.used.strain},
                       {"strain_unit", file.used.strain_unit},
                       {"area", file.used.area},
                       {"gauge_length", file.used.gauge_length},
                       {"law", options.law},
                       {"plateau", options.plateau},
                       {"young_modulus", options.young_modulus},
                       {"poisson_ratio", cards.poisson_ratio},
                       {"material", cards.name},
                       {"extend_to", cards.last_plastic_strain}});
}

std::string headline(const Result& result) {
  return fmt::format(
      "E = {} MPa{}{}, Rm = {} MPa", significant(result.elastic.modulus, 4),
      result.modulus_is_doubtful ? " (doubtful)" : "",
      result.proof_stress ? fmt::format(", Rp0.2 = {} MPa", significant(*result.proof_stress, 4)) : "",
      significant(result.tensile_strength, 4));
}

}  // namespace

Document describe(const TensileFile& file, const tensile::Options& options, const Result& result,
                  const CardOptions& cards) {
  Document document{.title = "Tensile test",
                    .answer = {headline(result), file.summary},
                    .warnings = file.warnings,
                    .tables = {properties(result), curve_table(result.curve)},
                    .figures = tensile_figures(result),
                    .settings = settings(file, options, cards),
                    .body = body(file, result)};
  document.warnings.insert(document.warnings.end(), result.warnings.begin(), result.warnings.end());
  if (!result.fit) return document;
  document.tables.push_back(law_table(*result.fit));
  document.tables.back().notes.emplace_back(
      "--out writes it as material.inp (CalculiX, Abaqus) and material.comm (Code_Aster).");
  document.tables.push_back(flow_table(result.flow, result.fit->hardening));
  document.attachments = {
      {"material.inp", abaqus_card(result.fit->hardening, result.fit->last_strain, cards)},
      {"material.comm", aster_card(result.fit->hardening, result.fit->last_strain, cards)}};
  return document;
}

}  // namespace weibullkit::report
