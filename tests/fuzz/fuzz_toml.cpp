#include "formats/toml.hpp"
#include "fuzz.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) {
  const Toml file = Toml::parse(bytes, "fuzz");
  for (const Toml& entry : file.entries()) require(file.find(entry.key()) == &entry);
  file.allow_only({"law", "specimen"});
}
