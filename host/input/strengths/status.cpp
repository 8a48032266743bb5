#include "input/strengths/status.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/table/cells.hpp"
#include "formats/text.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::string_view survivor_words =
    "censored rightcensored suspended suspension susp runout survived survivor survival intact unbroken "
    "unfailed "
    "notfailed notbroken nofailure nofracture nobreak didnotfail didnotbreak zensiert durchlaufer keinbruch "
    "censure nonrompu";

}  // namespace

Mark mark_of(std::string_view cell) {
  if (cell.size() == 1) {
    switch (cell.front()) {
      case 'F':
      case 'f':
        return Mark::letter_f;
      case 'T':
      case 't':
        return Mark::letter_t;
      case 'S':
      case 's':
        return Mark::letter_s;
      case 'N':
      case 'n':
        return Mark::letter_n;
      case 'X':
      case 'x':
        return Mark::yes;
      default:
        break;
    }
  }
  if (const auto yes = tables::parse_yes_no(cell)) return *yes ? Mark::yes : Mark::no;
  const std::string word = fold(cell);
  if (is_among(word,
               "failed fail failure fractured fracture broken broke ruptured rupture uncensored bruch "
               "gebrochen ausfall rompu")) {
    return Mark::failure;
  }
  return is_among(word, survivor_words) || word == "ro" || word == "c" ? Mark::survivor : Mark::unknown;
}

bool mentions_survival(std::string_view cell) {
  if (cell.size() < 4) return false;
  const std::vector<std::string> words = words_of(cell);
  for (std::size_t first = 0; first < words.size(); ++first) {
    std::string phrase;
    for (std::size_t i = first; i < std::min(first + 3, words.size()); ++i) {
      phrase += words[i];
      if (is_among(phrase, survivor_words)) return true;
    }
  }
  return false;
}

StatusColumn::StatusColumn(const TableReader& table, std::size_t column, bool yes_is_survivor)
    : table_(table), column_(column), yes_is_survivor_(yes_is_survivor) {
  for (const std::string& cell : table.preview(column)) see(mark_of(cell));
  f_is_false_ = has_seen(Mark::letter_t);
}

/// People mark only the few specimens that survived. Once failures are marked too, a blank is an omission.
bool StatusColumn::blank_is_failure() const {
  if (has_seen(Mark::failure) || has_seen(Mark::letter_f) || has_seen(Mark::no) || has_seen(Mark::letter_n))
    return false;
  return yes_is_survivor_ || (has_seen(Mark::survivor) && !has_seen(Mark::yes));
}

bool StatusColumn::failed() {
  const std::string_view cell = table_.text(column_);
  const Mark mark = mark_of(cell);
  see(mark);
  const auto refuse = [&](std::string_view cause) {
    table_.fail(fmt::format("{} under {} {}; write 1/0, yes/no, true/false, F/S or failed/survived",
                            cell.empty() ? "the empty cell" : excerpt(cell),
                            excerpt(table_.columns()[column_].label), cause));
  };
  if ((mark == Mark::letter_s && (has_seen(Mark::letter_n) || has_seen(Mark::letter_t))) ||
      (mark == Mark::letter_n && has_seen(Mark::letter_s)) ||
      (mark == Mark::letter_t && has_seen(Mark::letter_f) && !f_is_false_)) {
    refuse("is ambiguous beside the other letters in its column");
  }
  switch (mark) {
    case Mark::yes:
    case Mark::letter_t:
      return !yes_is_survivor_;
    case Mark::no:
    case Mark::letter_n:
      return yes_is_survivor_;
    case Mark::letter_f:
      return !f_is_false_ || yes_is_survivor_;
    case Mark::failure:
      return true;
    case Mark::survivor:
    case Mark::letter_s:
      return false;
    case Mark::unknown:
      break;
  }
  if (!cell.empty() || !blank_is_failure()) refuse("does not say whether the specimen failed");
  return true;
}

}  // namespace weibullkit::strengths
