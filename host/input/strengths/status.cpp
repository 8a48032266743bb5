#include "input/strengths/status.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/numbers.hpp"
#include "formats/table/cells.hpp"
#include "formats/text.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::string_view survivor_words =
    "censored rightcensored suspended suspension suspensions susp runout survived survivor survival intact "
    "unbroken "
    "unfailed "
    "notfailed notbroken nofailure nofracture nobreak didnotfail didnotbreak zensiert durchlaufer keinbruch "
    "censure nonrompu";

bool is_same_word(std::string_view cell, std::string_view word) {
  if (word.empty()) return tables::is_missing(cell);
  if (is_number(word)) return parse_likely_number(cell) == parse_likely_number(word);
  return cell == word || (!fold(word).empty() && fold(cell) == fold(word));
}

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

bool names_survivor(std::string_view cell) { return cell.size() > 2 && mark_of(cell) == Mark::survivor; }

StatusColumn::StatusColumn(const Survey& survey, std::size_t column, bool yes_is_survivor,
                           std::optional<std::string> word)
    : survey_(survey),
      table_(survey.table),
      column_(column),
      yes_is_survivor_(yes_is_survivor),
      word_(std::move(word)) {
  const auto has_word = [&](const TitleLine& row) { return is_same_word(row.cells[column], *word_); };
  if (word_ && table_.preview_is_whole() && std::ranges::none_of(survey.rows, has_word))
    survey.ask("no cell under {} is {}", survey.label(column), excerpt(*word_));
  for (const std::string_view cell : survey[column].cells) see(mark_of(cell));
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
  if (word_) return is_same_word(cell, *word_) != yes_is_survivor_;
  const Mark mark = mark_of(cell);
  see(mark);
  const auto refuse = [&](std::string_view cause) {
    table_.fail(fmt::format(
        "{} under {} {}; write 1/0, yes/no, true/false, F/S or failed/survived, or name the word or code for "
        "a survivor with {}{}",
        cell.empty() ? "the empty cell" : excerpt(cell), excerpt(table_.columns()[column_].label), cause,
        survey_.option("censored", column_, "WORD"),
        is_number(cell) && !yes_is_survivor_
            ? ". If the column counts failures, give " + survey_.option("count", column_) + " instead"
            : ""));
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
