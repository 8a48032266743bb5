// Choosing the column or columns that hold the strengths or lives.
#include <algorithm>
#include <cmath>

#include "formats/numbers.hpp"
#include "formats/summaries.hpp"
#include "formats/table/cells.hpp"
#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {
namespace {

bool could_be_values(const Profile& p) {
  return p.measured && !p.flags && !p.durations && p.sense != Sense::survived;
}

bool is_unnamed_measurement(const Profile& p) {
  return could_be_values(p) && !p.running && !(p.sense != Sense::unknown && p.whole && p.median <= 2) &&
         (p.hint == Hint::none || (p.hint == Hint::maybe_count && p.median > 50));
}

/// Leaves the columns that pass `test`, if there are any.
void prefer(const Survey& survey, Columns& columns, auto test) {
  const auto fails = [&](std::size_t j) { return !test(survey[j]); };
  if (!std::ranges::all_of(columns, fails)) std::erase_if(columns, fails);
}

void ask_which_column(Survey& survey, const Columns& found) {
  std::string more;
  if (!survey.file.has_header())
    more = fmt::format(", or give {} if the file is one list", survey.option("column", "all"));
  if (survey.for_fit && survey.options.group.empty() &&
      std::ranges::all_of(found, [&](auto j) { return survey[j].dimension == survey[found[0]].dimension; })) {
    more += fmt::format(", or give {} if each is a batch or a material", survey.option("wide"));
    if (found.size() == 2 && lies_below(survey[found[0]], survey[found[1]]))
      more += fmt::format(", or {} if each specimen failed between them",
                          survey.both(survey.option("lower", found[0]), survey.option("upper", found[1])));
  }
  survey.ask(found, "each of {} may hold the values; choose one with {}, such as {}{}", survey.labels(found),
             survey.option("column", "NAME"), survey.option("column", found.front()), more);
}

/// Where no column is named or shaped like strengths: lives written as durations, or a size measured after
/// fracture.
Columns last_resorts(Survey& survey) {
  const Columns numeric = survey.unused([](const Profile& p) { return p.measured; });
  Columns found = survey.unused([&](const Profile& p) {
    return p.durations || (!survey.for_fit && p.measured && p.hint == Hint::size &&
                           (p.sense == Sense::failed || has_word(p.label, "final after rupture break")));
  });
  if (numeric.empty())
    survey.stop("no column holds numbers that could be strengths or lives; name it with {}",
                survey.option("column", "NAME"));
  if (!found.empty()) return found;
  survey.ask(numeric,
             "the numbers under {} look like specimen numbers, flags or test conditions; if they are the "
             "values, name the column, as in {}",
             survey.labels(numeric), survey.option("column", numeric.back()));
  return {numeric.back()};
}

/// Whether a column is nearly proportional to the values, as the force is to the strength.
bool follows(const Profile& p, const Profile& value) {
  double least = HUGE_VAL;
  double most = 0;
  for (std::size_t i = 0; i < p.numbers.size(); ++i) {
    least = std::fmin(least, p.numbers[i] / value.numbers[i]);
    most = std::fmax(most, p.numbers[i] / value.numbers[i]);
  }
  return least > 0 && p.dimension != Dimension::stress &&
         std::log(most / least) < 0.5 * std::log(value.most / value.least);
}

/// The other columns that might have been meant: stresses, and numbers of the same size or of no known kind.
Columns rivals_of(const Survey& survey, bool is_guessed) {
  const Profile& value = survey.value();
  return survey.unused([&](const Profile& p) {
    const bool named = could_be_values(p) && (p.hint == Hint::value || p.hint == Hint::likely_value);
    if (!named && !is_unnamed_measurement(p)) return false;
    // One number above all the values may be that at which other tests were stopped.
    if (p.distinct == 1)
      return is_guessed && !p.dimension && p.least >= value.most && p.least < 3 * value.most;
    if (2 * p.distinct <= std::min(p.filled, value.distinct)) return false;
    if ((!is_guessed || value.dimension == Dimension::stress) && p.hint != Hint::value && follows(p, value))
      return false;
    if ((&p == &survey[0] || std::ranges::is_sorted(p.present_numbers())) && p.whole &&
        p.distinct == p.filled && !p.dimension && value.dimension && p.hint == Hint::none)
      return false;  // specimen numbers
    const bool alike = (!p.dimension || p.dimension == value.dimension) && p.median > value.median / 2 &&
                       p.median < 2 * value.median;
    const bool outranked = value.dimension == Dimension::stress && p.dimension;
    return alike || p.hint == Hint::value || names_stress(p.label) || p.dimension == Dimension::stress ||
           (is_guessed && !outranked);
  });
}

/// How many standard deviations the first number lies from the others, in logarithms.
double distance_of_first(const Profile& p) {
  double count = 0, sum = 0, squares = 0;
  for (std::size_t i = 1; i < p.numbers.size(); ++i) {
    if (!(p.numbers[i] > 0)) continue;
    const double log = std::log(p.numbers[i]);
    ++count;
    sum += log;
    squares += log * log;
  }
  if (count < 3 || p.distinct < 4 || p.running || std::isnan(p.numbers.front())) return 0;
  return std::abs(std::log(std::abs(p.numbers.front())) - sum / count) /
         std::sqrt((squares - sum * sum / count) / (count - 1));
}

/// The share of a column's other numbers that are as round as its first.
double share_as_round(const Profile& p) {
  for (const double step : {10.0, 5.0, 1.0}) {
    const auto is_round = [&](double x) { return std::fmod(x, step) == 0; };
    if (is_round(p.numbers.front()))
      return (static_cast<double>(std::ranges::count_if(p.numbers, is_round)) - 0.5) /
             static_cast<double>(p.filled);
  }
  return 1;
}

/// Columns may be named by numbers: lengths, temperatures, batches.
void check_first_row(Survey& survey) {
  constexpr double far = 6;
  int far_columns = 0;
  bool word = false;
  double chance_of_roundness = 1;
  for (std::size_t j = 0; j < survey.width(); ++j) {
    const Profile& p = survey[j];
    if (!p.measured) continue;
    far_columns += distance_of_first(p) > far ? 1 : 0;
    word |= !survey.roles.uses(j) && !p.cells.front().empty() && !tables::starts_like_number(p.cells.front());
    chance_of_roundness *= share_as_round(p);
  }
  const std::size_t line = survey.table.line(survey.rows.front());
  const std::string advice =
      fmt::format("give {} if it names the columns, or {} if it holds values",
                  survey.option("header", std::to_string(line)), survey.none("header"));
  // The names of groups, such as temperatures, may be as large as the values. They are rounder, or rise
  // evenly.
  const auto step = [&](std::size_t k) {
    return survey[survey.roles.values[k]].numbers.front() -
           survey[survey.roles.values[k - 1]].numbers.front();
  };
  const bool like_names = survey.options.wide && (far_columns > 0 || chance_of_roundness < 0.05 ||
                                                  (survey.roles.values.size() > 2 && step(1) == step(2)));
  if (far_columns > 1 || word || like_names) survey.ask({}, "line {} may be a header; {}", line, advice);
  const auto stands_out = [&](std::size_t j) {
    return distance_of_first(survey[j]) > (survey.rows.size() > 5 ? far : 3 * far);
  };
  if (std::ranges::any_of(survey.roles.values, stands_out) ||
      (survey.width() > 1 && chance_of_roundness < 0.01))
    survey.warn("line {} is unlike the others, but was read as values; {}", line, advice);
}

/// Whether in every row the column holds the mean, the sum or another statistic of those to its left.
bool sums_up_rows(const Survey& survey, std::size_t column, const Columns& candidates) {
  for (std::size_t i = 0; i < survey[column].numbers.size(); ++i) {
    Statistics left;
    for (const std::size_t j : candidates) {
      if (j < column && survey[j].numbers[i] > 0 && !names_statistic(survey.name(j)))
        left.add(survey[j].numbers[i]);
    }
    if (survey[column].numbers[i] > 0 && !left.match(survey[column].numbers[i])) return false;
  }
  return true;
}

/// Whether what was taken for the column's name is more likely its first value, with a slip or a note in it.
bool header_is_a_faulty_value(const TableReader& table, std::size_t column, const Profile& profile) {
  if (table.columns()[column].name.empty()) return false;
  const std::string& heading = table.columns()[column].label;
  const std::string word = fold(table.columns()[column].name);
  const std::size_t digits = std::ranges::count_if(word, is_digit);
  if (2 * digits >= word.size() &&
      (tables::starts_like_number(heading) || (digits > 1 && digits + 1 >= word.size())))
    return true;
  if (tables::is_missing(heading) || is_among(word, "inf infinity") ||
      (mark_of(heading) == Mark::survivor && word != "survival") ||
      (heading.starts_with('#') && heading.size() > 1)) {
    return true;
  }
  // "about 412"
  const auto figure = parse_likely_number(std::string_view(heading).substr(heading.rfind(' ') + 1));
  if (figure && *figure > profile.median / 3 && *figure < 3 * profile.median) return true;
  // The real header stands just above.
  const std::vector<TitleLine>& title = table.title();
  return !title.empty() && title.back().line + 1 == table.header_line() &&
         title.back().cells.size() == table.columns().size() &&
         is_among(fold(split_unit(title.back().cells[column]).name), "value values strength stress life");
}

}  // namespace

