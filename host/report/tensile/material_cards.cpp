#include "report/tensile/material_cards.hpp"

#include <fmt/core.h>

namespace weibullkit::report {
namespace {

std::string preamble(const tensile::FlowFit& fit, const CardOptions& options, std::string_view comment) {
  const bool tabulated = !fit.hardening.law().table_strains.empty();
  std::string text = fmt::format(
      "{0} The {1} law, fitted by weibullkit between plastic strains of {2:.4f} and {3:.4f}. Stresses in "
      "MPa.\n",
      comment, fit.hardening.law().name, fit.first_strain, fit.last_strain);
  if (options.last_plastic_strain > fit.last_strain) {
    text += fmt::format("{} Beyond {:.4f} nothing was measured: the stress is {}.\n", comment,
                        fit.last_strain, tabulated ? "held constant" : "extrapolated");
  }
  return text + fmt::format("{} Poisson's ratio is assumed.\n", comment);
}

}  // namespace

std::string abaqus_card(const tensile::FlowFit& fit, const CardOptions& options) {
  std::string card = preamble(fit, options, "**");
  card += fmt::format("*MATERIAL, NAME={}\n*ELASTIC\n{:#.8g}, {:#.6g}\n*PLASTIC\n", options.name,
                      fit.hardening.young_modulus(), options.poisson_ratio);
  for (const tensile::FlowPoint& point : tensile::tabulate(fit.hardening, options.last_plastic_strain)) {
    card += fmt::format("{:#.8g}, {:.8f}\n", point.stress, point.plastic_strain);
  }
  return card;
}

std::string aster_card(const tensile::FlowFit& fit, const CardOptions& options) {
  const double modulus = fit.hardening.young_modulus();
  std::string card = preamble(fit, options, "#");
  card += fmt::format(
      "# Total strain and stress, from the elastic limit on.\n{}_T = DEFI_FONCTION(\n"
      "    NOM_PARA='EPSI',\n    PROL_DROITE='LINEAIRE',\n    VALE=(\n",
      options.name);
  for (const tensile::FlowPoint& point : tensile::tabulate(fit.hardening, options.last_plastic_strain)) {
    card += fmt::format("        {:.10e}, {:.10e},\n", point.plastic_strain + point.stress / modulus,
                        point.stress);
  }
  return card + fmt::format(
                    "    ),\n)\n{0} = DEFI_MATERIAU(\n    ELAS=_F(E={1:.10e}, NU={2:#.6g}),\n    "
                    "TRACTION=_F(SIGM={0}_T),\n)\n",
                    options.name, modulus, options.poisson_ratio);
}

}  // namespace weibullkit::report
