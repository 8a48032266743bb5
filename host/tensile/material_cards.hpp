// A hardening law as input for finite-element programs, in MPa.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "plasticity/hardening.hpp"
#include "weibullkit/tensile.hpp"

namespace weibullkit::tensile {

struct CardOptions {
  std::string name = "STEEL";  ///< a letter, then letters, digits or underscores
  double poisson_ratio = 0.3;
  /// Notches strain further than a tensile bar before it necks, so the law is carried on to here.
  double last_plastic_strain = 1;
};

CardOptions card_options(const TensileOptions& options);

/// An InputError that names the flag at fault.
void check_card_options(const CardOptions& options);

/// Starts the comment of a card that gives the greatest plastic strain measured: "** KEY = 0.1234".
inline constexpr std::string_view measured_strain_key = "measured_plastic_strain";

/// *MATERIAL, *ELASTIC and *PLASTIC, for CalculiX and Abaqus. `measured` is the greatest plastic strain at
/// which the law rests on measurements, if that is known.
std::string abaqus_card(const Hardening& hardening, std::optional<double> measured,
                        const CardOptions& options);
/// DEFI_FONCTION and DEFI_MATERIAU, for Code_Aster's VMIS_ISOT_TRAC.
std::string aster_card(const Hardening& hardening, std::optional<double> measured,
                       const CardOptions& options);

/// `name` within Code_Aster's 8 characters.
std::string aster_name(const std::string& name);

}  // namespace weibullkit::tensile
