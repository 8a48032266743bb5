#include "solvers/calculix_deck.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <optional>

#include "formats/numbers.hpp"
#include "formats/text.hpp"
#include "support/fail.hpp"

namespace weibullkit {
namespace {

using DeckFamily = CalculixDeck::Family;

CalculixDeck::Type deck_type_named(const std::string& name) {
  const std::string folded = fold(name);
  const std::string prefix = folded.substr(0, 3);
  std::size_t nodes = 0;
  std::from_chars(folded.data() + prefix.size(), folded.data() + folded.size(), nodes);
  const std::string count = std::to_string(nodes);
  if (prefix == "c3d" && is_among(count, "4 6 8 10 15 20")) return {name, DeckFamily::solid, nodes};
  if (!is_among(prefix, "cax cpe cps") || !is_among(count, "3 4 6 8")) return {name};
  return {name, prefix == "cax" ? DeckFamily::axisymmetric : DeckFamily::plane, nodes};
}

/// As in CalculiX, a later definition replaces an earlier one of the same number.
template <class Item>
void sort_by_number(std::vector<Item>& items) {
  if (std::ranges::adjacent_find(items, std::greater_equal(), &Item::number) == items.end()) return;
  std::ranges::reverse(items);
  std::ranges::stable_sort(items, {}, &Item::number);
  const auto same = [](const Item& a, const Item& b) { return a.number == b.number; };
  items.erase(std::unique(items.begin(), items.end(), same), items.end());
}

template <class Item>
const Item* with_number(const std::vector<Item>& items, std::int64_t number) {
  // Numbers mostly run from 1 without gaps.
  if (number >= 1 && number <= std::ssize(items) && items[number - 1].number == number)
    return &items[number - 1];
  const auto found = std::ranges::lower_bound(items, number, {}, &Item::number);
  return found != items.end() && found->number == number ? &*found : nullptr;
}

class DeckParser {
 public:
  explicit DeckParser(std::filesystem::path folder) : folder_(std::move(folder)) {}

  CalculixDeck parse(Input input) && {
    deck_.name = input.name();
    read_file(std::move(input), 0);
    if (nodes_wanted_ > 0) fail("{}: the file ends within an element", deck_.name);
    if (deck_.elements.empty()) fail("{}: there is no *ELEMENT in this deck", deck_.name);
    sort_by_number(deck_.nodes);
    sort_by_number(deck_.elements);
    return std::move(deck_);
  }

 private:
  enum class Card { other, node, element, section, nodal_thickness, procedure };

  void read_file(Input input, int depth) {
    LineReader lines(std::move(input));
    for (std::string_view line; lines.next(line);) {
      line = trim(line);
      if (line.empty() || line.starts_with("**") || (card_ == Card::other && line.front() != '*')) continue;
      cells_.clear();
      while (!line.empty()) {
        const std::size_t end = std::min(line.find(','), line.size());
        cells_.push_back(trim(line.substr(0, end)));
        line.remove_prefix(std::min(end + 1, line.size()));
      }
      if (!cells_[0].starts_with('*')) {
        read_data(lines);
      } else if (const std::string keyword = fold(cells_[0]); keyword == "include") {
        include(lines, depth);
      } else {
        read_keyword(lines, keyword);
      }
    }
  }

  void include(const LineReader& lines, int depth) {
    constexpr int max_depth = 10;
    constexpr int max_files = 10'000;
    std::string name(parameter("input").value_or(""));
    std::erase(name, '"');
    if (depth == max_depth || ++included_ > max_files) lines.fail("too many files are included here");
    std::error_code ignored;
    if (folder_.empty() || !std::filesystem::is_regular_file(folder_ / name, ignored)) {
      lines.fail(fmt::format("the included file {} is not there", excerpt(name)));
    }
    read_file(Input(folder_ / name), depth + 1);
  }

  std::optional<std::string_view> parameter(std::string_view name) const {
    for (std::size_t k = 1; k < cells_.size(); ++k) {
      const std::size_t equals = cells_[k].find('=');
      if (fold(cells_[k].substr(0, equals)) != name) continue;
      return equals == std::string_view::npos ? std::string_view() : trim(cells_[k].substr(equals + 1));
    }
    return std::nullopt;
  }

  void read_keyword(const LineReader& lines, const std::string& keyword) {
    if (nodes_wanted_ > 0) lines.fail("the element above this line lacks some of its nodes");
    card_ = Card::other;
    if (keyword == "node") {
      card_ = Card::node;
    } else if (keyword == "element") {
      deck_.types.push_back(deck_type_named(std::string(parameter("type").value_or(""))));
      card_ = Card::element;
    } else if (keyword == "solidsection") {
      deck_.thicknesses.push_back(1);
      card_ = Card::section;
    } else if (keyword == "nodalthickness") {
      card_ = Card::nodal_thickness;
    } else if (is_among(keyword,
                        "static dynamic visco heattransfer coupledtemperaturedisplacement "
                        "uncoupledtemperaturedisplacement")) {
      start_step(lines);
    }
  }

  /// After TIME RESET, a step ends at the total time at which the one before it ended.
  void start_step(const LineReader& lines) {
    CalculixDeck::Step step;
    if (!deck_.steps.empty()) step.start = deck_.steps.back().start + deck_.steps.back().period;
    resets_time_ = parameter("timereset").has_value();
    if (const auto start = parameter("totaltimeatstart")) step.start = number(lines, *start);
    if (resets_time_) step.start -= step.period;
    deck_.steps.push_back(step);
    card_ = Card::procedure;
  }

