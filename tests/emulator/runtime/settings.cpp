#include "runtime/settings.hpp"

#include <array>
#include <charconv>
#include <cstdlib>
#include <vector>

#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::emulator {
namespace {

// From NVIDIA's data sheets. The last is older than any code in the build.
constexpr std::array<Card, 6> cards = {{{"a100", "A100", 80, 108, 1410, 2, 40960, 40960, 164, 1, 64},
                                        {"h100", "H100", 90, 132, 1980, 2, 81920, 51200, 228, 1, 64},
                                        {"t4", "T4", 75, 40, 1590, 32, 16384, 4096, 64, 0, 32},
                                        {"rtx3060", "RTX 3060", 86, 28, 1777, 64, 12288, 3072, 100, 1, 48},
                                        {"rtx5090", "RTX 5090", 120, 170, 2407, 64, 32768, 98304, 100, 1, 48},
                                        {"gtx1080", "GTX 1080", 61, 20, 1733, 32, 8192, 2048, 96, 0, 64}}};

std::string variable_text(const char* name, const char* otherwise = "") {
  const char* value = std::getenv(name);
  return value != nullptr ? value : otherwise;
}

std::optional<int> variable_count(const char* name, int least) {
  const std::string text = variable_text(name);
  if (text.empty()) return std::nullopt;
  int count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || *end != '\0' || count < least) {
    fail("{} must be a whole number, {} or more; got '{}'", name, least, text);
  }
  return count;
}

}  // namespace

Settings settings_from_environment() {
  std::vector<std::string> keys;
  keys.reserve(cards.size());
  for (const Card& card : cards) keys.emplace_back(card.key);
  Settings settings{.card = cards[choose("EMULATED_CARD", variable_text("EMULATED_CARD", "a100"), keys)],
                    .gpus = variable_count("EMULATED_GPUS", 0).value_or(1),
                    .failing_launch = variable_count("EMULATED_FAULT_AT", 0),
                    .counts_file = variable_text("EMULATED_COUNTS")};
  Card& card = settings.card;
  if (const auto megabytes = variable_count("EMULATED_MEGABYTES", 0)) card.megabytes = *megabytes;
  if (const auto fewer = variable_count("EMULATED_MULTIPROCESSORS", 1)) {
    card.cache_kilobytes = card.cache_kilobytes * *fewer / card.multiprocessors;
    card.multiprocessors = *fewer;
  }
  return settings;
}

}  // namespace weibullkit::emulator
