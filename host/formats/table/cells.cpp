#include "formats/table/cells.hpp"

#include <algorithm>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"

namespace weibullkit::tables {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_space(char c) { return c == ' ' || c == '\t'; }
bool is_plain_edge(char c) { return c > '\'' && c < '\x7F'; }

std::string_view tidy(std::string_view cell) {
  if (cell.empty() || (is_plain_edge(cell.front()) && is_plain_edge(cell.back()))) return cell;
  cell = trim(cell);
  if (cell.size() >= 2 && cell.front() == '\'' && cell.back() == '\'')
    return trim(cell.substr(1, cell.size() - 2));
  // A spreadsheet's way of typing a number as text.
  return cell.starts_with('\'') && is_number(cell.substr(1)) ? cell.substr(1) : cell;
}

/// The end of the unquoted cell that `text` starts with.
std::size_t cell_end(std::string_view text, Separator separator) {
  if (!is_aligned(separator)) return std::min(text.find(character_of(separator)), text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (!is_space(text[i])) continue;
    const char following = i + 1 < text.size() ? text[i + 1] : ' ';
    if (text[i] == '\t' || is_space(following)) return i;
    // A unit in brackets stays with its name.
    if (separator == Separator::space &&
        (i == 0 || (following != '(' && following != '[') || text.front() == '(' || text.front() == '[' ||
         text.front() == '-')) {
      return i;
    }
  }
  return text.size();
}

/// Copies the quoted text that `line` starts with and moves past it. False if it does not end.
bool take_quoted(std::string_view& line, std::vector<char>& text) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const bool quote = line[i] == '"';
    if (quote) ++i;  // A doubled one stands for itself.
    if (quote && (i == line.size() || line[i] != '"')) {
      line.remove_prefix(i);
      return true;
    }
    text.push_back(line[i]);
  }
  line = {};
  return false;
}

bool split_in_general(std::string_view line, Separator separator, Row& row) {
  row.unquoted.clear();
  row.unquoted.reserve(line.size());  // never exceeded, so the cells stay valid
  bool closed = true;
  while (row.cells.size() <= max_table_columns) {
    while (!line.empty() && is_space(line.front()) && line.front() != character_of(separator))
      line.remove_prefix(1);
    if (line.empty() && is_aligned(separator)) break;
    if (line.starts_with("=\"")) line.remove_prefix(1);
    const std::size_t start = row.unquoted.size();
    const bool quoted = line.starts_with('"');
    if (quoted) closed = take_quoted(line, row.unquoted) || row.comment;
    const std::size_t end = cell_end(line, separator);
    std::string_view cell = line.substr(0, end);
    if (quoted) {
      row.unquoted.insert(row.unquoted.end(), cell.begin(), cell.end());
      cell = {row.unquoted.data() + start, row.unquoted.size() - start};
    }
    row.cells.push_back({tidy(cell)});
    if (end == line.size()) break;
    line.remove_prefix(end + 1);
  }
  return closed;
}

/// "#12" numbers a specimen and "#N/A" is a spreadsheet's error: neither opens a comment.
bool is_comment(std::string_view line) {
  if (line.empty() || is_plain_edge(line.front())) return false;
  line = trim(line);
  if (!line.starts_with('#') || (line.size() > 1 && is_digit(line[1]))) return false;
  const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
  const bool shouts =
      word.size() > 3 && word[1] >= 'A' && word[1] <= 'Z' && (word.ends_with('!') || word.ends_with('?'));
  return !shouts && !is_among(word, "#N/A #NV #N/D");
}

}  // namespace

char character_of(Separator separator) {
  switch (separator) {
    case Separator::tab:
      return '\t';
    case Separator::semicolon:
      return ';';
    case Separator::bar:
      return '|';
    case Separator::comma:
      return ',';
    default:
      return '\n';
  }
}