void choose_value_column(Survey& survey) {
  if (survey.width() == 1 && !survey.roles.uses(0) && survey[0].hint != Hint::identifier) {
    survey.roles.values = {0};
    return;
  }
  // A column that is named as the values must not give way to another because its cells are faulty.
  const auto is_named = [](const Profile& p) { return p.hint == Hint::value && (p.measured || !p.flags); };
  const auto is_likely = [](const Profile& p) { return p.hint == Hint::likely_value && could_be_values(p); };
  Columns found = survey.unused(
      [&](const Profile& p) { return is_named(p) || is_likely(p) || is_unnamed_measurement(p); });
  const Columns named = survey.unused(is_named);
  if (survey.for_fit &&
      std::ranges::any_of(found, [&](auto j) { return survey[j].dimension == Dimension::stress; }))
    prefer(survey, found, [](const Profile& p) { return p.dimension != Dimension::force; });
  prefer(survey, found, [&](const Profile& p) {
    return p.dimension != Dimension::strain || is_named(p) || !survey.for_fit;
  });
  prefer(survey, found, is_named);
  prefer(survey, found, is_likely);
  prefer(survey, found, [](const Profile& p) { return p.measured; });
  prefer(survey, found, [](const Profile& p) { return p.distinct > 1; });
  if (found.empty()) found = last_resorts(survey);
  if (found.size() > 1) ask_which_column(survey, found);
  survey.roles.values = {found.front()};
  const Profile& value = survey[found.front()];
  const bool is_guessed = value.hint != Hint::value;
  const Columns rivals = rivals_of(survey, is_guessed);
  if (rivals.empty()) return;
  // A unit alone does not outweigh a name, and a few levels are more likely a condition of the tests.
  const bool levels = 3 * value.distinct <= value.filled && std::ranges::any_of(rivals, [&](auto j) {
                        return survey[j].distinct > 2 * value.distinct;
                      });
  // Without a unit, a "strength" far from the stress beside it may be the force on an area that is given too.
  const bool force =
      value.hint == Hint::value && !value.dimension &&
      !survey.unused([](const Profile& p) { return p.hint == Hint::size; }).empty() &&
      std::ranges::any_of(rivals, [&](auto j) {
        return names_stress(survey[j].label) && std::abs(std::log2(survey[j].median / value.median)) > 1;
      });
  if (force || (is_guessed && ((!named.empty() && !names_stress(value.label)) || levels))) {
    found.insert(found.end(), rivals.begin(), rivals.end());
    ask_which_column(survey, found);
  }
  survey.warn("the values were read from {}, not from {}; {} chooses another, and {} confirms this one",
              value.label, survey.labels(rivals), survey.option("column", rivals.front()),
              survey.option("column", found.front()));
}

