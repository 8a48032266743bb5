// Failure flags as people type them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "input/strengths/survey.hpp"

namespace weibullkit::strengths {

/// F is "failed" beside S, but "false" beside T; S is "suspended" beside F, but "sí" beside N.
enum class Mark : std::uint8_t {
  unknown,
  yes,
  no,
  failure,
  survivor,
  letter_f,
  letter_t,
  letter_s,
  letter_n
};

Mark mark_of(std::string_view cell);

/// Whether a note such as "runout at 1e7" says that the specimen did not break.
bool mentions_survival(std::string_view cell);
/// Whether a label, such as "Suspended", is that and nothing else. A letter is not enough.
bool names_survivor(std::string_view cell);

class StatusColumn {
 public:
  /// With `word`, that is yes and everything else is no.
  StatusColumn(const Survey& survey, std::size_t column, bool yes_is_survivor,
               std::optional<std::string> word);

  /// Whether the specimen of the table's current row failed.
  bool failed();

 private:
  bool has_seen(Mark mark) const { return ((seen_ >> static_cast<unsigned>(mark)) & 1U) != 0; }
  void see(Mark mark) { seen_ |= 1U << static_cast<unsigned>(mark); }
  bool blank_is_failure() const;

  const Survey& survey_;
  const TableReader& table_;
  std::size_t column_;
  bool yes_is_survivor_;
  std::optional<std::string> word_;
  unsigned seen_ = 0;
  bool f_is_false_ = false;
};

}  // namespace weibullkit::strengths