bool split_line(std::string_view line, Separator separator, Row& row) {
  row.cells.clear();
  row.comment = is_comment(line);
  if (is_aligned(separator) || line.find('"') != npos) return split_in_general(line, separator, row);
  const char mark = character_of(separator);
  const char* start = line.data();  // NOLINT(bugprone-suspicious-stringview-data-usage)
  const char* const end = start + line.size();
  while (row.cells.size() <= max_table_columns) {
    const char* stop = start;
    while (stop != end && *stop != mark) ++stop;
    row.cells.emplace_back().text = tidy({start, stop});
    if (stop == end) break;
    start = stop + 1;
  }
  return true;
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (is_digit(cell.back()) || cell.size() > 8) return false;
  return is_among(cell, "- -- --- – — . ?") || is_among(fold(cell), "na nan null none nd nv missing");
}

bool starts_like_number(std::string_view cell) {
  for (const std::string_view sign : {"≥", "≤", "≈", "\u2212"}) {
    if (cell.starts_with(sign)) cell.remove_prefix(sign.size());
  }
  const std::size_t first = cell.find_first_not_of("<>=~+-.,*( ");
  return first != npos && is_digit(cell[first]);
}

bool is_date(std::string_view cell) {
  const std::string_view day = cell.substr(0, cell.find_first_of(" T"));
  const std::size_t mark = day.find_first_of("-./");
  return day == "date" ||
         (mark != std::string_view::npos && mark > 0 && day.size() >= 6 &&
          std::ranges::count(day, day[mark]) == 2 &&
          std::cmp_equal(std::ranges::count_if(day, is_digit), day.size() - 2) && !is_number(day));
}

bool is_measurement(std::string_view cell) {
  if (!starts_like_number(cell)) return cell.starts_with(total_mark) || parse_bound(cell);
  if (is_number(cell) || parse_hours(cell)) return true;
  if (is_date(cell)) return false;
  const std::size_t end = cell.find_first_not_of("0123456789.,<>~*+ ");
  return end == std::string_view::npos || parse_bound(cell) || find_unit(cell.substr(end));
}

std::optional<Bound> parse_bound(std::string_view cell) {
  if (cell.empty() || (is_digit(cell.front()) && is_digit(cell.back()))) return std::nullopt;
  const auto bound = [](std::string_view number, bool above) {
    return is_number(trim(number)) ? std::optional(Bound{trim(number), above}) : std::nullopt;
  };
  for (const std::string_view sign : {">=", ">", "≥", "＞"}) {
    if (cell.starts_with(sign)) return bound(cell.substr(sign.size()), true);
  }
  for (const std::string_view sign : {"<=", "<", "≤", "＜"}) {
    if (cell.starts_with(sign)) return bound(cell.substr(sign.size()), false);
  }
  return cell.ends_with('+') ? bound(cell.substr(0, cell.size() - 1), true) : std::nullopt;
}

std::optional<bool> parse_yes_no(std::string_view cell) {
  if (cell == "1" || cell == "0") return cell == "1";
  if (starts_like_number(cell)) {
    if (!is_digit(cell.front())) return std::nullopt;
    const auto value = parse_likely_number(cell);
    return value == 1.0 || value == 0.0 ? std::optional(value == 1.0) : std::nullopt;
  }
  const std::string word = fold(cell);
  if (is_among(word, "yes y true t ja j oui si sim wahr vrai verdadero vero")) return true;
  if (is_among(word, "no n false f nein non nao falsch faux falso")) return false;
  return std::nullopt;
}

std::string letters_of(std::string_view cell) {
  std::string letters = fold(cell);
  std::erase_if(letters, is_digit);
  return letters;
}

bool is_rule(const Row& row) {
  if (row.width() == 1 && row.text(0).starts_with("```")) return true;  // pasted from Markdown
  std::size_t drawn = 0;
  std::size_t longest = 0;
  for (const Cell& cell : row.cells) {
    if (cell.text.find_first_not_of("-=_:+*~| ") != npos) return false;
    drawn += cell.text.size();
    longest = std::max(longest, cell.text.size());
  }
  // A dash in every cell is a row of no units, or of no values.
  const bool all_dashes =
      drawn > 1 && std::ranges::all_of(row.cells, [](const Cell& cell) { return cell.text == "-"; });
  return all_dashes || (drawn > 3 && longest >= 3);
}

}  // namespace weibullkit::tables
