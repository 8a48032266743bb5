#include "support/agreement.hpp"

#include <algorithm>
#include <iterator>

#include "support/fail.hpp"
#include "support/input_files.hpp"

namespace weibullkit {
namespace {

using SharedSettings = std::vector<SharedSetting>;

std::vector<SharedSettings> gather_settings(const Team& team, const SharedSettings& mine) {
  std::string bytes;
  for (const auto& [name, value] : mine) bytes.append(name).append(1, '\0').append(value).append(1, '\0');
  std::vector<SharedSettings> all;
  for (const std::string& theirs : team.all_gather(bytes)) {
    std::string_view rest = theirs;
    const auto take = [&] {
      const std::string_view text = rest.substr(0, rest.find('\0'));
      rest.remove_prefix(std::min(rest.size(), text.size() + 1));
      return std::string(text);
    };
    SharedSettings& settings = all.emplace_back();
    while (!rest.empty()) settings.push_back({take(), take()});
  }
  return all;
}

std::string value_named(const SharedSettings& settings, const std::string& name) {
  const auto found = std::ranges::find(settings, name, &SharedSetting::name);
  return found == settings.end() || found->value.empty() ? "not given" : "'" + found->value + "'";
}

/// The files of `these` whose contents none of `those` has.
SharedSettings unmatched_files(const SharedSettings& these, const SharedSettings& those) {
  SharedSettings unmatched;
  std::ranges::set_difference(these, those, std::back_inserter(unmatched), {}, &SharedSetting::value,
                              &SharedSetting::value);
  return unmatched;
}

}  // namespace

void require_same_settings(const Team& team, const SharedSettings& settings) {
  const std::vector<SharedSettings> all = gather_settings(team, settings);
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    for (const std::size_t holder : {std::size_t{0}, rank}) {
      for (const SharedSetting& setting : all[holder]) {
        const std::string first = value_named(all[0], setting.name);
        const std::string other = value_named(all[rank], setting.name);
        if (first == other) continue;
        fail("the MPI ranks differ: {} is {} on rank 0 and {} on rank {}. Give every rank the same settings",
             setting.name, first, other, rank);
      }
    }
  }
}

void require_same_inputs(const Team& team) {
  if (team.size() == 1) return;
  SharedSettings files;
  for (const InputFile& file : take_input_files()) files.push_back({file.name, file.digest});
  const std::vector<SharedSettings> all = gather_settings(team, files);
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    SharedSettings unmatched = unmatched_files(all[rank], all[0]);
    if (unmatched.empty()) unmatched = unmatched_files(all[0], all[rank]);
    if (unmatched.empty()) continue;
    fail("the MPI ranks differ: {} is not the same on rank 0 and on rank {}. Give every rank the same files",
         unmatched.front().name, rank);
  }
}

}  // namespace weibullkit
