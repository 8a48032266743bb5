#include "solvers/calculix.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "beremin/field_builder.hpp"
#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

enum Quantity : std::size_t { stress, peeq, volume, strain, quantities };

struct BlockKind {
  std::string_view heading;
  std::string_view key;  // of *EL PRINT
  std::size_t values;
};

constexpr std::array<BlockKind, quantities> block_kinds = {{{"stresses (elem", "S", 6},
                                                            {"equivalent plastic strain (elem", "PEEQ", 1},
                                                            {"volume (element", "EVOL", 1},
                                                            {"strains (elem", "E", 6}}};

/// Takes the first word off `text`.
std::string_view take_word(std::string_view& text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t'; };
  const auto* const start = std::find_if_not(text.begin(), text.end(), is_space);
  const auto* const end = std::find_if(start, text.end(), is_space);
  text = {end, text.end()};
  return {start, end};
}

/// CalculiX ends its numbers with an exponent such as E+02.
bool ends_in_whole_number(std::string_view text) {
  return text.size() >= 4 && text[text.size() - 4] == 'E' && is_digit(text.back());
}

bool same_name(std::string_view a, std::string_view b) {
  const auto upper = [](char c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; };
  return std::ranges::equal(a, b, {}, upper, upper);
}

/// What is printed for a point at the current time. An element's volume stands under its point 0.
struct Printed {
  std::array<bool, quantities> has{};
  bool selected = false;
  std::size_t line = 0;  // of the stress
  SymmetricTensor stress{};
  SymmetricTensor strain{};
  double scalar = 0;  // the plastic strain, or the volume
  double points = 0;  // of an element
};

class DatParser {
 public:
  DatParser(Input input, const FieldOptions& options, std::string region)
      : lines_(std::move(input)),
        region_(std::move(region)),
        needs_strain_(options.strain_correction),
        builder_(lines_.name(), {.step = true, .element = true, .peeq = true, .stress = true, .strain = true},
                 options) {}

  Fields parse() && {
    std::string_view line;
    while (lines_.next(line)) {
      const std::string_view text = trim(line);
      if (!lines_.line_was_ended() && !line.empty() && !ends_in_whole_number(text)) {
        lines_.fail("the file is truncated in the middle of this line. Let CalculiX finish, or run it again");
      }
      if (text.empty()) continue;
      if (!is_digit(text.front())) {
        read_heading(text);
      } else if (block_) {
        read_row(text, *block_);
      }
    }
    end_step();
    if (steps_ == 0) refuse_empty();
    return std::move(builder_).finish();
  }

 private:
  void read_heading(std::string_view text) {
    const auto* const kind =
        std::ranges::find_if(block_kinds, [&](const BlockKind& k) { return text.starts_with(k.heading); });
    block_.reset();
    if (kind == block_kinds.end() || (kind == &block_kinds[strain] && !needs_strain_)) return;

    constexpr std::string_view before_set = "for set ";
    constexpr std::string_view before_time = " and time";
    const std::size_t set_at = text.find(before_set);
    const std::size_t time_at = text.rfind(before_time);
    std::optional<double> time;
    if (time_at != std::string_view::npos && set_at < time_at) {
      time = parse_fortran_number(trim(text.substr(time_at + before_time.size())));
    }
    if (!time) lines_.fail("this heading should end in 'for set NAME and time T'. The file is damaged");
    if (time != time_) end_step();
    time_ = time;
    block_ = static_cast<Quantity>(kind - block_kinds.begin());
    printed_now_[*block_] = true;
    const std::string set(trim(text.substr(0, time_at).substr(set_at + before_set.size() - 1)));
    in_region_ = region_.empty() || same_name(set, region_);
    constexpr std::size_t sets_worth_listing = 20;
    if (block_ == stress && sets_.size() < sets_worth_listing && std::ranges::count(sets_, set) == 0) {
      sets_.push_back(set);
    }
  }

  std::int64_t take_label(std::string_view& text) const {
    const std::string_view word = take_word(text);
    std::int64_t label = 0;
    const auto [end, error] = std::from_chars(word.begin(), word.end(), label);
    if (error != std::errc() || end != word.end() || label < 1) {
      lines_.fail(fmt::format("expected the number of an element or point, not {}", excerpt(word)));
    }
    return label;
  }

  Printed& entry(const PointName& name) {
    const std::uint32_t index = index_[name];
    if (index == printed_.size()) printed_.emplace_back();
    return printed_[index];
  }

