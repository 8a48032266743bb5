#include "input/strengths/survey.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace weibullkit::strengths {
namespace {

RowList united(const RowList& first, const RowList& second) {
  RowList all;
  std::ranges::set_union(first, second, std::back_inserter(all));
  return all;
}

}  // namespace

Survey::Survey(WholeTable& whole, const StrengthOptions& given, Purpose purpose)
    : TableAdvice(whole.file(), given.table),
      table(whole),
      file(whole.file()),
      options(given),
      for_fit(purpose != Purpose::campaign),
      is_one_of_sheets_(purpose == Purpose::one_of_sheets),
      questions_(file.name()) {
  RowList kept(table.size());
  std::iota(kept.begin(), kept.end(), 0);
  keep(kept);
  std::vector<LabelChoice> choices;
  for (const std::string& condition : options.where) {
    const auto choice = read_choice(condition, false);
    if (!choice) stop("{} chooses no rows; write NAME=A,B or NAME!=A", excerpt(condition));
    choices.push_back(*choice);
  }
  std::vector<LabelChoice> named = choices;
  for (const std::string& option : {options.failed, options.censored, options.origin}) {
    if (const auto choice = read_label_choice(table, option, true)) named.push_back(*choice);
  }
  OtherRows others = find_other_rows(*this, named);
  if (options.skip_lines) {
    // Who skips an outlier may forget the mean, but who says "none" means it.
    others = {.notes = skipped_rows(),
              .unlikely = options.skip_lines->empty() ? RowList() : others.statistics};
    std::erase_if(others.unlikely,
                  [&](std::size_t row) { return std::ranges::binary_search(others.notes, row); });
  }
  const RowList sure = united(others.statistics, others.notes);
  const RowList all_others = united(sure, others.doubtful);
  std::erase_if(kept, [&](std::size_t row) { return std::ranges::binary_search(all_others, row); });
  if (!all_others.empty() && !kept.empty()) keep(kept);
  for (std::size_t j = 0; j < width(); ++j) {
    const Profile& p = profiles_[j];
    if (((j == 0 && p.hint != Hint::value) || p.hint == Hint::group || p.hint == Hint::size) &&
        !p.says_outcome && (p.measured || !p.needs_sense))
      table.spread_block_labels(kept, j);
  }
  for (RowList* some : {&kept, &others.statistics, &others.doubtful, &others.unlikely}) {
    for (const LabelChoice& choice : choices)
      std::erase_if(*some, [&](std::size_t row) { return !choice.takes(table, row); });
  }
  if (!others.doubtful.empty()) {
    ask_at(table.line(others.doubtful.front()), {},
           "some rows may be statistics or notes ({}); give {} if they are, or {} if they are specimens",
           table.lines(others.doubtful), skipping(all_others), skipping(sure));
  }
  if (!others.statistics.empty()) {
    warn(
        "rows that hold the mean, sum, count or scatter of those above them were left out ({}); if they are "
        "specimens, give {}",
        table.lines(others.statistics), skipping(others.notes));
  }
  if (!others.unlikely.empty()) {
    warn(
        "rows whose names or figures suggest a mean, a limit or the like were read as specimens ({}); if "
        "they are not, give {}",
        table.lines(others.unlikely), skipping(united(sure, others.unlikely)));
  }
  keep(std::move(kept));
}

void Survey::keep(RowList kept) {
  rows = std::move(kept);
  if (rows.empty()) stop("no row is left to read");
  const auto half = static_cast<std::ptrdiff_t>(std::min<std::size_t>(1000, 500'000 / file.columns().size()));
  profiled_.assign(rows.begin(), std::ssize(rows) > 2 * half ? rows.begin() + half : rows.end());
  if (profiled_.size() < rows.size()) profiled_.insert(profiled_.end(), rows.end() - half, rows.end());
  profiles_.clear();
  for (std::size_t j = 0; j < file.columns().size(); ++j) profiles_.emplace_back(table, profiled_, j);
}

RowList Survey::skipped_rows() {
  RowList found;
  for (const std::size_t line : std::set(options.skip_lines->begin(), options.skip_lines->end())) {
    const auto row =
        std::ranges::lower_bound(rows, line, {}, [&](std::size_t each) { return table.line(each); });
    if (row != rows.end() && table.line(*row) == line) {
      found.push_back(*row);
    } else if (line >= options.table.first_line &&
               (options.table.last_line == 0 || line <= options.table.last_line)) {
      stop("line {} is to be skipped, but is no row of the table; the file's first line is line 1", line);
    }
  }
  return found;
}

/// How to say that these rows, and no others, hold no specimen.
std::string Survey::skipping(const RowList& skipped) const {
  if (!skipped.empty() && skipped.front() > 0 && skipped.front() + skipped.size() == table.size())
    return line_option("last_line", table.line(skipped.front() - 1));
  std::vector<std::size_t> lines(skipped.size());
  std::ranges::transform(skipped, lines.begin(), [&](std::size_t row) { return table.line(row); });
  return list_option("skip_lines", lines);
}

Columns Survey::unused(const std::function<bool(const Profile&)>& test) const {
  Columns found;
  for (std::size_t j = 0; j < width(); ++j) {
    if (test(profiles_[j]) && !roles.uses(j)) found.push_back(j);
  }
  return found;
}

std::optional<LabelChoice> Survey::read_choice(std::string_view option, bool any_case) {
  std::optional<LabelChoice> choice = read_label_choice(table, option, any_case);
  if (!choice || choice->absent.empty()) return choice;
  // A script may leave the same label out of many files, and a sheet may lack one that the others have.
  if (!choice->negated && !is_one_of_sheets_) stop("{}", choice->absent);
  warn("{}", choice->absent);
  return choice;
}

InputError Survey::error() const {
  return questions_.error(
      garbling() +
      (for_fit ? "" : ". Keys go beside the file, as in fractures = { file = \"...\", KEY = ... }"));
}

}  // namespace weibullkit::strengths
