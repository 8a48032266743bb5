// Exports of testing machines. Some of those that are read are analysed too.
#include <cmath>

#include "fuzz.hpp"
#include "input/tensile/tensile.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  // The length picks the options, so that every byte stays part of the file.
  TensileFileOptions options;
  if (bytes.size() % 5 == 1) options = {.area = 20, .gauge_length = 25};
  if (bytes.size() % 7 == 1) options = {.force = "2", .strain = "1", .force_unit = "MPa", .strain_unit = "%"};
  if (bytes.size() % 11 == 1) options.values = "true";

  TensileTests tests;
  read_tensile(Input(bytes, "fuzz"), options, tests);
  require(!tests.records.empty() && tests.sources.size() == tests.records.size());
  for (const TensileRecord& record : tests.records) {
    require(record.strain.size() == record.stress.size());
    require(record.travel.empty() || record.travel.size() == record.stress.size());
    require(record.time.empty() || record.time.size() == record.stress.size());
  }
  if (bytes.size() % 4 != 0) return;  // Fitting the laws takes far longer than reading.

  const tensile::Series series = analyse(tests, {.law = "voce"});
  for (const tensile::Property property : tensile::all_properties)
    require(std::isfinite((series.mean.*property).value_or(0)));
}