  static double number(const LineReader& lines, std::string_view text) {
    if (text.empty()) return 0;
    const std::optional<double> value = parse_fortran_number(text);
    if (!value) lines.fail(fmt::format("{} is not a number", excerpt(text)));
    return *value;
  }

  static std::int32_t label(const LineReader& lines, std::string_view text) {
    std::int32_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc() || end != text.end()) {
      lines.fail(fmt::format("expected the number of a node or element, not {}", excerpt(text)));
    }
    return value;
  }

  void read_data(const LineReader& lines) {
    const auto cell = [&](std::size_t k) { return k < cells_.size() ? number(lines, cells_[k]) : 0; };
    if (card_ == Card::node) {
      deck_.nodes.push_back({label(lines, cells_[0]), {cell(1), cell(2), cell(3)}});
    } else if (card_ == Card::element) {
      read_element(lines);
    } else if (card_ == Card::nodal_thickness) {
      if (deck_.thicknesses.empty() || deck_.thicknesses.back() != cell(1))
        deck_.thicknesses.push_back(cell(1));
    } else if (card_ == Card::section && cell(0) > 0) {
      deck_.thicknesses.back() = cell(0);
    } else if (card_ == Card::procedure && cell(1) > 0) {
      CalculixDeck::Step& step = deck_.steps.back();
      if (resets_time_) step.start += step.period - cell(1);
      step.period = cell(1);
      card_ = Card::other;
    }
  }

  void read_element(const LineReader& lines) {
    std::size_t next = 0;
    if (nodes_wanted_ == 0) {
      deck_.elements.push_back({label(lines, cells_[next++]),
                                static_cast<std::uint32_t>(deck_.types.size() - 1),
                                deck_.connections.size()});
      nodes_wanted_ = deck_.types.back().nodes;
    }
    for (; next < cells_.size() && nodes_wanted_ > 0; ++next, --nodes_wanted_) {
      deck_.connections.push_back(label(lines, cells_[next]));
    }
  }

  std::filesystem::path folder_;
  CalculixDeck deck_;
  std::vector<std::string_view> cells_;
  Card card_ = Card::other;
  std::size_t nodes_wanted_ = 0;
  bool resets_time_ = false;
  int included_ = 0;
};

/// CalculiX solves a flat element as a solid one: a slab, here of unit thickness, or a wedge of 2 degrees.
std::vector<Position> expanded_element(const std::vector<Position>& flat, bool axisymmetric) {
  const std::size_t corners = flat.size() > 4 ? flat.size() / 2 : flat.size();
  std::vector<Position> solid;
  const auto add_layer = [&](std::size_t first, double side) {
    const double angle = side * std::numbers::pi / 180;
    for (std::size_t k = first; k < first + corners; ++k) {
      const double x = flat[k][0];
      solid.push_back(axisymmetric ? Position{x * std::cos(angle), flat[k][1], x * std::sin(angle)}
                                   : Position{x, flat[k][1], side / 2});
    }
  };
  for (std::size_t first = 0; first < flat.size(); first += corners) {
    add_layer(first, -1);
    add_layer(first, 1);
  }
  if (flat.size() > corners) add_layer(0, 0);
  return solid;
}

}  // namespace

bool CalculixDeck::is_axisymmetric() const {
  return std::ranges::count(types, Family::axisymmetric, &Type::family) > 0;
}

std::vector<double> CalculixDeck::shares(std::int64_t number, std::size_t points,
                                         double printed_volume) const {
  const Element* element = with_number(elements, number);
  if (element == nullptr) fail("element {} is not in the deck", number);
  const Type& type = types[element->type];
  if (type.family == Family::other) fail("the weights of the type {} are not known", excerpt(type.name));
  std::vector<Position> places;
  places.reserve(type.nodes);
  for (std::size_t k = 0; k < type.nodes; ++k) {
    const Node* node = with_number(nodes, connections[element->first_node + k]);
    if (node == nullptr) fail("node {} is not in the deck", connections[element->first_node + k]);
    places.push_back(node->at);
  }
  if (type.family != Family::solid) places = expanded_element(places, type.family == Family::axisymmetric);
  std::vector<double> volumes = point_volumes(places, points);
  if (volumes.empty()) fail("element {} has {} points, which a {} has not", number, points, type.name);

  const double signed_sum = std::accumulate(volumes.begin(), volumes.end(), 0.0);
  const auto miss = [&](double thickness) {
    return std::abs(thickness * std::abs(signed_sum) - printed_volume);
  };
  const bool has_thickness = type.family == Family::plane && !thicknesses.empty();
  const double thickness = has_thickness ? std::ranges::min(thicknesses, {}, miss) : 1;
  constexpr double tolerance = 1e-3;
  if (!(miss(thickness) < tolerance * printed_volume)) {
    fail("the nodes of element {} give a volume of {:.6g}, but its EVOL is {:.6g}", number,
         thickness * std::abs(signed_sum), printed_volume);
  }
  for (double& volume : volumes) volume /= signed_sum;
  if (std::ranges::min(volumes) < 0) fail("element {} is inverted at one of its points", number);
  return volumes;
}

CalculixDeck read_calculix_deck(Input input, const std::filesystem::path& folder) {
  return DeckParser(folder).parse(std::move(input));
}

CalculixDeck read_calculix_deck(const std::filesystem::path& path) {
  return read_calculix_deck(Input(path), path.has_parent_path() ? path.parent_path() : ".");
}

}  // namespace weibullkit
