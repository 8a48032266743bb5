// Random metals, as engineering curves with known properties.
#pragma once

#include <string>
#include <vector>

#include "dice.hpp"

namespace weibullkit::test {

struct Metal {
  std::string kind;
  double modulus = 0;
  std::vector<double> strain;  ///< finely spaced, from rest to fracture
  std::vector<double> stress;
  std::size_t yielded = 0;    ///< the first point beyond Rp0.2
  std::size_t strongest = 0;  ///< the point of Rm; the last one, if the metal breaks before it necks
  double proof_stress = 0;
};

Metal draw_metal(Dice& dice);

}  // namespace weibullkit::test
