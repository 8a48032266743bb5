// How far a study has come: all that a checkpoint holds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/job.hpp"

namespace weibullkit {

struct StudyState {
  struct Setting {
    std::string name;
    std::string value;

    bool operator==(const Setting&) const = default;
  };
  struct Size {
    std::uint64_t done = 0;  // Replicates 0 to done - 1 are in the tally.
    std::string tally;       // From pack_tally.
    std::uint64_t goal = 0;  // Where the job is next judged, once it has been extended.
  };

  std::vector<Setting> settings;  // All that the results depend on.
  std::vector<Size> sizes;        // Those begun, in order.
};

/// Appends a number in groups of seven bits, lowest first, with the top bit set on all but the last.
void append_number(std::string& bytes, std::uint64_t number);
/// Takes such a number off the front. An InputError if there is none.
std::uint64_t take_number(std::string_view& bytes);

/// For each word that is not zero, the zeros before it and its value, with the sign in the lowest bit.
std::string pack_tally(const engine::Tally& tally);
engine::Tally unpack_tally(std::string_view bytes, std::size_t words);

}  // namespace weibullkit
