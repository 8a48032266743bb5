// The fields of a notched round bar, from its dimensions and its flow curve. CalculiX computes them, so its
// program `ccx` must be on PATH, or be named by the environment variable WEIBULLKIT_CCX.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "weibullkit/campaign.hpp"

namespace weibullkit {

/// True stress against true plastic strain: linear between the points, and constant after the last.
struct FlowCurve {
  double young_modulus = 0;
  double poisson_ratio = 0.3;
  std::vector<double> plastic_strain;  ///< Increasing from 0.
  std::vector<double> stress;
  std::optional<double> measured_strain;  ///< Beyond this plastic strain the curve is extrapolated.
  std::string source;                     ///< Where it comes from, for reports.
  std::vector<std::string> warnings;      ///< From reading it. The bar's fields repeat them.
  std::optional<double> temperature;      ///< At which it holds, if its file says so.

  bool operator==(const FlowCurve&) const = default;
};

/// Tabulates a law of IdentifyProblem. `parameters` holds young_modulus and those of the law.
WEIBULLKIT_API FlowCurve make_flow_curve(const std::string& law,
                                         const std::map<std::string, double>& parameters,
                                         double poisson_ratio = 0.3,
                                         const std::vector<double>& table_strains = {});

/// What is left empty is taken from the file.
struct FlowCurveOptions {
  std::optional<double> temperature;  ///< Chooses the curve, where a card has one for each temperature.
  std::string name;                   ///< Chooses the material, where a card has several.
  std::string law;                    ///< To fit to a tensile export.
  std::optional<double> area;         ///< Of a tensile export's specimen, in mm².
  std::optional<double> gauge_length;
  std::optional<double> young_modulus;
  std::optional<double> poisson_ratio;
  std::optional<double> yield_stress;  ///< Shifts the whole curve so that it starts at this stress,
  std::optional<double> proof_stress;  ///< or so that it has this stress at 0.2% of plastic strain.
};

/// Reads a material card, a result of `tensile` or `identify`, or a testing machine's export.
WEIBULLKIT_API FlowCurve read_flow_curve(const std::filesystem::path& path,
                                         const FlowCurveOptions& options = {});

struct NotchedBar {
  NotchedBarMesh mesh;
  FlowCurve material;
  double reduction = 0;  ///< The bar is pulled until its neck's diameter has shrunk by a little more.
  std::string name;      ///< For messages.
};

/// How CalculiX is run.
struct SolverRuns {
  int threads = 0;  ///< Bars solved at once; 0 for all processors.
  /// Where results are kept for later calls. By default $WEIBULLKIT_CACHE, or else weibullkit in the user's
  /// cache folder. An empty path keeps nothing.
  std::optional<std::filesystem::path> cache;
  Progress progress;
};

/// The fields of each whole bar, so that Specimen::volume_factor is 1. The load is the reduction of the
/// neck's diameter. If CalculiX fails, a ModelFailure names its log.
WEIBULLKIT_API std::vector<Fields> make_notched_fields(const std::vector<NotchedBar>& bars,
                                                       const FieldOptions& options = {},
                                                       const SolverRuns& runs = {});

/// As read_campaign(path), with a say in how its notched bars are solved.
WEIBULLKIT_API Campaign read_campaign(const std::filesystem::path& path, const SolverRuns& runs);

}  // namespace weibullkit
