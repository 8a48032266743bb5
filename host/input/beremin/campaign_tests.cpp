#include "input/beremin/campaign_tests.hpp"

#include <algorithm>

#include "beremin/campaign.hpp"
#include "beremin/weibull_stress.hpp"
#include "formats/text.hpp"
#include "input/strengths/strengths.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

void add_warnings(Campaign& campaign, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (std::ranges::count(campaign.warnings, warning) == 0) campaign.warnings.push_back(warning);
  }
}

Strengths read_list(const Toml& list) {
  if (list.is_text()) return read_fracture_loads(list.path(), {.table = {.from_flags = false}});
  list.allow_only(with_table_keys({"file", "column", "failed", "censored", "count", "group", "select"}));
  if (list.has("select") && !list.has("group")) list.fail("select needs group, the column to look in");
  return read_fracture_loads(list.at("file").path(), {.column = list.text_or("column", ""),
                                                      .group = list.text_or("group", ""),
                                                      .failed = list.text_or("failed", ""),
                                                      .censored = list.text_or("censored", ""),
                                                      .count = list.text_or("count", ""),
                                                      .table = table_options_from(list)});
}

/// The group of a shared table that belongs to this specimen.
std::uint32_t selected_group(const Toml& list, const Strengths& read, const std::string& specimen) {
  const std::vector<std::string>& names = read.sample.group_names;
  const std::string wanted = list.text_or("select", specimen);
  const auto found = std::ranges::find(names, wanted);
  if (found == names.end()) {
    list.fail(fmt::format("no row of {} has {} under '{}'. Give select = one of {}", read.source,
                          excerpt(wanted), read.group, join(names)));
  }
  return static_cast<std::uint32_t>(found - names.begin());
}

void read_from_table(const Toml& list, bool all_survive, Specimen& specimen, Campaign& campaign) {
  const Strengths read = read_list(list);
  const Sample& sample = read.sample;
  if (all_survive && !(read.failed.empty() && read.censored.empty())) {
    list.fail(fmt::format("{} says which tests broke, so give it as fractures alone", read.source));
  }
  const bool grouped = list.is_table() && list.has("group");
  const std::uint32_t group = grouped ? selected_group(list, read, specimen.name) : 0;
  for (std::size_t row = 0; row < sample.values.size(); ++row) {
    if (!sample.groups.empty() && sample.groups[row] != group) continue;
    const bool survived = all_survive || (!sample.failed.empty() && sample.failed[row] == 0);
    std::vector<double>& loads = survived ? specimen.survivors : specimen.fractures;
    const std::uint64_t count = sample.counts.empty() ? 1 : sample.counts[row];
    if (count > max_campaign_tests || loads.size() + count > max_campaign_tests) {
      list.fail(fmt::format("{} has more than {} tests", read.source, max_campaign_tests));
    }
    loads.insert(loads.end(), count, sample.values[row]);
  }
  if (std::ranges::count(campaign.notes, read.summary) == 0) campaign.notes.push_back(read.summary);
  add_warnings(campaign, read.warnings);
}

/// A measured quantity, such as the diameter's reduction, against the load of the fields.
class LoadConversion {
 public:
  LoadConversion(const Toml& entry, Campaign& campaign) : entry_(entry) {
    entry.allow_only(with_table_keys({"file", "load", "value", "crossing"}));
    if (const Toml* crossing = entry.find("crossing")) crossing_ = crossing->choice({"first", "last"});
    if (entry.has("file")) {
      read_file(campaign);
    } else {
      loads_ = entry.at("load").numbers();
      values_ = entry.at("value").numbers();
    }
    if (loads_.size() != values_.size() || loads_.size() < 2) {
      entry.fail(fmt::format("measured needs two or more pairs of load and value; got {} loads and {} values",
                             loads_.size(), values_.size()));
    }
    if (!std::ranges::is_sorted(loads_) && !std::ranges::is_sorted(loads_, std::greater())) {
      entry.fail("the loads of measured are out of order. Sort its rows by load");
    }
  }

  double load_at(double value) const {
    const std::vector<LoadPosition> found = positions_of(values_, value);
    if (found.empty()) {
      const auto [low, high] = std::ranges::minmax(values_);
      entry_.fail(fmt::format("the test at {} is outside the range of measured, {} to {}. Extend that table",
                              value, low, high));
    }
    const double first = value_at(loads_, found.front());
    const double last = value_at(loads_, found.back());
    if (first != last && !crossing_) {
      entry_.fail(fmt::format(
          "the measured value {} is reached at the loads {:g} and {:g}. Choose with crossing = \"first\" or "
          "\"last\", or use a quantity that keeps rising",
          value, first, last));
    }
    return crossing_ == 1U ? last : first;
  }

 private:
  void read_file(Campaign& campaign) {
    TableReader table(entry_.at("file").path(), table_options_from(entry_));
    const std::size_t load = table.require(entry_.text_or("load", "load"));
    const bool is_obvious = table.columns().size() == 2 && !entry_.has("value");
    const std::size_t value = is_obvious ? 1 - load : table.require(entry_.at("value").text());
    NumberColumns read = read_numbers(table, {load, value});
    loads_ = std::move(read.values[0]);
    values_ = std::move(read.values[1]);
    add_warnings(campaign, table.warnings());
    campaign.notes.push_back(fmt::format("Turned '{}' into loads with {} rows of {}.",
                                         table.columns()[value].label, loads_.size(), table.name()));
  }

  const Toml& entry_;
  std::vector<double> loads_;
  std::vector<double> values_;
  std::optional<std::size_t> crossing_;
};

}  // namespace

void read_tests(const Toml& entry, Specimen& specimen, Campaign& campaign) {
  for (const bool survivors : {false, true}) {
    const Toml* list = entry.find(survivors ? "survivors" : "fractures");
    if (list == nullptr) continue;
    if (list->is_text() || list->is_table()) {
      read_from_table(*list, survivors, specimen, campaign);
    } else {
      std::ranges::copy(list->numbers(),
                        std::back_inserter(survivors ? specimen.survivors : specimen.fractures));
    }
  }
  if (const Toml* measured = entry.find("measured")) {
    const LoadConversion curve(*measured, campaign);
    for (double& value : specimen.fractures) value = curve.load_at(value);
    for (double& value : specimen.survivors) value = curve.load_at(value);
  }
}

}  // namespace weibullkit