  void read_row(std::string_view text, Quantity quantity) {
    const std::int64_t element = take_label(text);
    Printed& point = entry({element, quantity == volume ? 0 : take_label(text)});
    double* values = quantity == stress ? point.stress.data() : &point.scalar;
    if (quantity == strain) values = point.strain.data();
    const BlockKind& kind = block_kinds[quantity];
    for (std::size_t k = 0; k < kind.values; ++k) {
      const std::string_view word = take_word(text);
      const std::optional<double> value = parse_fortran_number(word);
      if (word.empty())
        lines_.fail(fmt::format("this row of {} is cut short. The file is damaged", kind.key));
      if (!value) {
        lines_.fail(
            fmt::format("{} of element {} is {}, not a finite number. Check that the analysis converged",
                        kind.key, element, excerpt(word)));
      }
      values[k] = *value;
    }
    if (quantity == volume && point.scalar < 0) {
      lines_.fail(fmt::format("element {} has a negative volume: it is inverted", element));
    }
    point.has[quantity] = true;
    if (quantity == stress && in_region_) {
      point.selected = true;
      point.line = lines_.line_number();
    }
  }

  [[noreturn]] void refuse_missing(Quantity quantity, std::int64_t element) const {
    const std::string_view key = block_kinds[quantity].key;
    if (!printed_now_[quantity] && steps_ == 0) {
      fail(
          "{}: the block of {} is missing at time {}. Add {} to *EL PRINT; if it is there, the file is "
          "truncated",
          lines_.name(), key, *time_, key);
    }
    fail(
        "{}: {} of element {} is missing at time {}. The file is truncated, or *EL PRINT does not give S, "
        "PEEQ and EVOL for the same elements at every time",
        lines_.name(), key, element, *time_);
  }

  /// A point that has a plastic strain, or had a stress before, shows where a block of stresses ends early.
  void check_stresses_are_whole() const {
    for (std::size_t i = 0; i < printed_.size(); ++i) {
      const Printed& point = printed_[i];
      if (!point.has[stress] && (point.selected || (region_.empty() && point.has[peeq]))) {
        refuse_missing(stress, index_.names()[i].element);
      }
    }
  }

  void add_point(const Printed& point, const PointName& name, const Printed& element) {
    if (!point.has[peeq]) refuse_missing(peeq, name.element);
    if (!element.has[volume]) refuse_missing(volume, name.element);
    if (needs_strain_ && !point.has[strain]) refuse_missing(strain, name.element);
    try {
      builder_.add({.step = static_cast<double>(steps_),
                    .load = *time_,
                    .name = name,
                    .volume = element.scalar / element.points,
                    .peeq = point.scalar,
                    .stress = point.stress,
                    .strain = point.strain});
    } catch (const InputError& error) {
      fail("{}:{}: {}", lines_.name(), point.line, error.what());
    }
  }

  void end_step() {
    if (!time_) return;
    check_stresses_are_whole();
    std::vector<std::size_t> selected;
    for (std::size_t i = 0; i < printed_.size(); ++i) {
      if (!printed_[i].selected) continue;
      selected.push_back(i);
      entry({index_.names()[i].element, 0}).points += 1;
    }
    for (const std::size_t i : selected) {
      const PointName name = index_.names()[i];
      add_point(printed_[i], name, entry({name.element, 0}));
    }
    if (selected.empty()) {
      index_ = {};
      printed_.clear();
    } else {
      ++steps_;
    }
    for (Printed& point : printed_) point = {.selected = point.selected};
    printed_now_ = {};
  }

  [[noreturn]] void refuse_empty() const {
    if (region_.empty() || sets_.empty()) {
      fail("{}: the block of S is missing. Ask CalculiX for S, PEEQ and EVOL with *EL PRINT", lines_.name());
    }
    fail("{}: no stresses are printed for the set '{}', only for {}. Add *EL PRINT,ELSET={} to the deck",
         lines_.name(), region_, join(sets_), region_);
  }

  LineReader lines_;
  std::string region_;
  bool needs_strain_;
  FieldBuilder builder_;
  PointIndex index_;
  std::vector<Printed> printed_;
  std::vector<std::string> sets_;
  std::array<bool, quantities> printed_now_{};
  std::optional<double> time_;
  std::optional<Quantity> block_;
  bool in_region_ = true;
  std::size_t steps_ = 0;
};

}  // namespace

Fields read_calculix(Input input, const FieldOptions& options, const std::string& region) {
  return DatParser(std::move(input), options, region).parse();
}

}  // namespace weibullkit
