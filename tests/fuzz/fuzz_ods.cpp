#include "fuzz.hpp"

void weibullkit::fuzz::exercise(const std::string& bytes) { read_as_table(pack(bytes, {"content.xml"})); }
