// Records made from known laws, with the faults of real ones.
#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <random>

#include "harness/harness.hpp"
#include "tensile/series.hpp"

namespace weibullkit::tensile {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

struct MadeBar {
  double modulus = 200'000;
  std::function<double(double)> flow = [](double p) { return 400 + 300 * (1 - std::exp(-15 * p)); };
  double last_plastic = 0.3;
  int elastic_points = 300;
  int plastic_points = 3000;

  /// The engineering strain and stress.
  std::pair<double, double> at(double plastic) const {
    const double stretch = std::exp(plastic + flow(plastic) / modulus);
    return {stretch - 1, flow(plastic) / stretch};
  }

  Record record() const {
    Record made;
    const auto add = [&](double strain, double stress) {
      made.strain.push_back(strain);
      made.stress.push_back(stress);
    };
    for (int i = 0; i < elastic_points; ++i) {
      const double stress = at(0).second * i / elastic_points;
      add(stress / modulus, stress);
    }
    for (int i = 0; i <= plastic_points; ++i)
      std::apply(add, at(last_plastic * std::pow(1.0 * i / plastic_points, 1.5)));
    return made;
  }

  /// Considère's point, by search.
  std::pair<double, double> necking() const {
    std::pair<double, double> top = at(0.02);
    for (int i = 2000; i < 1e5 * last_plastic; ++i)
      top = std::ranges::max(top, at(1e-5 * i), {}, &std::pair<double, double>::second);
    return top;
  }
};

Record with_noise(Record record, double stress, double strain, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  for (double& value : record.stress) value += stress * normal(random);
  for (double& value : record.strain) value += strain * normal(random);
  return record;
}

struct Result : Specimen, Laws {};

Result analyse_one(const Record& record, const Options& options = {}) {
  const Series series = analyse({record}, options);
  Result result{series.mean, series.laws};
  result.warnings = series.warnings;
  return result;
}

void expect_law(const Result& result, const std::vector<double>& expected, double tolerance) {
  ASSERT_TRUE(result.fit);
  EXPECT_TRUE(result.fit->converged);
  const std::vector<double>& found = result.fit->hardening.parameters();
  ASSERT_EQ(found.size(), expected.size());
  for (std::size_t j = 0; j < found.size(); ++j)
    EXPECT_NEAR(found[j] / expected[j], 1, tolerance) << "parameter " << j;
}

TEST(Tensile, ACleanRecordGivesBackItsMaterial) {
  const MadeBar specimen;
  const Result result = analyse_one(specimen.record());
  const auto [strain, strength] = specimen.necking();
  EXPECT_NEAR(result.elastic.modulus, 200'000, 10);
  EXPECT_NEAR(*result.proof_stress, specimen.at(0.002).second, 0.1);
  EXPECT_NEAR(result.tensile_strength.value(), strength, 1e-3);
  EXPECT_NEAR(*result.uniform_elongation, strain - strength / 200'000, 5e-4);
  EXPECT_FALSE(result.upper_yield);
  EXPECT_THAT(result.warnings, IsEmpty());
  expect_law(result, {400, 300, 15}, 1e-4);
}

TEST(Tensile, EachLawIsRecoveredWithAndWithoutAPlateau) {
  const std::vector<std::tuple<std::string, std::function<double(double)>, std::vector<double>>> laws = {
      {"linear", [](double p) { return 400 + p * 2000 / 0.99; }, {400, 2000}},
      {"voce", MadeBar().flow, {400, 300, 15}},
      {"swift", [](double p) { return 400 * std::pow(1 + p / 0.01, 0.17); }, {400, 0.01, 0.17}},
      {"ludwik", [](double p) { return 400 + 600 * std::pow(p, 0.6); }, {400, 600, 0.6}}};
  for (auto [name, flow, parameters] : laws) {
    SCOPED_TRACE(name);
    expect_law(analyse_one(MadeBar{.flow = flow}.record(), {.law = name}), parameters, 1e-3);
    const auto delayed = [&flow = flow](double p) { return flow(std::max(p - 0.02, 0.0)); };
    parameters.push_back(0.02);
    expect_law(analyse_one(MadeBar{.flow = delayed}.record(), {.law = name}), parameters, 1e-3);
  }
}

TEST(Tensile, TheTableAndTheCardFollowTheCurve) {
  const MadeBar specimen;
  const Result result = analyse_one(specimen.record(), {.law = "tabulated"});
  for (const double p : {0.0, 0.01, 0.05, 0.12})
    EXPECT_NEAR(result.fit->hardening.at(p).stress, specimen.flow(p), 0.6);
  const std::vector<double> ludwik = {300, 700, 0.2};
  const std::vector<FlowPoint> card = tabulate(Hardening({"ludwik"}, ludwik, 2e5), 1);
  EXPECT_LT(card.size(), 200);
  for (std::size_t i = 2; i < card.size(); ++i) {
    const double exact = 300 + 700 * std::pow((card[i - 1].plastic_strain + card[i].plastic_strain) / 2, 0.2);
    EXPECT_NEAR((card[i - 1].stress + card[i].stress) / 2 / exact, 1, 5e-4);
  }
}

TEST(Tensile, ToeOffsetPreloadAndNoiseChangeLittle) {
  const MadeBar specimen;
  Record record = specimen.record();
  for (std::size_t i = 0; i < record.strain.size(); ++i)
    record.strain[i] += 0.03 - 8e-4 * std::exp(-record.stress[i] / 20);
  record.strain.erase(record.strain.begin(), record.strain.begin() + 10);
  record.stress.erase(record.stress.begin(), record.stress.begin() + 10);
  for (unsigned seed = 0; seed < 20; ++seed) {
    const Result result = analyse_one(with_noise(record, 0.5, 1e-5, seed));
    EXPECT_NEAR(result.elastic.modulus / 200'000, 1, 0.015);
    EXPECT_NEAR(result.elastic.offset, 0.03, 3e-5);
    EXPECT_NEAR(*result.proof_stress / specimen.at(0.002).second, 1, 0.005);
    EXPECT_NEAR(*result.strain_at_strength, specimen.necking().first, 0.004);
    EXPECT_FALSE(result.upper_yield);
    expect_law(result, {400, 300, 15}, 0.01);
  }
}

TEST(Tensile, YieldMayBeASmallShareOfTheStrength) {
  const MadeBar copper{.modulus = 117'000,
                       .flow = [](double p) { return 35 + 330 * (1 - std::exp(-7 * p)); },
                       .last_plastic = 0.5};
  const Result result = analyse_one(with_noise(copper.record(), 0.05, 1e-6));
  EXPECT_NEAR(result.elastic.modulus / 117'000, 1, 0.01);
  EXPECT_NEAR(*result.proof_stress, copper.at(0.002).second, 0.2);
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(Tensile, AnUpperYieldPointIsNotTheStrengthEvenIfHigher) {
  const MadeBar specimen{.flow = [](double p) {
    return 400 + 150 * std::exp(-p / 2e-4) + 170 * (1 - std::exp(-15 * std::max(p - 0.02, 0.0)));
  }};
  const Result result = analyse_one(specimen.record());
  EXPECT_NEAR(*result.upper_yield, specimen.at(0).second, 0.01);
  EXPECT_NEAR(result.tensile_strength.value(), specimen.necking().second, 0.01);
  EXPECT_NEAR(result.lower_yield.value(), specimen.at(0.02).second, 0.2);
  expect_law(result, {400, 170, 15, 0.02}, 0.02);
}

TEST(Tensile, TheCrossheadStandsInForARemovedExtensometer) {
  const MadeBar specimen;
  for (const double reading : {std::nan(""), 0.0, 0.04, 0.2}) {
    SCOPED_TRACE(reading);
    Record record = specimen.record();
    for (std::size_t i = 0; i < record.strain.size(); ++i) {
      record.travel.push_back(5 + 80 * record.strain[i] + record.stress[i] / 300);
      if (record.strain[i] > 0.04) record.strain[i] = reading;
    }
    const Result result = analyse_one(record);
    EXPECT_NEAR(*result.estimated_from, 0.04, 5e-4);
    EXPECT_NEAR(*result.strain_at_strength, specimen.necking().first, 1e-3);
    expect_law(result, {400, 300, 15}, 2e-3);
    record.travel.clear();
    const Result partial = analyse_one(record);
    EXPECT_FALSE(partial.uniform_elongation);
    EXPECT_NEAR(partial.tensile_strength.value(), specimen.necking().second, 1e-3);
    EXPECT_THAT(partial.warnings, Contains(HasSubstr("measured only up to")));
  }
}

TEST(Tensile, AnUnloadingLoopIsLeftOutOfTheLaw) {
  Record record = MadeBar().record();
  const auto at =
      std::ranges::find_if(record.strain, [](double e) { return e > 0.008; }) - record.strain.begin();
  const double strain = record.strain[at];
  const double stress = record.stress[at];
  for (int i = -39; i < 40; ++i) {
    const double fall = stress * (40 - std::abs(i)) / 41;
    record.strain.insert(record.strain.begin() + at + 1, strain - fall / 200'000);
    record.stress.insert(record.stress.begin() + at + 1, stress - fall);
  }
  const Result result = analyse_one(record);
  EXPECT_FALSE(result.upper_yield);
  expect_law(result, {400, 300, 15}, 1e-3);
}

TEST(Tensile, AKnownModulusTakesTheMachineOutOfTheLaw) {
  Record record = MadeBar().record();
  for (std::size_t i = 0; i < record.strain.size(); ++i) record.strain[i] += record.stress[i] / 30'000;
  record.strain_is_travel = true;
  const Result result = analyse_one(record, {.young_modulus = 200'000});
  EXPECT_THAT(result.warnings, Contains(HasSubstr("crosshead")));
  expect_law(result, {400, 300, 15}, 1e-3);
}

TEST(Tensile, DoubtsAreSaid) {
  const auto warnings = [](const Record& record) { return analyse_one(record).warnings; };
  Record kinked = MadeBar().record();
  for (std::size_t i = 0; i < kinked.strain.size(); ++i)
    kinked.strain[i] += 2e-4 * std::clamp((kinked.stress[i] - 150) / 30, 0.0, 1.0);
  EXPECT_THAT(warnings(kinked), Contains(HasSubstr("kink")));
  EXPECT_NEAR(analyse_one(kinked).elastic.modulus, 200'000, 10);
  EXPECT_THAT(warnings(with_noise(MadeBar().record(), 0, 3e-4)), Contains(HasSubstr("noisy")));
  EXPECT_THAT(warnings(MadeBar{.modulus = 2e6}.record()), Contains(HasSubstr("units")));
  EXPECT_THAT(warnings(MadeBar{.last_plastic = 0.05}.record()),
              Contains(HasSubstr("ends at its greatest force")));
  const Result coarse = analyse_one(MadeBar{.elastic_points = 2, .plastic_points = 40}.record());
  EXPECT_NEAR(coarse.elastic.modulus, 200'000, 700);
  EXPECT_THAT(coarse.warnings, Contains(HasSubstr("points only")));
}

TEST(Tensile, ABrittleSpecimenHasNoProofStress) {
  Record record;
  for (int i = 0; i <= 200; ++i) {
    record.strain.push_back(i * 2e-5);
    record.stress.push_back(i < 200 ? i * 4.0 : 0);
  }
  const Result result = analyse_one(record);
  EXPECT_NEAR(result.elastic.modulus, 200'000, 1e-3);
  EXPECT_EQ(result.tensile_strength, 796);
  EXPECT_FALSE(result.proof_stress);
  EXPECT_FALSE(result.fit);
}

TEST(Tensile, WhatIsNotOneTensileTestIsRefused) {
  Record twice = MadeBar().record();
  const Record once = twice;
  twice.strain.insert(twice.strain.end(), once.strain.begin(), once.strain.end());
  twice.stress.insert(twice.stress.end(), once.stress.begin(), once.stress.end());
  EXPECT_TRUE(test::fails_with("each test", [&] { analyse_one(twice); }));
  EXPECT_TRUE(test::fails_with("a value for each", [] { analyse_one({{0, 1, 2, 3, 4}, {0, 1, 2}}); }));
  Record summed = once;
  summed.stress.back() = 9e4;
  EXPECT_TRUE(test::fails_with("total or a spike", [&] { analyse_one(summed); }));
  EXPECT_TRUE(test::fails_with("at least 5", [] { analyse_one({{0, 1}, {0, 1}}); }));
  EXPECT_TRUE(test::fails_with<NoEstimate>("no elastic part", [] {
    analyse_one({{0, 1, 2, 3, 4}, {1, 1, 1, 1, 1}});
  }));
}

TEST(Tensile, ALaggingExtensometerIsPassedOver) {
  const MadeBar bar{.flow = [](double p) { return 1100 + 250 * (1 - std::exp(-20 * p)); },
                    .plastic_points = 300};
  // The stress up to which it lags, and the share of the strain that it misses.
  for (const auto& [until, share] : {std::pair{100.0, 1.0}, {130.0, 1.2}, {280.0, 0.9}, {380.0, 0.4}}) {
    SCOPED_TRACE(until);
    Record record = bar.record();
    for (std::size_t i = 0; i < record.strain.size(); ++i)
      record.strain[i] -= share * std::min(record.stress[i], until) / bar.modulus;
    const Specimen found = measure(with_noise(record, 0.2, 2e-6));
    EXPECT_NEAR(found.young_modulus.value() / bar.modulus, 1, 0.005);
    EXPECT_NEAR(found.proof_stress.value(), bar.at(0.002).second, 1);
    EXPECT_EQ(found.modulus_is_doubtful, until > 300) << "a lag over a third of the rise deserves a warning";
  }
}

TEST(Tensile, AModulusThatBendingHasSpoiltIsDoubtful) {
  Record record = MadeBar{.plastic_points = 300}.record();
  for (std::size_t i = 0; i < record.strain.size(); ++i)
    record.strain[i] -= 8e-4 * std::exp(-record.stress[i] / 120);
  const Specimen found = measure(with_noise(record, 0.1, 1e-6));
  ASSERT_LT(found.young_modulus.value(), 0.95 * 200'000);
  EXPECT_TRUE(found.modulus_is_doubtful);
}

TEST(Tensile, GradualYieldingIsNotTakenForTheMachine) {
  for (const double exponent : {4.0, 6.0, 12.0}) {
    Record record{.strain_is_travel = true};
    for (int stress = 0; stress < 700; stress += 2) {  // Ramberg and Osgood's curve, with Rp0.2 = 500 MPa
      record.stress.push_back(stress);
      record.strain.push_back(stress / 50e3 + 0.002 * std::pow(stress / 500.0, exponent));
    }
    EXPECT_NEAR(measure(record, {.young_modulus = 200e3}).proof_stress.value(), 500, 6) << exponent;
  }
}

TEST(Tensile, HardeningIsNotTakenForTheMachine) {
  const MadeBar copper{.modulus = 115'000,
                       .flow = [](double p) { return 78 + 260 * (1 - std::exp(-6 * p)); },
                       .last_plastic = 0.04,
                       .elastic_points = 5,
                       .plastic_points = 100};
  Record record = copper.record();
  record.strain_is_travel = true;
  EXPECT_NEAR(measure(record).proof_stress.value(), copper.at(0.002).second, 0.2);
}

TEST(Tensile, AnUnfinishedTestHasNoStrengthHoweverItEnds) {
  const auto ended = [](double last_plastic, int steps, double strain_per_stress, bool with_plateau = false) {
    MadeBar bar{.last_plastic = last_plastic, .plastic_points = 300};
    if (with_plateau) bar.flow = [](double) { return 400; };
    Record record = bar.record();
    const auto [strain, stress] = bar.at(last_plastic);
    for (int i = 1; i <= steps; ++i) {
      record.stress.push_back(stress * (steps - i) / steps);
      record.strain.push_back(strain + strain_per_stress * stress * i / steps);
    }
    return measure(with_noise(record, 0.2, 2e-6));
  };
  EXPECT_FALSE(ended(0.05, 0, 0).tensile_strength);
  EXPECT_FALSE(ended(0.05, 30, -1 / 200e3).tensile_strength);
  EXPECT_FALSE(ended(0.05, 30, -1 / 200e3).uniform_elongation);
  EXPECT_FALSE(ended(0.015, 30, -1 / 200e3, true).tensile_strength);
  EXPECT_NEAR(ended(0.05, 3, 1e-6).tensile_strength.value(), MadeBar().at(0.05).second, 1) << "it broke";
  EXPECT_NEAR(ended(0.25, 30, -1 / 200e3).tensile_strength.value(), MadeBar().necking().second, 1);
}

TEST(Tensile, ALoadCellMayRingBelowZeroAfterFracture) {
  Record record = MadeBar{.plastic_points = 300}.record();
  record.stress.insert(record.stress.end(), {-30, 20, -10});
  record.strain.insert(record.strain.end(), 3, record.strain.back() + 0.01);
  const Specimen found = measure(record);
  EXPECT_NEAR(found.strain_at_strength.value(), MadeBar().necking().first, 2e-3);
  EXPECT_THAT(found.warnings, IsEmpty());
}

TEST(Tensile, RelaxationInAPauseIsNotNecking) {
  for (const int readings : {3, 30, 3000}) {
    Record record = MadeBar{.last_plastic = 0.03, .plastic_points = 100}.record();
    const double strain = record.strain.back();
    const double stress = record.stress.back();
    for (int i = 1; i <= readings; ++i) {
      const double fall = 4 * std::log1p(30.0 * i / readings);
      record.stress.push_back(stress - fall);
      record.strain.push_back(strain + fall / 30e3);  // The frame gives its stretch to the specimen.
    }
    EXPECT_FALSE(measure(record).tensile_strength) << readings;
  }
}

TEST(Tensile, ASparseRecordDoesNotCutTheKnee) {
  const MadeBar bar{
      .flow = [](double p) { return 300 + 600 * std::sqrt(p); }, .elastic_points = 8, .plastic_points = 12};
  ASSERT_GT(bar.record().strain.at(9), 0.008);
  EXPECT_NEAR(measure(bar.record()).proof_stress.value(), bar.at(0.002).second, 2);
}

TEST(Tensile, CompressionAndTrueValuesGiveTheSameLaw) {
  const MadeBar bar{.plastic_points = 300};
  for (const double sign : {1.0, -1.0}) {
    Record engineering;
    Record logarithmic{.true_stress = true, .true_strain = true};
    for (int i = -100; i < 300; ++i) {
      const double stress = sign * (i < 0 ? 4.0 * (100 + i) : bar.flow(1e-3 * i));
      const double strain = stress / bar.modulus + sign * 1e-3 * std::max(i, 0);
      logarithmic.stress.push_back(stress);
      logarithmic.strain.push_back(strain);
      engineering.stress.push_back(stress / std::exp(strain));
      engineering.strain.push_back(std::expm1(strain));
    }
    for (const Record& record : {engineering, logarithmic}) {
      const Result result = analyse_one(record);
      expect_law(result, {400, 300, 15}, 1e-3);
      EXPECT_EQ(result.tensile_strength.has_value(), sign > 0);
      EXPECT_THAT(result.warnings, IsEmpty());
    }
  }
}

TEST(Tensile, TheBlendIsRecoveredBeyondTheData) {
  const auto blend = [](double p) {
    return 0.6 * 400 * std::pow(1 + p / 0.01, 0.17) + 0.4 * (400 + 250 * (1 - std::exp(-20 * p)));
  };
  const Result result =
      analyse_one(MadeBar{.flow = blend, .plastic_points = 300}.record(), {.law = "swift-voce"});
  EXPECT_TRUE(result.fit->converged);
  EXPECT_NEAR(result.fit->hardening.at(1).stress / blend(1), 1, 0.01);
  const Parting parting = parting_at(result, 1).value();
  EXPECT_EQ(parting.low_law, "voce");
  EXPECT_LT(parting.low, 0.9 * blend(1));
  EXPECT_GT(parting.high, 1.02 * blend(1));
}

TEST(Tensile, ALawThatMissesTheCurveStaysOutOfTheCard) {
  const MadeBar bar{.flow = [](double p) { return 150 + 900 * std::pow(p, 0.35); },
                    .last_plastic = 0.4,
                    .plastic_points = 400};
  EXPECT_EQ(analyse_one(bar.record()).fit->hardening.law().name, "ludwik");
  const Result asked = analyse_one(bar.record(), {.law = "voce"});
  ASSERT_GT(asked.fit->hardening.at(0.002).stress, 1.05 * bar.flow(0.002));
  for (const double p : {0.002, 0.02, 0.2})
    EXPECT_NEAR(asked.card->hardening.at(p).stress / bar.flow(p), 1, 0.05);
  const auto rise = [](const FlowFit& fit) {
    return fit.hardening.at(1).stress - fit.hardening.at(0.5).stress;
  };
  EXPECT_NEAR(rise(*asked.card), rise(*asked.fit), 0.5);
}

TEST(Tensile, SeveralSpecimensGiveTheirMeanAndScatter) {
  std::vector<Record> records;
  for (const double yield : {390.0, 400.0, 410.0}) {
    const auto flow = [yield](double p) { return yield + 300 * (1 - std::exp(-15 * p)); };
    records.push_back(MadeBar{.modulus = 500 * yield, .flow = flow, .plastic_points = 500}.record());
  }
  const TensileResult result = analyse_tensile(records);
  EXPECT_NEAR(result.young_modulus.value(), 200'000, 10);
  EXPECT_NEAR(result.standard_deviation.young_modulus.value(), 5000, 10);
  EXPECT_NEAR(result.standard_deviation.proof_stress.value(), 10, 0.1);
  EXPECT_THAT(result.law->parameters, testing::Pointwise(testing::DoubleNear(0.1), {400.0, 300.0, 15.0}));
  EXPECT_THAT(result.warnings, IsEmpty());
  for (double& stress : records[0].stress) stress *= 1.3;
  EXPECT_THAT(analyse_tensile(records).warnings, Contains(HasSubstr("differ in material")));
}

}  // namespace
}  // namespace weibullkit::tensile
