// A random testing machine, which pulls a metal and logs what its sensors read.
#pragma once

#include "modelled_metal.hpp"

namespace weibullkit::test {

/// In s, N and mm.
struct Reading {
  double time = 0;
  double force = 0;
  double travel = 0;
  double extension = 0;  ///< NaN if the cell is left empty
};

struct MachineLog {
  double area = 0;
  double gauge_length = 0;
  double parallel_length = 0;
  bool has_extensometer = true;
  std::vector<Reading> readings;
  double reached = 0;     ///< the greatest stress, as a share of Rm; 1 if the test went on beyond Rm
  bool finished = false;  ///< it was not interrupted
  std::string story;      ///< what was drawn, for a failure's message
};

MachineLog pull(const Metal& metal, Dice& dice);

}  // namespace weibullkit::test
