#include "cli/table_flags.hpp"

namespace weibullkit::cli {

std::vector<Option> with_table_flags(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"--decimal", "MARK", "point or comma, where the file leaves it unclear"},
       {"--separator", "NAME", "comma, semicolon, tab, bar, space or none (default: found from the file)"},
       {"--sheet", "NAME", "the sheet of a workbook, by name or position"},
       {"--header", "LINE", "the line that names the columns, or none (default: found from the file)"},
       {"--first-line", "LINE", "the line of the first row to read; the header may lie above it"},
       {"--last-line", "LINE", "the line of the last row to read"},
       {"--encoding", "NAME",
        "the code page of a text file that is not Unicode, such as cp1250 or shift-jis"}});
  return options;
}

TableOptions read_table_flags(const Arguments& arguments) {
  return {.decimal = arguments.text("--decimal").value_or(""),
          .separator = arguments.text("--separator").value_or(""),
          .sheet = arguments.text("--sheet").value_or(""),
          .header = arguments.text("--header").value_or(""),
          .encoding = arguments.text("--encoding").value_or(""),
          .first_line = arguments.count("--first-line", 1).value_or(0),
          .last_line = arguments.count("--last-line", 1).value_or(0)};
}

std::vector<Option> with_strength_flags(const std::vector<Option>& options) {
  std::vector<Option> all = {
      {"DATA", "", "A table: text, .xlsx or .ods, or - for standard input", true},
      {"--column", "NAME", "The column of values (default: the obvious one); all takes every cell"},
      {.name = "--group",
       .value = "NAME",
       .help =
           "The column of groups, which share a shape and have one scale each; repeat it for combinations",
       .repeatable = true},
      {"--wide", "", "Each column of values is a group; --sheet all does the same for sheets"},
      {"--origin", "NAME", "The column of fracture origins: kinds of flaw that compete in each specimen"},
      {"--failed", "NAME", "The column in which 1, yes or F marks a failure; none ignores one"},
      {"--censored", "NAME", "The column in which 1 or yes marks a survivor"},
      {"--count", "NAME", "The column that counts the specimens of each row; none ignores one"},
      {"--lower", "NAME", "The column of the last value survived; 0 or empty if there was none"},
      {"--upper", "NAME", "With --lower, that of the value by which it had failed; empty for a survivor"},
      {"--stop-at", "X", "A value of X or more is a survivor"},
      {.name = "--where",
       .value = "NAME=A,B",
       .help = "Keep only those rows, or with NAME!=A all others; it may be repeated",
       .repeatable = true},
      {"--skip-lines", "L,L",
       "The lines that hold no specimen, or none (default: totals and means are found)"}};
  all.insert(all.end(), options.begin(), options.end());
  return with_table_flags(std::move(all));
}

Strengths read_strengths_argument(const Arguments& arguments) {
  const auto text = [&](std::string_view option) { return arguments.text(option).value_or(""); };
  StrengthOptions options{.column = text("--column"),
                          .failed = text("--failed"),
                          .censored = text("--censored"),
                          .count = text("--count"),
                          .table = read_table_flags(arguments),
                          .origin = text("--origin"),
                          .lower = text("--lower"),
                          .upper = text("--upper"),
                          .wide = arguments.has("--wide"),
                          .where = arguments.all("--where"),
                          .stop_at = arguments.positive("--stop-at")};
  set_groups(options, arguments.all("--group"));
  if (arguments.has("--skip-lines")) options.skip_lines.emplace();
  if (options.skip_lines && text("--skip-lines") != "none") {
    const std::vector<int> lines = *arguments.integers("--skip-lines", 1);
    options.skip_lines->assign(lines.begin(), lines.end());
  }
  return read_strengths(std::filesystem::path(text("DATA")), options);
}

}  // namespace weibullkit::cli
