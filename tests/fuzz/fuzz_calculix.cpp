#include "fuzz.hpp"
#include "solvers/calculix.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  // The length picks the options, so that every byte stays part of the file.
  FieldOptions options;
  options.element_mean = bytes.size() % 3 == 1;
  options.strain_correction = bytes.size() % 5 == 1;
  read_calculix(Input(bytes, "fuzz"), options, bytes.size() % 7 == 1 ? "EALL" : "");
}
