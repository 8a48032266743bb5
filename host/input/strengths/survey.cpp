#include "input/strengths/survey.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "input/strengths/statistics.hpp"
#include "support/names.hpp"

namespace weibullkit::strengths {

Survey::Survey(const TableReader& reader, const StrengthOptions& given, Purpose purpose,
               std::vector<std::string>& warnings)
    : table(reader),
      options(given),
      for_fit(purpose == Purpose::fit),
      rows(reader.preview_rows()),
      warnings_(warnings) {
  if (options.last_line > 0)
    std::erase_if(rows, [&](const TitleLine& row) { return row.line > options.last_line; });
  if (rows.empty())
    ask("no row of numbers was found{}", options.last_line > 0 ? " up to the line given as the last" : "");
  make_profiles();
  lines_of_statistics = find_statistics(*this);
  if (std::erase_if(rows, [&](const TitleLine& row) { return lines_of_statistics.contains(row.line); }) > 0)
    make_profiles();
}

void Survey::make_profiles() {
  profiles_.clear();
  for (const Column& column : table.columns())
    profiles_.push_back(profile_of(column, rows, profiles_.size()));
}

std::string Survey::labels(const Columns& columns) const {
  constexpr std::size_t listed = 8;
  std::vector<std::string> all;
  for (std::size_t k = 0; k < std::min(columns.size(), listed); ++k) all.push_back(label(columns[k]));
  return join(all) + (columns.size() > listed ? ", ..." : "");
}

std::string Survey::option(std::string_view key, std::string_view value) const {
  if (!value.empty()) return option_text(options.table, key, value);
  return options.table.from_flags ? fmt::format("--{}", key) : fmt::format("{} = True", key);
}

std::string Survey::option(std::string_view key, std::size_t column) const {
  return column_option(key, column, "");
}

std::string Survey::option(std::string_view key, std::size_t column, std::string_view word) const {
  return column_option(key, column, "=" + std::string(word));
}

/// By position, unless the name can be typed as it is shown and finds this column alone.
std::string Survey::column_option(std::string_view key, std::size_t column, const std::string& ending) const {
  const std::string& full = table.columns()[column].label;
  const bool typable = !name(column).empty() && label(column) == "'" + full + "'" &&
                       full.find_first_of("'\"\\") == std::string::npos && !full.starts_with('-') &&
                       garbling().empty() && std::ranges::count(table.columns(), full, &Column::label) == 1;
  std::string value = (typable ? full : std::to_string(column + 1)) + ending;
  const char quote = value.find('\'') == std::string::npos ? '\'' : '"';
  if (options.table.from_flags && (typable || !ending.empty())) value = quote + value + quote;
  return option(key, value);
}

std::string Survey::end_at(std::size_t line) const {
  if (!for_fit) return "remove what follows line " + std::to_string(line);
  return fmt::format("give {}{}", options.table.from_flags ? "--last-line " : "last_line = ", line);
}

std::string Survey::garbling() const {
  const auto is_beyond_ascii = [](const Column& column) {
    return std::ranges::any_of(column.name, [](unsigned char c) { return c >= 0x80; });
  };
  return std::ranges::any_of(table.columns(), is_beyond_ascii) ? table.encoding_advice() : "";
}

}  // namespace weibullkit::strengths
