#include "input/strengths/roles.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "formats/units.hpp"
#include "input/strengths/profile.hpp"
#include "input/strengths/status.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::strengths {
namespace {

class Assigner {
 public:
  Assigner(const TableReader& table, const StrengthOptions& options, std::vector<std::string>& warnings)
      : table_(table), options_(options), warnings_(warnings), taken_(table.columns().size()) {
    profiles_.reserve(taken_.size());
    for (std::size_t j = 0; j < taken_.size(); ++j) profiles_.push_back(profile_of(table, j));
  }

  Roles assign() {
    if (is_named(options_.failed) && is_named(options_.censored))
      fail("give --failed or --censored, not both");
    const auto value = take_named(options_.column);
    roles_.group = take_named(options_.group);
    roles_.count = take_named(options_.count);
    roles_.yes_is_survivor = is_named(options_.censored);
    roles_.status = take_named(roles_.yes_is_survivor ? options_.censored : options_.failed);
    const bool seek_status = options_.failed.empty() && options_.censored.empty();
    if (roles_.status) check_given_sense();
    if (seek_status) find_status();
    if (options_.count.empty()) find_count();
    roles_.value = value ? *value : find_value();
    taken_[roles_.value] = true;
    check_value_column();
    if (seek_status && !roles_.status) refuse_unread_flags();
    if (options_.count.empty() && !roles_.count) refuse_unread_counts();
    if (options_.group.empty()) warn_of_unread_groups();
    refuse_mixed_units();
    return roles_;
  }

 private:
  using Columns = std::vector<std::size_t>;

  bool is_named(const std::string& option) const {
    return !option.empty() && (option != "none" || table_.find(option));
  }

  std::optional<std::size_t> take_named(const std::string& option) {
    return is_named(option) ? std::optional(take(table_.require(option))) : std::nullopt;
  }

  std::size_t take(std::size_t column) {
    if (taken_[column]) refuse("{} is given two roles; each option needs a column of its own", label(column));
    taken_[column] = true;
    return column;
  }

  template <class Test>
  Columns free_columns(Test test) const {
    Columns found;
    for (std::size_t j = 0; j < profiles_.size(); ++j) {
      if (!taken_[j] && test(profiles_[j])) found.push_back(j);
    }
    return found;
  }

  const std::string& label(std::size_t column) const { return profiles_[column].label; }

  std::string labels(const Columns& columns) const {
    constexpr std::size_t listed = 12;
    std::vector<std::string> all;
    for (std::size_t k = 0; k < std::min(columns.size(), listed); ++k) all.push_back(label(columns[k]));
    return join(all) + (columns.size() > listed ? ", ..." : "");
  }

  /// How to name a column in an option.
  std::string argument(std::size_t column) const {
    return table_.columns()[column].name.empty() ? std::to_string(column + 1) : label(column);
  }

