// A table's first rows, looked over column by column, and the wording of questions about them.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "input/strengths/profile.hpp"
#include "input/strengths/strengths.hpp"
#include "support/fail.hpp"

namespace weibullkit::strengths {

using Columns = std::vector<std::size_t>;

/// A campaign takes loads of any kind, but no origins, intervals or wide tables, and has no such options.
enum class Purpose { fit, campaign };

class Survey {
 public:
  Survey(const TableReader& reader, const StrengthOptions& given, Purpose purpose,
         std::vector<std::string>& warnings);
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  const Profile& operator[](std::size_t column) const { return profiles_[column]; }
  std::size_t width() const { return profiles_.size(); }
  const std::string& name(std::size_t column) const { return table.columns()[column].name; }
  const std::string& label(std::size_t column) const { return profiles_[column].label; }
  std::string labels(const Columns& columns) const;

  // An option as the user would write it: "--failed none", "--group 'batch'", "--censored 'mode=stopped'".
  std::string option(std::string_view key, std::string_view value = "") const;
  std::string option(std::string_view key, std::size_t column) const;
  std::string option(std::string_view key, std::size_t column, std::string_view word) const;
  /// How to say that the specimens end at this line.
  std::string end_at(std::size_t line) const;

  template <class... Args>
  [[noreturn]] void ask(fmt::format_string<Args...> message, Args&&... args) const {
    fail("{}: {}{}", table.name(), fmt::format(message, std::forward<Args>(args)...), garbling());
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) const {
    warnings_.push_back(table.name() + ": " + fmt::format(message, std::forward<Args>(args)...));
  }

  const TableReader& table;
  const StrengthOptions& options;
  const bool for_fit;
  std::vector<TitleLine> rows;  ///< of specimens
  std::set<std::size_t> lines_of_statistics;

 private:
  void make_profiles();
  std::string garbling() const;
  std::string column_option(std::string_view key, std::size_t column, const std::string& ending) const;

  std::vector<Profile> profiles_;
  std::vector<std::string>& warnings_;
};

}  // namespace weibullkit::strengths
