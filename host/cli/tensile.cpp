#include "report/tensile/tensile.hpp"

#include "cli/output_folder.hpp"
#include "cli/table_flags.hpp"

namespace weibullkit::cli {
namespace {

TensileFileOptions file_options(const Arguments& arguments) {
  return {.force = arguments.text("--force").value_or(""),
          .strain = arguments.text("--strain").value_or(""),
          .force_unit = arguments.text("--force-unit").value_or(""),
          .strain_unit = arguments.text("--strain-unit").value_or(""),
          .area = arguments.positive("--area"),
          .gauge_length = arguments.positive("--gauge-length"),
          .table = read_table_flags(arguments),
          .values = arguments.text("--values").value_or("")};
}

tensile::Options analysis_options(const Arguments& arguments) {
  tensile::Options options{.young_modulus = arguments.positive("--young-modulus")};
  const std::vector<std::string> laws = hardening_law_names();
  if (const auto law = arguments.choice("--law", laws)) options.law = laws[*law];
  const std::size_t plateau = arguments.choice("--plateau", {"auto", "yes", "no"}).value_or(0);
  if (plateau > 0) options.plateau = plateau == 1;
  override_with(options.elastic_range, arguments.numbers("--elastic-range"));
  override_with(options.loading, arguments.text("--loading"));
  options.broken = arguments.has("--broken");
  override_with(options.material, arguments.text("--material"));
  override_with(options.poisson_ratio, arguments.number("--poisson-ratio"));
  override_with(options.extend_to, arguments.positive("--extend-to"));
  return options;
}

Outcome run_tensile_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const tensile::Options options = analysis_options(arguments);
  const std::vector<std::string>& files = arguments.all("DATA");
  const TensileTests tests = read_tensile({files.begin(), files.end()}, file_options(arguments));
  const tensile::Series series = analyse(tests, options);
  const std::optional<tensile::FlowFit>& fit = series.laws.fit;
  Outcome outcome{report::describe(tests, options, series)};
  warn_of_old_cards(invocation.out, outcome.document);
  if (fit ? !fit->converged : arguments.has("--law")) {
    outcome.status = exit_no_estimate;
    outcome.failure =
        fit ? "the fit of the law did not converge; try another --law" : "no law can be fitted to this curve";
  }
  return outcome;
}

}  // namespace

Command tensile_command() {
  return {
      "tensile",
      "Read a testing machine's export, report its properties and fit a hardening law",
      with_table_flags({
          {.name = "DATA",
           .help = "the export, or - for standard input; several give their mean and scatter",
           .required = true,
           .repeatable = true},
          {"--area", "MM2", "the cross-section in mm² (default: from the file)"},
          {"--gauge-length", "MM",
           "the length in mm over which the extension was measured (default: from the file)"},
          {"--law", "NAME",
           "linear, voce, swift, ludwik, swift-voce or tabulated (default voce, unless it misses the curve)"},
          {"--plateau", "WHEN", "give the law a yield plateau: auto, yes or no (default auto)"},
          {"--force", "COLUMN", "the column of force or stress (default: found by unit and name)"},
          {"--strain", "COLUMN", "the column of strain or extension (default: the stiffest)"},
          {"--force-unit", "UNIT", "N, kN, lbf, MPa, ksi..., if the file has none"},
          {"--strain-unit", "UNIT", "%, mm/mm, um/m, mm, in..., if the file has none"},
          {"--values", "KIND", "engineering or true stress and strain (default: by the columns' names)"},
          {"--loading", "KIND", "tension or compression (default: compression if the force is negative)"},
          {"--broken", "", "the specimen broke where the record ends, so its greatest stress is Rm"},
          {"--elastic-range", "LOW,HIGH",
           "the stresses in MPa between which E is fitted (default: the straightest stretch)"},
          {"--young-modulus", "MPA",
           "a known modulus, with which the machine's stretch is taken out of the curve"},
          {"--poisson-ratio", "NU", "for the cards (default 0.3)"},
          {"--material", "NAME", "the name in the cards (default STEEL)"},
          {"--extend-to", "STRAIN",
           "the plastic strain up to which the cards go and the laws are compared (default 1)"},
      }),
      {"weibullkit tensile studies/tensile/steel.csv --out steel",
       "weibullkit tensile export.dat --area 6.4 --gauge-length 50 --law swift"},
      run_tensile_command};
}

}  // namespace weibullkit::cli
