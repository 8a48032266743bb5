#include "input/strengths/groups.hpp"

#include <algorithm>
#include <cmath>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::strengths {
namespace {

/// What spellings of one name share. Short codes (a, A), signs (-20 C, A+) and 1.1 beside 1.10 stay apart.
std::string key_of(std::string_view name) {
  const auto number = parse_likely_number(name);
  if (number && *number == std::floor(*number) && name.size() < 16) return fmt::format("{}", *number + 0.0);
  if (name.ends_with('.')) name.remove_suffix(1);
  const bool plain_words = name.find_first_of("+-<>*'%#/.,") == std::string_view::npos &&
                           name.find("\u2212") == std::string_view::npos &&
                           name.find("\u2013") == std::string_view::npos;
  if (number || !plain_words || fold(name).size() < 3) return std::string(name);
  return join(words_of(name), " ");
}

}  // namespace

bool is_summary_label(std::string_view cell) {
  if (cell.size() < 2 || cell.size() > 40 || is_digit(cell.back())) return false;
  const std::vector<std::string> words = words_of(cell);
  return !words.empty() && words.size() <= 3 &&
         (is_among(words.front(),
                   "mean average avg median total totals subtotal sum stdev stddev variance mittelwert summe "
                   "gesamt "
                   "standardabweichung moyenne somme promedio") ||
          is_among(fold(cell),
                   "sd std stddev standarddeviation ecarttype min max minimum maximum count cov cv "
                   "weibullmodulus"));
}

std::uint32_t GroupColumn::read(std::string_view name) {
  const auto known = by_spelling_.find(name);
  const std::uint32_t group = known != by_spelling_.end() ? known->second : add_spelling(name);
  ++groups_[group].rows;
  return group;
}

std::uint32_t GroupColumn::add_spelling(std::string_view name) {
  if (name.empty() || name == "-") {
    table_.fail(fmt::format("the group under {} is missing; write it in every row",
                            excerpt(table_.columns()[column_].label)));
  }
  if (by_spelling_.size() == max_groups)
    table_.fail(fmt::format("more groups than the limit of {}", max_groups));
  const auto [entry, is_new] = by_key_.emplace(key_of(name), static_cast<std::uint32_t>(groups_.size()));
  if (is_new) {
    groups_.push_back({std::string(name), table_.line()});
  } else if (merged_.empty()) {
    merged_ = fmt::format("{}:{}: {} was taken as the group {}", table_.name(), table_.line(), excerpt(name),
                          excerpt(groups_[entry->second].name));
  }
  return by_spelling_[std::string(name)] = entry->second;
}

std::vector<std::string> GroupColumn::finish(std::vector<std::string>& warnings) const {
  if (!merged_.empty()) warnings.push_back(merged_);
  std::vector<std::string> names;
  for (const Group& group : groups_) {
    if (group.rows == 1 && is_summary_label(group.name)) {
      fail("{}:{}: this row is labelled {}, so it is a statistic and not a specimen; remove it",
           table_.name(), group.first_line, excerpt(group.name));
    }
    names.push_back(group.name);
  }
  return names;
}

}  // namespace weibullkit::strengths
