// The specimens' rows of a table, looked over column by column, and what must be asked or said about them.
#pragma once

#include <functional>
#include <set>
#include <utility>

#include "formats/questions.hpp"
#include "formats/table_advice.hpp"
#include "formats/text.hpp"
#include "input/strengths/profile.hpp"
#include "input/strengths/roles.hpp"
#include "weibullkit/strengths.hpp"

namespace weibullkit::strengths {

enum class Outcome : std::uint8_t { none, failed, failed_before, failed_between, survived };

/// A campaign takes loads of any kind, but no origins, intervals or wide tables, and has no such options.
enum class Purpose { fit, one_of_sheets, campaign };

class Survey : public TableAdvice {
 public:
  /// Keeps the rows that hold specimens and that the options choose.
  Survey(WholeTable& whole, const StrengthOptions& given, Purpose purpose);

  const Profile& operator[](std::size_t column) const { return profiles_[column]; }
  std::size_t width() const { return profiles_.size(); }
  const std::string& name(std::size_t column) const { return file.columns()[column].name; }
  const std::string& label(std::size_t column) const { return profiles_[column].label; }
  const Profile& value() const { return profiles_[roles.values.front()]; }
  /// Of the specimen in this cell of the profiles.
  Outcome outcome(std::size_t cell) const { return outcomes[profiled_[cell]]; }
  /// The columns with no role that pass `test`.
  Columns unused(const std::function<bool(const Profile&)>& test) const;
  std::optional<LabelChoice> read_choice(std::string_view option, bool any_case);

  /// Keeps a question for settle(), unless one was asked about the first of these columns.
  template <class... Args>
  void ask(const Columns& about, fmt::format_string<Args...> message, Args&&... args) {
    ask_at(0, about, message, std::forward<Args>(args)...);
  }
  template <class... Args>
  void ask_at(std::size_t line, const Columns& about, fmt::format_string<Args...> message, Args&&... args) {
    if (!about.empty() && is_in_question(about.front())) return;
    questioned_.insert(about.begin(), about.end());
    questions_.add_at(line, fmt::format(message, std::forward<Args>(args)...));
  }
  bool is_in_question(std::size_t column) const { return questioned_.contains(column); }
  /// Throws one InputError with all the questions, if there are any.
  void settle() const {
    if (!questions_.empty()) throw error();
  }

  /// For a fault after which nothing more can be judged. The questions so far are asked with it.
  template <class... Args>
  [[noreturn]] void stop(fmt::format_string<Args...> message, Args&&... args) {
    ask({}, message, std::forward<Args>(args)...);
    throw error();
  }

  template <class... Args>
  void warn(fmt::format_string<Args...> message, Args&&... args) {
    warnings.push_back(file.name() + ": " + fmt::format(message, std::forward<Args>(args)...));
  }

  WholeTable& table;
  const TableReader& file;
  const StrengthOptions& options;
  const bool for_fit;
  RowList rows;
  Roles roles;
  std::vector<Outcome> outcomes;  ///< of each row of the table
  std::vector<std::string> warnings;

 private:
  void keep(RowList kept);
  RowList skipped_rows();
  std::string skipping(const RowList& skipped) const;
  InputError error() const;

  bool is_one_of_sheets_;
  RowList profiled_;  ///< the first and the last rows, whose cells the profiles hold
  std::vector<Profile> profiles_;
  Questions questions_;
  std::set<std::size_t> questioned_;
};

struct OtherRows {
  RowList statistics;  ///< set apart by their place and labels, and confirmed by their figures
  RowList doubtful;    ///< may be statistics or specimens
  RowList notes;       ///< under the table, without any figure
  RowList unlikely;    ///< kept, though they have an odd name or the figure of a statistic
};

// The steps of reading, in their order. Where the table is ambiguous, each asks and goes on with a guess, so
// that the other questions come to light.

/// Looks at all the rows. The labels that a choice asks for are those of specimens.
OtherRows find_other_rows(const Survey& survey, const std::vector<LabelChoice>& choices);
void assign_roles(Survey& survey);
void choose_value_column(Survey& survey);
/// For a list or a wide table.
void choose_value_columns(Survey& survey);
/// A first value must not pass for the header, nor a header for the first value.
void check_heading(Survey& survey);
/// Fills the sample and the number of rows of `read`, and the survey's outcomes.
void read_specimens(Survey& survey, Strengths& read);
/// Every column that was left out and could change the answer gets a question or a warning.
void check_unread_columns(Survey& survey, const Sample& sample);
void ask_for_sense(Survey& survey, std::size_t column, std::string_view cause);
void warn_of_pooling(Survey& survey, const Columns& unread);

}  // namespace weibullkit::strengths
