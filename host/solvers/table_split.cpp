#include "solvers/table_split.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

constexpr std::string_view cell_marks = " \t,;|\"";

bool holds_a_number(std::string_view line) {
  for (std::size_t end = line.size(); end > 0;) {
    const std::size_t start = line.find_last_of(cell_marks, end - 1) + 1;
    if (start < end && is_number(line.substr(start, end - start))) return true;
    end = start == 0 ? 0 : start - 1;
  }
  return false;
}

std::size_t count_cells(std::string_view line) {
  std::size_t cells = 0;
  for (std::size_t at = line.find_first_not_of(cell_marks); at != std::string_view::npos; ++cells) {
    at = line.find_first_not_of(cell_marks, line.find_first_of(cell_marks, at));
  }
  return cells;
}

/// Counts the different headers, and fills `texts` unless it is null. A run of lines without numbers starts a
/// table, and the last of them that speaks of elements or points is its header.
std::size_t scan_field_tables(LineReader lines, TableTexts* texts) {
  std::set<std::string> headers;
  std::vector<std::string> header;
  std::size_t header_line = 0;
  bool in_heading = true;
  bool wanted = false;
  std::size_t cells = 0;
  for (std::string_view line; lines.next(line);) {
    const std::string_view text = trim(line);
    if (text.starts_with('#') || text.find_first_not_of("-=_*+ \t,;|") == std::string_view::npos) continue;
    if (!holds_a_number(text)) {
      if (!std::exchange(in_heading, true)) header.clear();
      const bool names_points = has_word(text, "maille point element elem intpt");
      if (names_points) header_line = lines.line_number();
      if (names_points) header.clear();
      if (names_points || !header.empty()) header.emplace_back(line);
      continue;
    }
    if (std::exchange(in_heading, false)) {
      if (header.empty() && wanted && count_cells(text) == cells && texts != nullptr) {
        lines.fail("the text above this row breaks its table. Remove it, or start it with #");
      }
      wanted = !header.empty();
      cells = count_cells(text);
      headers.insert(wanted ? header.front() : "");
      if (wanted && texts != nullptr) texts->open(header, header_line);
    }
    if (wanted && texts != nullptr) texts->add(line, lines.line_number());
  }
  return headers.size();
}

}  // namespace

void TableTexts::open(const std::vector<std::string>& header, std::size_t line) {
  constexpr std::size_t max_tables = 50;
  const auto [entry, is_new] = by_header_.try_emplace(header.front(), texts_.size());
  current_ = entry->second;
  if (!is_new) return;
  if (texts_.size() == max_tables) fail("{}:{}: more than {} different tables", name_, line, max_tables);
  texts_.emplace_back();
  for (const std::string& text : header) add(text, line++);
}

void TableTexts::add(std::string_view row, std::size_t line) {
  Text& text = texts_[current_];
  for (++text.lines; text.lines < line; ++text.lines) text.bytes += '\n';
  text.bytes.append(row) += '\n';
}

std::vector<Input> TableTexts::tables() && {
  std::vector<Input> inputs;
  inputs.reserve(texts_.size());
  for (Text& text : texts_) inputs.emplace_back(std::move(text.bytes), name_);
  return inputs;
}

std::vector<Input> split_field_tables(const std::function<Input()>& open, const std::string& encoding) {
  Input input = open();
  if (input.peek(2) == "PK") return {};
  TableTexts texts(input.name());
  if (scan_field_tables(LineReader(std::move(input), encoding), nullptr) < 2) return {};
  scan_field_tables(LineReader(open(), encoding), &texts);
  return std::move(texts).tables();
}

}  // namespace weibullkit
