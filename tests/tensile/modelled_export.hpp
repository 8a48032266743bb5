// A machine's log as the file that its software writes, in a random language and layout.
#pragma once

#include "modelled_machine.hpp"
#include "weibullkit/tensile.hpp"

namespace weibullkit::test {

struct Export {
  std::string text;
  TensileFileOptions options;  ///< the dimensions that the file lacks
};

Export write_export(const MachineLog& log, Dice& dice);

}  // namespace weibullkit::test
