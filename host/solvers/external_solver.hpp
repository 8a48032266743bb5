// Another program as the direct model: fill its templates, run it in a folder of its own, read its curves.
#pragma once

#include <map>

#include "solvers/curve_file.hpp"

namespace weibullkit {

/// Where a run leaves the computed counterpart of a measured curve.
struct SolverOutput {
  std::filesystem::path file;  ///< Inside the run's folder.
  CurveColumns columns;
  std::string block;  ///< If given, `file` is a CalculiX .dat file: see read_calculix_curve.
  std::size_t block_column = 1;
  double factor = 1;
};

struct SolverTemplate {
  std::string name;  ///< Of the file in the run's folder.
  std::string text;
};

struct ExternalSolver {
  std::vector<std::vector<std::string>> commands;  ///< Run one after the other. Arguments are templates too.
  std::vector<SolverTemplate> templates;
  std::vector<std::filesystem::path> files;  ///< Copied as they are.
  double time_limit = 3600;                  ///< Seconds for one run, all its commands together.
  std::filesystem::path folder;              ///< Holds the runs' folders.
  bool keep_runs = false;                    ///< Otherwise only the first failed ones stay.
  std::vector<double> flow_curve_strains;  ///< If given, {{flow_curve}} tabulates the problem's law at them.
  std::vector<SolverOutput> outputs;       ///< One for each measured curve.
};

inline constexpr int max_kept_failures = 20;

/// Replaces each {{name}} in `text`. An InputError that starts with `source` for an unknown name.
std::string fill_template(std::string_view text, const std::map<std::string, std::string>& values,
                          std::string_view source);

/// An InputError if a template names an unknown parameter, or if a free parameter appears in none.
CustomModel external_model(ExternalSolver solver, const IdentifyProblem& problem);

}  // namespace weibullkit
