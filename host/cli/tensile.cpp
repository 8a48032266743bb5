#include "report/tensile/tensile.hpp"

#include <algorithm>

#include "cli/table_flags.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit::cli {
namespace {

TensileFileOptions file_options(const Arguments& arguments) {
  return {.force = arguments.text("--force").value_or(""),
          .strain = arguments.text("--strain").value_or(""),
          .force_unit = arguments.text("--force-unit").value_or(""),
          .strain_unit = arguments.text("--strain-unit").value_or(""),
          .area = arguments.positive("--area"),
          .gauge_length = arguments.positive("--gauge-length"),
          .table = read_table_flags(arguments)};
}

tensile::Options analysis_options(const Arguments& arguments) {
  tensile::Options options{.young_modulus = arguments.positive("--young-modulus")};
  const std::vector<std::string> laws = hardening_law_names();
  if (const auto law = arguments.choice("--law", laws)) options.law = laws[*law];
  const std::size_t plateau = arguments.choice("--plateau", {"auto", "yes", "no"}).value_or(0);
  if (plateau > 0) options.plateau = plateau == 1;
  return options;
}

tensile::CardOptions card_options(const Arguments& arguments) {
  tensile::CardOptions cards;
  override_with(cards.name, arguments.text("--material"));
  override_with(cards.poisson_ratio, arguments.number("--poisson-ratio"));
  override_with(cards.last_plastic_strain, arguments.positive("--extend-to"));
  check_card_options(cards);
  return cards;
}

/// The analysis knows nothing of files, so its errors get their name here.
tensile::Result analyse_file(const TensileFile& file, const tensile::Options& options) {
  try {
    return tensile::analyse(file.record, options);
  } catch (const InputError& error) {
    fail("{}: {}", file.source, error.what());
  } catch (const NoEstimate& error) {
    fail<NoEstimate>("{}: {}", file.source, error.what());
  }
}

Outcome run_tensile_command(const Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const tensile::Options options = analysis_options(arguments);
  const tensile::CardOptions cards = card_options(arguments);
  const TensileFile file = read_tensile(Input(*arguments.text("DATA")), file_options(arguments));
  const tensile::Result result = analyse_file(file, options);
  Outcome outcome{report::describe(file, options, result, cards)};
  if (result.fit ? !result.fit->converged : arguments.has("--law")) {
    outcome.status = exit_no_estimate;
    outcome.failure = result.fit ? "the fit of the law did not converge; try another --law"
                                 : "no law can be fitted to this curve";
  }
  return outcome;
}

}  // namespace

Command tensile_command() {
  return {"tensile",
          "Read a testing machine's export, report its properties and fit a hardening law",
          with_table_flags({
              {.name = "DATA", .help = "the export, or - for standard input", .required = true},
              {"--area", "MM2", "the cross-section in mm² (default: from the title block)"},
              {"--gauge-length", "MM",
               "the length in mm over which the extension was measured (default: from the title block)"},
              {"--law", "NAME", "linear, voce, swift, ludwik or tabulated (default voce)"},
              {"--plateau", "WHEN", "give the law a yield plateau: auto, yes or no (default auto)"},
              {"--force", "COLUMN", "the column of force or stress (default: found by unit and name)"},
              {"--strain", "COLUMN", "the column of strain or extension (default: an extensometer's)"},
              {"--force-unit", "UNIT", "N, kN, lbf, MPa, ksi..., if the file has none"},
              {"--strain-unit", "UNIT", "%, mm/mm, um/m, mm, in..., if the file has none"},
              {"--young-modulus", "MPA",
               "a known modulus for the law and the cards, if the measured one is doubtful"},
              {"--poisson-ratio", "NU", "for the cards (default 0.3)"},
              {"--material", "NAME", "the name in the cards (default STEEL)"},
              {"--extend-to", "STRAIN", "the plastic strain up to which the cards go (default 1)"},
          }),
          {"weibullkit tensile studies/tensile/steel.csv --out steel",
           "weibullkit tensile export.dat --area 6.4 --gauge-length 50 --law swift"},
          run_tensile_command};
}

}  // namespace weibullkit::cli