void choose_value_columns(Survey& survey) {
  const auto is_fitting = [](const Profile& p) {
    return p.hint == Hint::none || p.hint == Hint::value || p.hint == Hint::likely_value;
  };
  const auto is_candidate = [&](const Profile& p) {
    const auto j = static_cast<std::size_t>(&p - &survey[0]);
    if (p.running && p.filled > 2 && (j == 0 || p.least <= 1 || p.filled > 5)) return false;
    const bool numbers_rows =
        j == 0 && p.hint == Hint::identifier && words_of(survey.name(j)).size() == 1 && !has_digit(p.label);
    if (!survey.name(j).empty())
      return could_be_values(p) && !numbers_rows &&
             (is_fitting(p) || p.distinct > 3 || (p.distinct > 1 && !p.has_few_kinds()));
    // In a list without names, a faulty cell must be reported and not take its column with it.
    const auto is_figure = [&](auto cell) {
      return p.filled > 1 ? tables::starts_like_number(cell) : cell != "[1]" && has_digit(cell);
    };
    return (j > 0 || p.measured || std::ranges::any_of(p.cells, is_figure)) &&
           (p.filled > 0 || !survey.options.wide);
  };
  const Columns candidates = survey.unused(is_candidate);
  const auto is_plain = [&](std::size_t j) {
    return is_fitting(survey[j]) && !names_statistic(survey.name(j)) && !has_word(survey.name(j), "cv cov");
  };
  // "Batch A" and "Long span" name groups if their numbers are like the others', and so does "Min speed".
  Columns found = candidates;
  std::erase_if(found, [&](std::size_t j) {
    const bool has_plain = std::ranges::any_of(candidates, is_plain);
    const auto alike = [&](std::size_t k) {
      return k != j && (is_plain(k) || !has_plain) &&
             std::abs(std::log(survey[j].median / survey[k].median)) < std::log(3);
    };
    return !is_plain(j) &&
           (((has_plain || names_statistic(survey.name(j))) && std::ranges::none_of(candidates, alike)) ||
            (names_statistic(survey.name(j)) && sums_up_rows(survey, j, candidates)));
  });
  if (std::ranges::any_of(found, [&](auto j) { return survey[j].dimension == Dimension::stress; }))
    prefer(survey, found, [](const Profile& p) {
      return p.dimension != Dimension::force && p.dimension != Dimension::area;
    });
  if (found.empty()) survey.stop("no column holds numbers that could be strengths or lives");
  survey.roles.values = found;
  const Columns unread = survey.unused([&](const Profile& p) {
    return could_be_values(p) && !(survey.options.wide && p.running && p.least <= 1);
  });
  if (!unread.empty())
    survey.warn("the numbers under {} were left out, as specimen numbers or conditions of the tests",
                survey.labels(unread));
  const auto [low, high] = std::ranges::minmax(found, {}, [&](std::size_t j) { return survey[j].median; });
  if (survey.file.has_header() && survey[low].filled > 0 && survey[high].median > 10 * survey[low].median) {
    survey.warn(
        "{} and {} were both read as values, although they differ more than tenfold; if one is something "
        "else, remove it",
        survey.label(low), survey.label(high));
  }
}

