// Warning that specimens of different kinds were pooled: sizes, fracture origins or batches.
#include <algorithm>
#include <cmath>
#include <map>

#include "formats/text.hpp"
#include "input/strengths/roles.hpp"
#include "input/strengths/status.hpp"

namespace weibullkit::strengths {
namespace {

constexpr std::string_view size_scaling =
    "size scaling, by which calibrate brings them all to one size (docs/ceramics.md)";

/// Whether the numbers lie about a few levels, as measured lengths of 1 and 20 mm do.
bool is_clustered(const Profile& p) {
  std::vector<double> x = p.present_numbers();
  std::ranges::sort(x);
  for (std::size_t i = 3; i + 3 <= x.size(); ++i) {
    const double gap = x[i] - x[i - 1];
    if (gap > 0.3 * (p.most - p.least) && gap > 4 * (x[i - 1] - x[i - 3] + x[i + 2] - x[i]) &&
        gap > 0.2 * std::abs(x[i]))
      return true;
  }
  return false;
}

/// Readings of one quantity have few kinds too, if they are coarse: they differ little, or by one in the last
/// digit.
bool is_rounded_measurement(const Profile& p) {
  if (p.hint == Hint::group || p.hint == Hint::identifier || p.hint == Hint::origin ||
      (p.whole && !p.dimension))
    return false;
  const double range = p.most - p.least;
  return range < 0.08 * std::abs(p.median) ||
         (p.whole && p.least > 9 && range < 2 * static_cast<double>(p.distinct));
}

class PoolingCheck {
 public:
  PoolingCheck(const Survey& survey, const Roles& roles)
      : survey_(survey), options_(survey.options), roles_(roles), value_(survey[roles.values.front()]) {}

  void check(const Columns& unread) {
    for (const std::size_t j : unread) sort_by_kind(j);
    if (roles_.word && !roles_.origin && options_.origin.empty() && roles_.status &&
        survey_[*roles_.status].distinct > 2)
      origins_.push_back(*roles_.status);
    warn_of_kinds();
    if (roles_.group) check_groups(*roles_.group);
  }

 private:
  bool varies_within_groups(const Profile& p) const {
    if (!roles_.group) return true;
    std::map<std::string_view, std::size_t> first_rows;
    for (std::size_t i = 0; i < p.cells.size(); ++i) {
      const std::size_t first = first_rows.emplace(survey_[*roles_.group].cells[i], i).first->second;
      const bool close =
          std::abs(p.numbers[i] - p.numbers[first]) < 0.1 * (p.most - p.least) && !p.has_few_kinds();
      if (p.cells[i] != p.cells[first] && !close) return true;
    }
    return false;
  }

  static bool names_origins(const Profile& p) {
    return p.hint == Hint::origin || (p.hint != Hint::group && std::ranges::any_of(p.cells, [](auto cell) {
                                        return is_among(fold(cell), "surface volume edge pore inclusion");
                                      }));
  }

  void sort_by_kind(std::size_t column) {
    const Profile& p = survey_[column];
    // Flags that may tell survivors have been asked about, or set aside by the user.
    const bool settled = p.flags && (p.says_outcome || p.sense != Sense::unknown ||
                                     options_.failed == "none" || options_.censored == "none");
    if (p.running || (settled && p.hint != Hint::group) || !varies_within_groups(p)) return;
    // A remark on some rows is a kind too, and so is one on the strongest specimen, which may have survived.
    const auto top =
        static_cast<std::size_t>(std::ranges::find(value_.numbers, value_.most) - value_.numbers.begin());
    const bool remarks = !p.measured && p.filled < value_.filled &&
                         (p.distinct < p.filled ||
                          (top < p.cells.size() && !p.cells[top].empty() && 2 * p.filled <= value_.filled));
    const bool names_rows =
        roles_.values.size() > 2 && !options_.wide && !p.measured && p.hint != Hint::identifier;
    const bool kinds =
        p.has_few_kinds() || remarks || ((p.hint == Hint::origin || names_rows) && p.distinct > 1);
    const bool is_size = p.measured && (p.hint == Hint::size || p.dimension == Dimension::length ||
                                        p.dimension == Dimension::area);
    if (is_size) {
      // Less than this is the tolerance of machining.
      if (p.most > (kinds ? 1.1 : 1.5) * p.least && (kinds || p.hint == Hint::size || is_clustered(p)))
        sizes_.push_back(column);
    } else if (p.measured && is_rounded_measurement(p)) {
      return;
    } else if (kinds && names_origins(p)) {
      if (options_.origin.empty() && !roles_.several_values) origins_.push_back(column);
    } else if (kinds ||
               (p.measured && p.hint != Hint::identifier && is_clustered(p) && !is_clustered(value_)) ||
               (p.hint == Hint::group && is_clustered(p))) {
      // A word or a code under a vague heading may have been chosen before the test, or found after it.
      const bool vague = p.hint == Hint::none || has_word(survey_.name(column), "type");
      const bool coded = !p.measured || (p.whole && p.least >= 0 && p.most < 10);
      (vague && coded && !p.heads_blocks && !roles_.several_values ? unexplained_ : batches_)
          .push_back(column);
    }
  }

