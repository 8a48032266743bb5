// Which GPU is emulated, and how it misbehaves. docs/gpu.md lists the environment variables that say so.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace weibullkit::emulator {

struct Card {
  const char* key;
  const char* name;
  unsigned architecture;  // Such as 86.
  int multiprocessors;
  int megahertz;
  int single_to_double;  // The ratio of their speeds.
  std::uint64_t megabytes;
  int cache_kilobytes;
  std::size_t shared_kilobytes;    // Of a multiprocessor.
  std::size_t reserved_kilobytes;  // Of that, for each block.
  unsigned most_warps;             // Resident on a multiprocessor.
};

struct Settings {
  Card card;
  int gpus = 1;
  std::optional<std::uint64_t> failing_launch;  // Counting from 0. Every later call fails too.
  std::string counts_file;
};

/// An InputError if a variable is wrong.
Settings settings_from_environment();

}  // namespace weibullkit::emulator
