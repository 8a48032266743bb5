// What the fuzz targets share. A refusal with a message is a pass; any other exception is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <string>
#include <string_view>

#include "weibullkit/common.hpp"

namespace weibullkit::fuzz {

/// Each target defines it.
void exercise(const std::string& bytes);

/// What the reader promises of anything that it accepts.
inline void require(bool promise) {
  if (!promise) std::abort();
}

/// Reads `bytes` as strengths and as a table of numbers.
void read_as_table(const std::string& bytes, const std::string& encoding = "");

/// Mutating a zip archive would only break its checksums, so the input is its parts, separated by form feeds.
std::string pack(std::string_view parts, std::initializer_list<const char*> part_names);

}  // namespace weibullkit::fuzz
