#include "formats/table/separator.hpp"

#include <algorithm>
#include <array>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/table/layout.hpp"
#include "formats/text.hpp"
#include "formats/units.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit::tables {
namespace {

/// The first rows, as one separator cuts them.
struct Trial {
  Separator separator = Separator::none;
  std::vector<Row> rows;
  Layout layout;
  std::size_t digits = 0;  ///< in cells that are numbers: the wrong separator leaves fewer
  std::vector<std::string_view> labels;

  std::span<const Row> data() const { return std::span(rows).subspan(layout.first_data); }
  bool header_fits() const {
    // "Lot,Bond strength" over "Lot 17,254" falls into two cells at its space too.
    const auto joins_names = [](std::string_view label) {
      const std::string_view name = split_unit(label).name;
      const std::size_t comma = name.find(',');
      return comma != std::string_view::npos && comma + 1 < name.size() && name[comma + 1] != ' ' &&
             !is_digit(name[comma + 1]);
    };
    return labels.size() > 1 && labels.size() >= layout.data_width &&
           (!is_aligned(separator) ||
            (labels.size() == layout.data_width && std::ranges::none_of(labels, joins_names)));
  }

  /// Whether wide gaps part every row alike, where single spaces would put a cell under another column's
  /// name.
  bool needs_wide_gaps() const {
    const auto has_space = [](std::string_view text) { return text.find(' ') != std::string_view::npos; };
    bool shifts = false;
    for (const Row& row : data()) {
      if (separator != Separator::wide_space ||
          (!row.comment && !is_rule(row) && row.width() != labels.size()))
        return false;
      for (std::size_t j = 0; j < labels.size() && !row.comment; ++j)
        shifts |= has_space(row.text(j)) != has_space(split_unit(labels[j]).name);
    }
    return shifts;
  }
};

Trial make_trial(Separator separator, std::vector<Row> rows, const TableOptions& options) {
  Trial trial{separator, std::move(rows)};
  trial.layout = find_layout(trial.rows, options);
  if (trial.layout.header)
    trial.labels = header_labels(trial.rows[*trial.layout.header], trial.layout.data_width);
  for (const Row& row : trial.data()) {
    for (const Cell& cell : row.cells) {
      if (!row.comment && is_number(cell.text)) trial.digits += std::ranges::count_if(cell.text, is_digit);
    }
  }
  return trial;
}

bool cuts_the_data(const Trial& trial) {
  if (is_aligned(trial.separator)) return trial.layout.data_width > 1;
  return std::ranges::any_of(trial.data(),
                             [](const Row& row) { return !row.comment && row.cells.size() > 1; });
}

/// Trials come in order of preference. A header that fits outweighs all but a great loss of numbers.
Trial& best_of(std::vector<Trial>& trials) {
  const std::size_t most = std::ranges::max_element(trials, {}, &Trial::digits)->digits;
  return *std::ranges::max_element(trials, {}, [&](const Trial& trial) {
    const bool decisive = trial.separator == Separator::tab || trial.separator == Separator::semicolon ||
                          trial.separator == Separator::bar || trial.needs_wide_gaps();
    const bool fitting = trial.header_fits() && 5 * trial.digits >= most;
    return std::tuple(fitting, fitting && decisive, trial.digits);
  });
}

/// What the two halves of lines such as "12,5" or "1 250" are like.
struct Halves {
  std::size_t lines = 0;
  std::size_t uncut = 0;
  std::size_t flags = 0;  ///< second halves that are 1
  std::size_t zeros = 0;
  bool padded = false;   ///< a second half such as 05
  bool rising = true;    ///< the first halves
  bool counting = true;  ///< the first halves rise by one
};

Halves halves_of(const Trial& trial) {
  Halves halves;
  std::optional<double> previous;
  for (const Row& row : trial.data()) {
    const auto first = parse_number(row.text(0), '.');
    if (row.comment || !first) continue;
    const std::string_view second = row.text(1);
    ++halves.lines;
    halves.uncut += row.cells.size() == 1 ? 1 : 0;
    halves.flags += second == "1" ? 1 : 0;
    halves.zeros += second == "0" ? 1 : 0;
    halves.padded |= second.size() > 1 && second[0] == '0' && is_digit(second[1]);
    halves.rising &= !previous || *first > *previous;
    halves.counting &= !previous || *first == *previous + 1;
    previous = first;
  }
  return halves;
}

enum class Verdict { columns, one_number, unclear };

/// Decides whether lines that are numbers as a whole, "12,5" or "1 250", are one column or two.
Verdict judge(const Trial& cut, const Trial& whole, const TableOptions& options) {
  const Halves halves = halves_of(cut);
  const bool comma = cut.separator == Separator::comma;
  if (comma && options.decimal == "comma") return Verdict::one_number;
  if (cut.header_fits()) {
    if (find_unit(cut.labels[1]) && cut.labels[1].size() > 1 && !halves.counting) {
      const bool is_life = find_unit(cut.labels[1])->dimension == Dimension::other ||
                           find_unit(cut.labels[1])->dimension == Dimension::time;
      return is_life ? Verdict::unclear : Verdict::one_number;  // "Strength, MPa"
    }
    if (halves.padded || halves.uncut > 0) return comma ? Verdict::unclear : Verdict::one_number;
    const bool numbered = halves.rising && has_word(cut.labels[0], "id no nr specimen sample index time");
    return comma || halves.counting || numbered ? Verdict::columns : Verdict::unclear;
  }
  // A list on one line, or in more groups of three than a number would have.
  const std::size_t width = cut.layout.data_width;
  if ((halves.lines == 1 && !whole.layout.header && (width > 2 || !comma)) || width > 3)
    return Verdict::columns;
  if (halves.padded || halves.uncut > 0) return Verdict::one_number;
  const bool flags = halves.flags > 0 && halves.flags + halves.zeros == halves.lines;
  if (flags || (halves.counting && halves.lines > 2)) return Verdict::unclear;
  if (whole.layout.header || !options.decimal.empty()) return Verdict::one_number;
  return comma && !halves.rising && 2 * halves.flags < halves.lines ? Verdict::one_number : Verdict::unclear;
}

/// Whether every line that `cut` takes for data is a number uncut.
bool reads_uncut(const Trial& cut, const Trial& whole) {
  auto line = whole.rows.begin();
  for (const Row& row : cut.data()) {
    while (line != whole.rows.end() && line->line < row.line) ++line;
    // In "412.125," the comma is before an empty cell.
    if (fits(row, cut.layout) &&
        (line == whole.rows.end() || !is_number(line->text(0)) || line->text(0).ends_with(',')))
      return false;
  }
  return cut.digits > 0;
}

Trial& settle(Trial& cut, Trial& whole, const TableOptions& options, RowSource& source) {
  if ((cut.separator != Separator::comma && cut.separator != Separator::space) || !reads_uncut(cut, whole)) {
    return cut;
  }
  const Verdict verdict = judge(cut, whole, options);
  if (verdict == Verdict::columns) return cut;
  const auto example = std::ranges::find_if(whole.rows, [](const Row& row) {
    return is_number(row.text(0)) && row.text(0).find_first_of(", ") != std::string_view::npos;
  });
  if (example == whole.rows.end()) return whole;
  const std::string where = fmt::format("{}:{}: {}", source.name, example->line, excerpt(example->text(0)));
  const std::string as_columns =
      option_text(options, "separator", cut.separator == Separator::comma ? "comma" : "space");
  if (verdict == Verdict::unclear) {
    fail("{} may be one number or two columns; give {} for one number, or {}", where,
         cut.separator == Separator::comma && !parse_number(example->text(0), '.')
             ? option_text(options, "decimal", "comma")
             : option_text(options, "separator", "none"),
         as_columns);
  }
  if (!whole.layout.header && options.decimal.empty()) {
    source.warnings.push_back(
        fmt::format("{} was read as one number; if these are two columns, give {}", where, as_columns));
  }
  return whole;
}

std::vector<Separator> candidates(const TableOptions& options, std::string_view characters) {
  using enum Separator;
  if (!options.separator.empty()) {
    const std::size_t chosen =
        choose("separator", options.separator, {"tab", "semicolon", "bar", "comma", "none", "space"});
    if (chosen == 5) return {space, wide_space};
    return {std::array{tab, semicolon, bar, comma, none}[chosen]};
  }
  constexpr std::array<std::pair<Separator, std::string_view>, 6> marks = {
      {{tab, "\t"}, {semicolon, ";"}, {bar, "|"}, {comma, ","}, {wide_space, " "}, {space, " \t"}}};
  std::vector<Separator> found;
  for (const auto& [separator, mark] : marks) {
    if (characters.find_first_of(mark) != std::string_view::npos) found.push_back(separator);
  }
  found.push_back(none);
  return found;
}

}  // namespace

void choose_separator(const std::function<std::vector<Row>(Separator)>& split, std::string_view characters,
                      const TableOptions& options, RowSource& source) {
  const bool given = !options.separator.empty();
  std::vector<Trial> trials;
  for (const Separator separator : candidates(options, characters)) {
    Trial trial = make_trial(separator, split(separator), options);
    if (given || separator == Separator::none || cuts_the_data(trial)) trials.push_back(std::move(trial));
  }
  Trial& best = given ? best_of(trials) : settle(best_of(trials), trials.back(), options, source);
  source.separator = best.separator;
  source.head = std::move(best.rows);
}

}  // namespace weibullkit::tables