  /// Only one column can be the group, and one whose every cell differs would make a group of each row.
  std::string group_advice(const Columns& columns, std::string_view aim) const {
    const Profile& p = survey_[columns.front()];
    if (roles_.group || options_.wide) return fmt::format("{}, fit them in separate runs", aim);
    if (p.measured && !p.has_few_kinds())
      return fmt::format("{}, name their classes in a column for {}", aim, survey_.option("group", "NAME"));
    return fmt::format("{}, give {}; {} pools them without this warning", aim,
                       survey_.option("group", columns.front()), survey_.option("group", "none"));
  }

  void warn_of_kinds() const {
    if (!sizes_.empty()) {
      survey_.warn("specimens of different sizes under {} were pooled, although larger ones are weaker. {}{}",
                   survey_.labels(sizes_), group_advice(sizes_, "To keep the sizes apart"),
                   survey_.for_fit ? fmt::format(". Or use {}", size_scaling) : "");
    }
    if (!origins_.empty() && survey_.for_fit) {
      survey_.warn(
          "one law was fitted to rows that differ under {}. If it tells where or how each broke, give {} to "
          "fit each kind of flaw; {} pools them without this warning",
          survey_.labels(origins_), survey_.option("origin", origins_.front()),
          survey_.option("origin", "none"));
    }
    if (!batches_.empty()) {
      const Profile& first = survey_[batches_.front()];
      const bool may_be_sizes =
          survey_.for_fit && first.measured && first.hint == Hint::none && !first.dimension;
      survey_.warn("rows that differ under {} were pooled. {}{}", survey_.labels(batches_),
                   group_advice(batches_, "To keep them apart"),
                   may_be_sizes ? fmt::format(". If they are sizes, see {}", size_scaling) : "");
    }
    if (unexplained_.empty()) return;
    const std::size_t column = unexplained_.front();
    std::string advice;
    if (survey_.for_fit && !roles_.origin)
      advice =
          fmt::format(" If it tells where or how each broke, give {}.", survey_.option("origin", column));
    if (!roles_.tells_survivors())
      advice += fmt::format(" If a word in it marks survivors, give {}.",
                            survey_.option("censored", column, "WORD"));
    survey_.warn("rows that differ under {} were pooled.{} {}", survey_.labels(unexplained_), advice,
                 group_advice(unexplained_, "If it names batches known before the test"));
  }

  /// Origins are not groups: a specimen that broke at one kind of flaw has also survived the others.
  void check_groups(std::size_t column) const {
    const Profile& p = survey_[column];
    const auto survivor = std::ranges::find_if(p.cells, names_survivor);
    if (survivor != p.cells.end() && roles_.may_miss_survivors) {
      survey_.ask("{} under {} marks survivors, not a group; {}, or {} if every specimen failed",
                  excerpt(*survivor), p.label,
                  survey_.for_fit
                      ? fmt::format("give {} in place of the group", survey_.option("origin", column))
                      : "mark them in a column of their own",
                  survey_.option("failed", "none"));
    }
    if (survey_.for_fit && options_.origin.empty() && (names_origins(p) || survivor != p.cells.end())) {
      survey_.warn(
          "{} seems to tell where or how each specimen broke. As groups, such kinds get wrong parameters: "
          "give {} instead, or add {} if they are batches",
          p.label, survey_.option("origin", column), survey_.option("origin", "none"));
    }
  }

  const Survey& survey_;
  const StrengthOptions& options_;
  const Roles& roles_;
  const Profile& value_;
  Columns sizes_, origins_, batches_, unexplained_;
};

}  // namespace

void warn_of_pooling(const Survey& survey, const Roles& roles, const Columns& unread) {
  PoolingCheck(survey, roles).check(unread);
}

}  // namespace weibullkit::strengths
