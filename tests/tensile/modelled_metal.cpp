#include "modelled_metal.hpp"

#include <algorithm>
#include <functional>

namespace weibullkit::test {
namespace {

/// The true stress at a plastic strain.
using Flow = std::function<double(double)>;

struct Recipe {
  const char* kind;
  double modulus;
  Flow flow;
  double plateau = 0;
  double breaks_at = INFINITY;
};

Flow voce(double yield, double rise, double rate) {
  return [=](double p) { return yield * (1 + rise * (1 - std::exp(-rate * p))); };
}

Flow swift(double yield, double reference, double exponent) {
  return [=](double p) { return yield * std::pow(1 + p / reference, exponent); };
}

/// A sharp yield, an exponential knee, or Ramberg and Osgood's, which starts at no load at all.
Flow with_knee(Dice& dice, const Flow& flow) {
  const double depth = dice.between(0.05, 0.35);
  const double width = dice.scale(2e-4, 2e-3);
  const double exponent = dice.scale(6, 30);
  return dice.pick<Flow>({flow, [=](double p) { return flow(p) * (1 - depth * std::exp(-p / width)); },
                          [=](double p) { return flow(p) * std::pow(p / (p + 2 * width), 1 / exponent); }});
}

Flow with_plateau(Dice& dice, const Flow& flow, double length) {
  const double upper = dice.chance(0.7) ? dice.between(0.01, 0.15) : 0;
  const double width = dice.scale(1e-4, 8e-4);
  const double serration = dice.chance(0.4) ? dice.between(0.001, 0.006) : 0;
  const double level = dice.pick({0.0, 1.0});  // in true stress, or in force
  return [=](double p) {
    const double waves = p < length ? serration * (std::sin(2100 * p) + std::sin(900 * p)) / 2 : 0;
    return flow(std::max(p - length, 0.0)) * std::exp(level * std::min(p, length)) *
           (1 + upper * std::exp(-p / width) + waves);
  };
}

Recipe draw_recipe(Dice& dice) {
  const double stiff = dice.between(0.95, 1.05);
  const double u = dice.between(0, 1);
  const double v = dice.between(0, 1);
  const double w = dice.between(0, 1);
  using std::lerp;
  switch (dice.below(10)) {
    case 0:
    case 1: {
      const double plateau = dice.between(0.005, 0.035);
      const Flow flow = voce(lerp(230, 550, u), lerp(0.3, 1.0, v), lerp(9, 22, w));
      return {"steel with a plateau", 205e3 * stiff, with_plateau(dice, flow, plateau), plateau};
    }
    case 2:
      return {"steel", 205e3 * stiff,
              with_knee(dice, swift(lerp(180, 700, u), lerp(0.003, 0.03, v), lerp(0.08, 0.24, w)))};
    case 3:
      return {"stainless steel", 195e3 * stiff,
              with_knee(dice, voce(lerp(210, 340, u), lerp(3, 4.5, v), lerp(1.8, 3, w)))};
    case 4:
      return {"aluminium", 70e3 * stiff,
              with_knee(dice, voce(lerp(90, 500, u), lerp(0.2, 1.3 - 0.9 * u, v), lerp(10, 28, w)))};
    case 5:
      return {"copper", 117e3 * stiff,
              with_knee(dice, voce(lerp(55, 140, u), lerp(4, 1.5, u) * lerp(0.8, 1.2, v), lerp(5, 9, w)))};
    case 6:
      return {"titanium", 112e3 * stiff,
              with_knee(dice, voce(lerp(750, 1050, u), lerp(0.15, 0.3, v), lerp(9, 20, w)))};
    case 7:
      return {"high-strength steel", 200e3 * stiff,
              with_knee(dice, voce(lerp(950, 1700, u), lerp(0.1, 0.35, v), lerp(20, 80, w)))};
    case 8: {
      const double modulus = dice.pick({70e3, 117e3, 205e3}) * stiff;
      return {"metal that hardly hardens", modulus,
              with_knee(dice, voce(modulus * lerp(0.0025, 0.006, u), lerp(0.01, 0.08, v), lerp(15, 50, w)))};
    }
    default: {
      const double modulus = dice.pick({45e3, 72e3, 170e3}) * stiff;
      const Flow flow = with_knee(dice, swift(modulus * lerp(0.0018, 0.003, u), 0.004, lerp(0.14, 0.22, v)));
      return {"casting", modulus, flow, 0, lerp(0.008, 0.06, w)};
    }
  }
}

}  // namespace

Metal draw_metal(Dice& dice) {
  const Recipe recipe = draw_recipe(dice);
  Metal metal{recipe.kind, recipe.modulus};
  const auto add = [&](double plastic, double stress) {
    const double stretch = std::exp(plastic + stress / metal.modulus);
    metal.strain.push_back(stretch - 1);
    metal.stress.push_back(stress / stretch);
  };
  constexpr double first_plastic = 1e-9;
  for (int i = 0; i < 100; ++i) add(0, recipe.flow(first_plastic) * i / 100);
  double p = first_plastic;
  while (p < recipe.breaks_at) {
    add(p, recipe.flow(p));
    if (p > recipe.plateau + 0.002 && metal.stress.back() < metal.stress.end()[-2]) break;
    p += std::min(0.1 * p, 1e-4 + 0.005 * p);
  }
  // An upper yield point is not the strength.
  const auto hardening =
      recipe.plateau > 0 ? std::ranges::lower_bound(metal.strain, recipe.plateau) : metal.strain.begin();
  metal.strongest = static_cast<std::size_t>(
      std::max_element(metal.stress.begin() + (hardening - metal.strain.begin()), metal.stress.end()) -
      metal.stress.begin());
  const double neck = dice.between(0.02, 0.05) + dice.between(0.1, 0.7) * p;
  const double loss = dice.chance(0.25) ? 0 : dice.between(0.03, 0.3);
  for (int i = 1; i <= 200 && p < recipe.breaks_at; ++i)
    add(p + neck * i / 200, recipe.flow(p + neck * i / 200) * (1 - loss * i * i / 4e4));

  const auto beyond = [&](std::size_t i) {
    return metal.strain[i] - metal.stress[i] / metal.modulus - 0.002;
  };
  while (beyond(metal.yielded) < 0) ++metal.yielded;
  const std::size_t i = metal.yielded;
  metal.proof_stress =
      std::lerp(metal.stress[i], metal.stress[i - 1], beyond(i) / (beyond(i) - beyond(i - 1)));
  return metal;
}

}  // namespace weibullkit::test
