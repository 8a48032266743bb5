#include "fuzz.hpp"
#include "solvers/calculix.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  // The length picks the options, so that every byte stays part of the file.
  CalculixOptions options{.region = bytes.size() % 7 == 1 ? "EALL" : "", .nodal = bytes.size() % 2 == 1};
  options.fields.element_mean = bytes.size() % 3 == 1;
  options.fields.strain_correction = bytes.size() % 5 == 1;
  options.fields.elastic = bytes.size() % 11 == 1;

  // A deck may stand before the results, up to a line of two equals signs.
  const std::size_t split = bytes.find("\n==\n");
  CalculixDeck deck;
  if (split != std::string::npos) {
    deck = read_calculix_deck(Input(bytes.substr(0, split), "deck"));
    options.deck = &deck;
  }
  const CalculixResults results =
      read_calculix(Input(split == std::string::npos ? bytes : bytes.substr(split), "fuzz"), options);
  require(results.unlike_deck <= results.elements);
  const NodalQuantity quantity = bytes.size() % 4 == 1 ? NodalQuantity::force : NodalQuantity::displacement;
  require(results.history(quantity, "TOP", 0).size() == results.nodal.times.size());
}