  template <class... Args>
  [[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) const {
    fail("{}: {}", table_.name(), fmt::format(message, std::forward<Args>(args)...));
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) {
    warnings_.push_back(table_.name() + ": " + fmt::format(message, std::forward<Args>(args)...));
  }

  [[noreturn]] void ask_for_sense(std::size_t column, std::string_view cause) const {
    refuse(
        "{0} {1}; give --failed {2} if 1 or yes marks a failure, --censored {2} if it marks a survivor, or "
        "--failed none if every specimen failed",
        label(column), cause, argument(column));
  }

  /// Whether the column's cells depend on its heading for their sense, as 1 and 0 do and F and S do not.
  bool needs_sense(std::size_t column) const {
    return std::ranges::any_of(table_.preview(column), [](const std::string& cell) {
      const Mark mark = mark_of(cell);
      return mark == Mark::yes || mark == Mark::no || mark == Mark::letter_t || mark == Mark::letter_n;
    });
  }

  void check_given_sense() const {
    const std::size_t column = *roles_.status;
    if (profiles_[column].sense != (roles_.yes_is_survivor ? Sense::failed : Sense::survived) ||
        !needs_sense(column))
      return;
    refuse("by its name, 1 or yes under {} marks a {}; give {} {} instead, or rename the column",
           label(column), roles_.yes_is_survivor ? "failure" : "survivor",
           roles_.yes_is_survivor ? "--failed" : "--censored", argument(column));
  }

  void find_status() {
    Columns found =
        free_columns([](const Profile& p) { return p.says_outcome && p.sense != Sense::unknown; });
    for (const std::size_t j : free_columns([](const Profile& p) { return p.sense != Sense::unknown; })) {
      // A column named "failed" with a slip in it is still the status, and the slip is reported.
      const bool plain_name = is_among(fold(table_.columns()[j].name), "failed censored");
      if (!profiles_[j].says_outcome &&
          (profiles_[j].flags || (plain_name && profiles_[j].median <= 1 && profiles_[j].filled > 0)))
        found.push_back(j);
    }
    if (found.empty()) return;
    if (found.size() > 1) {
      refuse("each of {} may tell failures from survivors; choose one with --failed or --censored",
             labels(found));
    }
    const std::size_t column = found.front();
    const Sense sense = profiles_[column].sense;
    if (sense == Sense::contested && needs_sense(column))
      ask_for_sense(column, "is coded both ways by different programs");
    if (sense == Sense::status && needs_sense(column)) {
      warn("1 or yes under {} was read as a failure; if it marks a survivor, give --censored {}",
           label(column), argument(column));
    }
    roles_.status = take(column);
    roles_.yes_is_survivor = sense == Sense::survived;
  }

  void find_count() {
    const Columns found =
        free_columns([](const Profile& p) { return p.hint == Hint::count && p.filled > 0; });
    if (found.empty() || taken_.size() == 1) return;
    const std::size_t column = found.front();
    const Profile& profile = profiles_[column];
    // A test frequency or a running number may go by the same name.
    const bool constant = profile.distinct == 1 && profile.median != 1 &&
                          fold(table_.columns()[column].name).starts_with("freq");
    if (found.size() > 1 || profile.running || constant) ask_for_count(column);
    roles_.count = take(column);
  }

  [[noreturn]] void ask_for_count(std::size_t column) const {
    refuse("{} may count the specimens that share a value; give --count {} if it does, or --count none",
           label(column), argument(column));
  }

  std::size_t find_value() {
    if (taken_.size() == 1 && !taken_[0] && profiles_[0].hint != Hint::identifier) return 0;
    const auto could_be = [](const Profile& p) { return p.measured && !p.flags; };
    const Columns unnamed = free_columns([&](const Profile& p) {
      return could_be(p) && !p.running && !(p.sense != Sense::unknown && p.whole && p.median <= 2) &&
             (p.hint == Hint::none || (p.hint == Hint::maybe_count && p.median > 50));
    });
    Columns found = free_columns([&](const Profile& p) { return p.measured && p.hint == Hint::value; });
    // A column that is named as the values must not give way to another because its cells are faulty.
    if (found.empty())
      found = free_columns([](const Profile& p) { return p.hint == Hint::value && !p.flags; });
    const bool certain = !found.empty();
    if (found.empty())
      found = free_columns([&](const Profile& p) { return could_be(p) && p.hint == Hint::likely_value; });
    if (found.empty()) found = unnamed;
    if (found.size() > 1) {
      refuse("each of {} may hold the values; choose one with --column{}", labels(found),
             table_.has_header() ? "" : " and its position, or give --column all if the file is one list");
    }
    if (found.empty()) {
      const Columns numeric = free_columns([](const Profile& p) { return p.measured; });
      if (numeric.empty())
        refuse("no column holds numbers that could be strengths or lives; name it with --column");
      refuse(
          "the numbers under {} look like specimen numbers, flags or test conditions; if they are the "
          "values, name the column with --column",
          labels(numeric));
    }
    if (!certain && !unnamed.empty() && unnamed != found) {
      warn("the values were read from {}, not from {}; --column chooses another", label(found.front()),
           labels(unnamed));
    }
    return found.front();
  }

  /// A first value with a slip in it must not pass for the header.
  void check_value_column() {
    const std::size_t column = roles_.value;
    if (profiles_[column].running)
      warn("the values under {} run 1, 2, 3... as specimen numbers do", label(column));
    if (!table_.has_header() || !options_.table.header.empty()) return;
    if (profiles_[column].hint == Hint::none && header_is_a_faulty_value(table_, column, profiles_[column])) {
      fail("{0}:{1}: {2} is not a number; correct it, or give --header {1} if this line names the columns",
           table_.name(), table_.header_line(), label(column));
    }
  }

  void refuse_unread_flags() const {
    const auto varies = [](const Profile& p) { return p.distinct > 1 || (p.filled > 0 && !p.measured); };
    const std::size_t rows = profiles_[roles_.value].filled;
    for (const std::size_t j : free_columns(
             [&](const Profile& p) { return p.hint != Hint::group && p.hint != Hint::identifier; })) {
      const Profile& p = profiles_[j];
      const bool like_flags =
          p.flags && (p.says_outcome || (needs_sense(j) && (p.distinct > 1 || p.filled < rows)));
      const bool named_so = p.sense != Sense::unknown && p.hint == Hint::none && varies(p) &&
                            p.distinct <= 3 && p.distinct < p.filled &&
                            (p.distinct > 1 || p.sense == Sense::survived);
      if (p.sense == Sense::survived && p.measured && !p.flags) {
        refuse(
            "{} seems to hold survivors; put them in the column of values and mark them in another, or give "
            "--failed none to leave them out",
            label(j));
      }
      if (like_flags || named_so) ask_for_sense(j, "may tell failures from survivors");
    }
  }

  void refuse_unread_counts() const {
    const Columns found = free_columns([](const Profile& p) {
      return p.hint == Hint::maybe_count && p.whole && !p.running && p.distinct < p.filled &&
             !(p.distinct == 1 && p.median == 1);
    });
    if (!found.empty()) ask_for_count(found.front());
  }

  void warn_of_unread_groups() {
    const Columns found = free_columns([](const Profile& p) {
      const bool few_kinds = p.distinct > 1 && 2 * p.distinct <= p.filled;
      const bool unnamed =
          p.hint == Hint::none && (!p.measured || p.whole) && !p.flags && 3 * p.distinct <= p.filled;
      return few_kinds && (p.hint == Hint::group || p.hint == Hint::identifier || unnamed);
    });
    Columns groups;
    for (const std::size_t j : found) {
      if (std::ranges::none_of(table_.preview(j), mentions_survival)) groups.push_back(j);
    }
    if (groups.empty()) return;
    warn(
        "all rows were pooled, although they differ under {}; give --group {} to keep them apart, or --group "
        "none",
        labels(groups), argument(groups.front()));
  }

  void refuse_mixed_units() const {
    const Columns found =
        free_columns([](const Profile& p) { return p.hint == Hint::unit && !p.measured && p.distinct > 1; });
    for (const std::size_t j : found) {
      const auto cells = table_.preview(j);
      const auto differs = [&](const std::string& cell) {
        return find_unit(cell) && fold(cell) != fold(cells.front());
      };
      if (std::ranges::any_of(cells, differs))
        refuse("{} holds several units; convert the values to one", label(j));
    }
  }

  const TableReader& table_;
  const StrengthOptions& options_;
  std::vector<std::string>& warnings_;
  std::vector<bool> taken_;
  std::vector<Profile> profiles_;
  Roles roles_;
};

}  // namespace

Roles assign_roles(const TableReader& table, const StrengthOptions& options,
                   std::vector<std::string>& warnings) {
  return Assigner(table, options, warnings).assign();
}

}  // namespace weibullkit::strengths