void check_heading(Survey& survey) {
  const std::size_t column = survey.roles.values.front();
  const Profile& value = survey[column];
  if (value.running && !survey.roles.lower && !survey.roles.count && survey.roles.values.size() == 1)
    survey.warn("the values under {} run 1, 2, 3... as specimen numbers do", value.label);
  if (!survey.options.table.header.empty()) return;
  if (!survey.file.has_header() && survey.rows.front() == 0 && survey.options.table.first_line == 0)
    check_first_row(survey);
  // A name that the user gave is one, and so is a word in the line that names the other numbers.
  const auto has_name = [&](const Profile& p) { return p.measured && &p != &value && p.hint != Hint::none; };
  const bool is_certain =
      survey.file.find(survey.options.column) == column || !survey.unused(has_name).empty();
  if (survey.file.has_header() && !is_certain && value.hint == Hint::none &&
      survey.roles.values.size() == 1 && header_is_a_faulty_value(survey.file, column, value)) {
    const std::size_t line = survey.file.header_line();
    survey.ask_at(line, {}, "{} is not a number; correct it, or give {} if this line names the columns",
                  value.label,
                  survey.option("header", std::to_string(line)) +
                      (value.durations ? ", or else " + survey.none("header") : ""));
  }
}

}  // namespace weibullkit::strengths
