// The container in which nvcc embeds a source file's PTX and its machine code for each architecture.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace weibullkit::emulator {

/// The registers of a thread, by the kernel's name.
using KernelRegisters = std::map<std::string, unsigned, std::less<>>;

struct FatBinary {
  std::string_view ptx;
  unsigned ptx_architecture = 0;    // Such as 75.
  std::string_view driver_options;  // With which a driver would compile the PTX.
  std::map<unsigned, KernelRegisters> machine_code;

  /// The machine code that a GPU would run: that of its generation, if it is no newer than the GPU.
  const KernelRegisters* code_for(unsigned architecture) const;
};

/// NVIDIA does not publish the layout, so anything unexpected is an UnknownPtx.
FatBinary read_fat_binary(const void* start);

}  // namespace weibullkit::emulator
