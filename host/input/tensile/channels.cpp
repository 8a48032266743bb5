#include "input/tensile/channels.hpp"

#include <algorithm>
#include <cmath>

#include "formats/text.hpp"
#include "input/tensile/behaviour.hpp"
#include "support/fail.hpp"
#include "support/names.hpp"
#include "tensile/record.hpp"

namespace weibullkit::tensile {
namespace {

constexpr std::string_view force_words =
    "force load kraft standardkraft last charge effort fuerza forza carga sila obciazenie 試験力 荷重";
constexpr std::string_view stress_words = "stress spannung contrainte sigma sig naprezenie 応力";
constexpr std::string_view gauge_words =
    "extensometer extensometre ekstensometr extenso ext clip gauge gage feindehnung ave dic";
constexpr std::string_view strain_words = "strain dehnung deformation deformacion odksztalcenie eps epsilon";
constexpr std::string_view stretch_words = "elongation allongement verlangerung wydluzenie standardweg";
constexpr std::string_view crosshead_words =
    "crosshead cross traverse traversenweg stroke actuator piston machine grip ストローク";
/// Mostly the crosshead's, but some laboratories name an extensometer's reading so.
constexpr std::string_view travel_words =
    "position displacement disp deplacement przemieszczenie lvdt extension travel weg course 変位";
constexpr std::string_view true_words = "true wahre vraie logarithmic hencky cauchy";
constexpr std::string_view other_words =
    "transverse lateral radial width diameter thickness querdehnung rate speed command setpoint error "
    "plastic";

/// What a name suggests of a channel of stretch, from the least to the most welcome.
enum class SensorName { none, unnamed, travel, stretch, strain, gauge };

bool is_called(const Signal& signal, std::string_view words) { return has_word(signal.column.label, words); }

SensorName sensor_name(const Signal& signal) {
  const bool stretches = signal.has(Dimension::strain) || signal.has(Dimension::length);
  if (!stretches && find_unit(signal.column.unit)) return SensorName::none;
  if (is_called(signal, gauge_words)) return SensorName::gauge;
  // Zwick's "standard travel" is the test's chosen strain signal, whichever sensor gives it.
  if (is_called(signal, travel_words) && is_called(signal, "standard")) return SensorName::stretch;
  if (is_called(signal, crosshead_words) || is_called(signal, travel_words)) return SensorName::travel;
  if (is_called(signal, strain_words) || (is_called(signal, "e") && is_called(signal, "true eng nominal")))
    return SensorName::strain;
  if (is_called(signal, stretch_words)) return SensorName::stretch;
  return stretches ? SensorName::unnamed : SensorName::none;
}

std::vector<const Signal*> usable_signals(const Recording& recording) {
  std::vector<const Signal*> usable;
  for (const Signal& signal : recording.signals) {
    if (signal.varies() && !is_called(signal, other_words)) usable.push_back(&signal);
  }
  return usable;
}

/// The one signal of the highest rank above 0. Copies of a column count as one.
template <class Rank>
const Signal* best_signal(const Recording& recording, const std::vector<const Signal*>& signals,
                          std::string_view what, std::string_view flag, Rank rank) {
  const Signal* best = nullptr;
  std::vector<std::string> tied;
  int highest = 1;
  for (const Signal* signal : signals) {
    const int value = rank(*signal);
    if (value < highest || (value == highest && best != nullptr && best->values == signal->values)) continue;
    if (value > highest) tied.clear();
    tied.push_back(excerpt(signal->column.label));
    highest = value;
    best = signal;
  }
  if (best == nullptr) {
    fail("{}: no column that varies is marked as {}; name it with {}. The columns are {}{}", recording.name,
         what, flag, recording.columns, recording.encoding_advice);
  }
  if (tied.size() > 1) {
    fail("{}: each of {} may be {}; choose one with {}{}", recording.name, join(tied), what, flag,
         recording.encoding_advice);
  }
  return best;
}

struct UnitRule {
  std::string_view flag;
  Dimension absolute, relative;
  std::string_view examples;
};

/// A stress or a strain that is `named` as such may go without a unit, for its size to tell.
Channel with_unit(const Recording& recording, const Signal& signal, const std::string& given, bool named,
                  const UnitRule& rule) {
  if (!signal.error.empty()) throw InputError(signal.error);
  const std::string& name = given.empty() ? signal.column.unit : given;
  if (name.empty() && named) return {&signal, name, {rule.relative, 1}};
  const auto unit = is_among(name, "1 - –") ? Unit{Dimension::strain, 1} : find_unit(name);
  if (unit && (unit->dimension == rule.absolute || unit->dimension == rule.relative))
    return {&signal, name, *unit};
  const std::string label = excerpt(signal.column.label);
  fail("{}: {}; give {} with one such as {}{}", recording.name,
       name.empty() ? label + " has no unit"
                    : fmt::format("{} cannot be the unit of {}", excerpt(name), label),
       rule.flag, rule.examples, recording.encoding_advice);
}

/// Of two lengths, in the same unit.
std::optional<double> length_ratio(const Signal& a, const Signal& b, const SensorComparison& seen) {
  if (!a.has(Dimension::length) || !b.has(Dimension::length)) return std::nullopt;
  return seen.elastic_ratio * find_unit(a.column.unit)->factor / find_unit(b.column.unit)->factor;
}

/// Whether `a` takes in a machine's stretch that `b` does not, by that factor.
bool is_softer_than(const Signal& a, const Signal& b, const std::vector<double>& load, double factor) {
  const auto seen = compare_sensors(a.values, b.values, load);
  if (!seen) return false;
  const bool names_agree = sensor_name(b) > SensorName::travel && sensor_name(a) != SensorName::gauge;
  return seen->softness > factor ||
         (!seen->yields && names_agree && length_ratio(a, b, *seen) > 1.5 * factor);
}

bool is_same_sensor(const Signal& a, const Signal& b, const std::vector<double>& load) {
  const auto seen = compare_sensors(a.values, b.values, load);
  if (!seen) return false;
  if (const auto ratio = length_ratio(a, b, *seen))
    return std::abs(*ratio - 1) < 0.08 && std::abs(seen->softness - 1) < 0.08;
  return seen->yields && std::abs(seen->softness - 1) < 0.01;
}

const Signal* stiffest_signal(const Recording& recording, const std::vector<const Signal*>& candidates,
                              bool true_stress, const std::vector<double>& load, double sign) {
  return best_signal(recording, candidates, "the strain or the extension", "--strain",
                     [&](const Signal& signal) {
                       const SensorName name = sensor_name(signal);
                       const auto beats_it = [&](const Signal* other) {
                         // A transverse gauge is stiff too, but it runs the other way.
                         return other != &signal && direction_of(other->values, load) == sign &&
                                is_softer_than(signal, *other, load, name > SensorName::travel ? 2 : 1.5);
                       };
                       if (std::ranges::any_of(candidates, beats_it)) return 0;
                       // Of two columns from one sensor, the strain needs no gauge length.
                       return 4 * static_cast<int>(name) + (signal.has(Dimension::strain) ? 2 : 0) +
                              (is_called(signal, true_words) == true_stress ? 1 : 0);
                     });
}

}  // namespace

std::string Channel::label() const { return excerpt(signal->column.label); }

bool holds_true_values(const Channel& channel) { return is_called(*channel.signal, true_words); }

bool holds_engineering_values(const Channel& channel) {
  return is_called(*channel.signal, "engineering eng nominal technische conventionnelle");
}

bool is_compressive(const Channel& channel) {
  return is_called(*channel.signal, "compressive compression druckkraft druckspannung stauchung");
}

Channel find_force(const Recording& recording, const TensileFileOptions& options, bool has_area) {
  const auto rank = [&](const Signal& signal) {
    const bool engineering = !is_called(signal, true_words);
    if (signal.given_as_strain) return 0;
    if (signal.has(Dimension::force)) return (has_area ? 12 : 6) + (is_called(signal, force_words) ? 1 : 0);
    if (signal.has(Dimension::stress))
      return (engineering ? 10 : 8) + (is_called(signal, stress_words) ? 1 : 0);
    if (is_called(signal, force_words)) return has_area ? 4 : 1;
    return is_called(signal, stress_words) ? (engineering ? 3 : 2) : 0;
  };
  const auto given = std::ranges::find_if(recording.signals, &Signal::given_as_force);
  const Signal& signal =
      given != recording.signals.end()
          ? *given
          : *best_signal(recording, usable_signals(recording), "the force or the stress", "--force", rank);
  return with_unit(recording, signal, options.force_unit, is_called(signal, stress_words),
                   {"--force-unit", Dimension::force, Dimension::stress, "N, kN, lbf, MPa or ksi"});
}

const Signal* find_stress_beside(const Recording& recording) {
  std::vector<const Signal*> found = usable_signals(recording);
  std::erase_if(found, [](const Signal* signal) {
    return !signal->has(Dimension::stress) || !signal->error.empty() || is_called(*signal, true_words) ||
           is_called(*signal, "modulus pressure druck");
  });
  return found.size() == 1 ? found.front() : nullptr;
}

const Signal* find_time(const Recording& recording) {
  const auto found = std::ranges::find_if(recording.signals, [](const Signal& signal) {
    return signal.has(Dimension::time) && signal.error.empty() && signal.varies();
  });
  return found == recording.signals.end() ? nullptr : &*found;
}

StrainChannels find_strain(const Recording& recording, const TensileFileOptions& options,
                           const Channel& force, const std::vector<double>& load, double sign) {
  constexpr std::size_t most_candidates = 40;
  std::vector<const Signal*> candidates = usable_signals(recording);
  std::erase_if(candidates,
                [&](const Signal* s) { return s == force.signal || sensor_name(*s) == SensorName::none; });
  const auto given = std::ranges::find_if(recording.signals, &Signal::given_as_strain);
  if (given == recording.signals.end() && candidates.size() > most_candidates)
    fail("{}: {} columns may be the strain; choose one with --strain", recording.name, candidates.size());
  const Signal& signal = given != recording.signals.end()
                             ? *given
                             : *stiffest_signal(recording, candidates, holds_true_values(force), load, sign);
  StrainChannels found{
      with_unit(recording, signal, options.strain_unit,
                sensor_name(signal) == SensorName::strain || is_called(signal, "strain"),
                {"--strain-unit", Dimension::length, Dimension::strain, "%, mm/mm, um/m, mm or in"})};
  int highest = 0;
  for (const Signal* other : candidates) {
    if (other == &signal || !other->error.empty()) continue;
    const bool softer = is_softer_than(*other, signal, load, 1.3);
    if (!softer && sensor_name(*other) != SensorName::travel) continue;
    const int rank = (softer ? 4 : 1) + (is_called(*other, crosshead_words) ? 2 : 0) +
                     (sensor_name(*other) == SensorName::travel ? 1 : 0);
    if (rank <= highest) continue;
    highest = rank;
    found.travel = other;
    found.stiffer_than_travel = softer;
  }
  found.follows_travel = found.travel != nullptr && is_same_sensor(signal, *found.travel, load);
  return found;
}

bool is_crosshead_travel(const StrainChannels& channels, const TensileRecord& record,
                         std::vector<std::string>& warnings) {
  const Signal& signal = *channels.strain.signal;
  const SensorName name = sensor_name(signal);
  const bool surely_named = name == SensorName::travel && is_called(signal, crosshead_words);
  const auto seen = behaviour_of(record);
  if (!seen) return name == SensorName::travel;
  if (channels.stiffer_than_travel) return surely_named && seen->modulus < 150e3;
  if (surely_named || (channels.follows_travel && is_called(*channels.travel, crosshead_words))) return true;
  // No machine is so stiff that a steel keeps this modulus.
  if (seen->modulus > 170e3) return false;
  if (name == SensorName::travel) return true;
  if (channels.follows_travel) return !(seen->speeding_up > 1.5 && seen->modulus > 60e3);
  const bool steady = seen->speeding_up && std::abs(*seen->speeding_up - 1) < 0.12;
  if (!steady || (name == SensorName::gauge && seen->yield_strain < 0.012)) return false;
  warnings.push_back(
      fmt::format("{}: {} is linear in time through yield, so it was taken as the crosshead's travel; an "
                  "extensometer does "
                  "that only under strain control",
                  record.name, channels.strain.label()));
  return true;
}

}  // namespace weibullkit::tensile
