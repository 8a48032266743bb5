#include "solvers/abaqus_report.hpp"

#include <algorithm>

#include "formats/text.hpp"
#include "solvers/table_split.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

std::vector<std::string> report_words(std::string_view line) {
  std::vector<std::string> words;
  for (line = trim(line); !line.empty(); line = trim(line.substr(words.back().size()))) {
    words.emplace_back(line.substr(0, line.find_first_of(" \t")));
  }
  return words;
}

/// A name such as "S.Max. Prin" has a space in it, so the ends of "@Loc 1" under the names show their
/// columns.
std::vector<std::string> variables_of_report(const std::string& names, std::string_view under) {
  std::vector<std::size_t> edges;
  for (std::size_t at = under.find("@Loc"); at != std::string_view::npos; at = under.find("@Loc", at + 1)) {
    edges.push_back(std::min(under.find(' ', under.find_first_not_of(' ', at + 4)), under.size()));
  }
  std::vector<std::string> words = report_words(names);
  std::erase_if(words, [](const std::string& word) { return is_among(word, "Element Label Int"); });
  if (words.size() == edges.size()) return words;
  words.clear();
  const std::size_t point = under.find("Pt");
  std::size_t start = point == std::string_view::npos ? 0 : point + 2;
  for (const std::size_t edge : edges) {
    words.emplace_back(trim(std::string_view(names).substr(std::min(start, names.size()), edge - start)));
    start = edge;
  }
  return words;
}

class ReportParser {
 public:
  ReportParser(Input input, const std::string& encoding)
      : lines_(std::move(input), encoding), texts_(lines_.name()) {}

  std::vector<Input> parse() && {
    for (std::string_view line; lines_.next(line);) {
      const std::string_view text = trim(line);
      if (text.empty()) continue;
      if (state_ != State::outside && is_digit(text.front())) {
        read_row(text);
      } else if (state_ == State::heading) {
        read_heading(line);
      } else {
        read_title(text);
      }
    }
    if (state_ == State::heading || !cells_.empty()) lines_.fail("the report is truncated here");
    std::vector<Input> tables = std::move(texts_).tables();
    if (tables.empty()) {
      fail("{}: nothing is reported at integration points. Choose that position in Report > Field Output",
           lines_.name());
    }
    return tables;
  }

 private:
  enum class State { outside, heading, rows };

  void read_title(std::string_view text) {
    if (state_ == State::rows) {
      if (text.starts_with('-') && !cells_.empty()) return read_row(text);
      if (text.starts_with("NoValue")) return read_row(text);
      if (!cells_.empty()) lines_.fail("the row above this line is cut short");
      const bool ends_table =
          text.starts_with('*') || has_word(text, "minimum maximum total field output source");
      if (!ends_table)
        lines_.fail(fmt::format("{} is neither a row nor the end of the table", excerpt(text)));
      state_ = State::outside;
    }
    const auto after_colon = [&] {
      std::string value(trim(text.substr(text.find(':') + 1)));
      std::ranges::replace_if(
          value, [](char c) { return c == '\t' || c == '"'; }, ' ');
      return value;
    };
    if (text.starts_with("Step:")) step_ = after_colon();
    if (text.starts_with("Frame:")) frame_ = after_colon();
    if (text.starts_with("Source 2"))
      lines_.fail("this report mixes several frames in one table. Report one at a time");
    if (text.find("@Loc") != std::string_view::npos && has_word(text, "pt")) {
      lines_.fail(
          "the line 'Field Output reported at integration points' above this table is missing or damaged");
    }
    if (!text.starts_with("Field Output reported at integration points")) return;
    if (frame_.empty()) lines_.fail("no line 'Frame:' stands above this table");
    // A region is named after its part: BAR-1.Region_1.
    part_ = after_colon();
    if (text.find("for region") != std::string_view::npos) part_ = part_.substr(0, part_.find('.'));
    variables_.clear();
    names_.clear();
    heading_line_ = lines_.line_number();
    state_ = State::heading;
  }

  /// On a narrow page the heading and each row go on over several lines.
  void read_heading(std::string_view line) {
    if (line.find("@Loc") != std::string_view::npos) {
      for (std::string& name : variables_of_report(names_, line)) variables_.push_back(std::move(name));
    } else {
      names_ = line;
    }
  }

  void read_row(std::string_view text) {
    if (state_ == State::heading) {
      if (variables_.empty())
        lines_.fail("the names of the variables, with '@Loc 1' under them, are missing");
      texts_.open({"Step\tFrame\tPart Instance Name\tElement Label\tIntPt\t" + join(variables_, "\t")},
                  heading_line_);
      state_ = State::rows;
    }
    if (!lines_.line_was_ended() && text.size() < last_row_size_)
      lines_.fail("the report is truncated in this row");
    last_row_size_ = cells_.empty() ? text.size() : 0;
    for (std::string& word : report_words(text)) cells_.push_back(std::move(word));
    const std::size_t width = variables_.size() + 2;
    if (cells_.size() > width) {
      lines_.fail(fmt::format("a row of {} values, where the heading has {} columns", cells_.size(), width));
    }
    if (cells_.size() < width) return;
    texts_.add(fmt::format("{}\t{}\t{}\t{}", step_, frame_, part_, join(cells_, "\t")), lines_.line_number());
    cells_.clear();
  }

  LineReader lines_;
  TableTexts texts_;
  State state_ = State::outside;
  std::string step_ = "Step";
  std::string frame_;
  std::string part_;
  std::string names_;
  std::vector<std::string> variables_;
  std::size_t heading_line_ = 0;
  std::vector<std::string> cells_;
  std::size_t last_row_size_ = 0;
};

}  // namespace

bool is_abaqus_report(Input& input) {
  std::string head(input.peek(1 << 12));
  std::erase(head, '\0');  // UTF-16
  return head.find("Field Output Report") != std::string::npos && head.find("Frame:") != std::string::npos;
}

std::vector<Input> tables_of_abaqus_report(Input input, const std::string& encoding) {
  return ReportParser(std::move(input), encoding).parse();
}

}  // namespace weibullkit
