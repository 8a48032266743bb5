#include "solvers/external_solver.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <memory>

#include "formats/text.hpp"
#include "identify/check.hpp"
#include "solvers/child_process.hpp"
#include "solvers/run_folder.hpp"
#include "support/fail.hpp"
#include "support/input_files.hpp"
#include "support/names.hpp"

namespace weibullkit {
namespace {

namespace fs = std::filesystem;
using Substitutions = std::map<std::string, std::string>;

// CalculiX reads no more than 20 characters of a number, and silently drops the rest, exponent included.
std::string solver_number(double value) { return fmt::format("{:.12e}", value); }

class SolverModel {
 public:
  SolverModel(ExternalSolver solver, const IdentifyProblem& problem)
      : solver_(std::move(solver)), parameters_(problem.parameters) {
    if (!solver_.flow_curve_strains.empty()) law_.emplace(problem);
    for (const MeasuredCurve& curve : problem.curves)
      measured_ranges_.push_back(std::ranges::minmax(curve.time));
    check_every_parameter_is_used();
    for (const fs::path& file : solver_.files) note_input_file(file);
  }

  std::vector<ComputedCurve> run(const std::vector<double>& values, const std::stop_token& stop) {
    if (values.size() != parameters_.size())
      fail("the solver was set up for {} parameters", parameters_.size());
    if (law_) {
      if (const std::string fault = law_->hardening(values).fault(); !fault.empty())
        fail<ModelFailure>("{}", fault);
    }
    RunFolder folder(solver_.folder);
    if (solver_.keep_runs) folder.keep();
    const Substitutions substitutions = substitutions_for(values);
    folder.write(folder.log(), describe_point(parameters_, values) + "\n");
    for (const fs::path& file : solver_.files)
      fs::copy(file, folder.path() / file.filename(), fs::copy_options::recursive);
    for (const auto& [name, text] : solver_.templates)
      folder.write(name, fill_template(text, substitutions, name));
    try {
      run_commands(folder, substitutions, stop);
      return read_outputs(folder);
    } catch (const ModelFailure& failure) {
      if (failures_++ >= max_kept_failures && !solver_.keep_runs) throw;
      folder.keep();
      fail<ModelFailure>("{}. Its log is {}", failure.what(), folder.log().string());
    }
  }

 private:
  Substitutions substitutions_for(const std::vector<double>& values) const {
    Substitutions substitutions;
    for (std::size_t j = 0; j < values.size(); ++j)
      substitutions[parameters_[j].name] = solver_number(values[j]);
    if (!law_) return substitutions;
    const Hardening hardening = law_->hardening(values);
    std::vector<std::string> rows;
    rows.reserve(solver_.flow_curve_strains.size());
    for (const double strain : solver_.flow_curve_strains) {
      rows.push_back(solver_number(hardening.at(strain).stress) + "," + solver_number(strain));
    }
    substitutions["flow_curve"] = join(rows, "\n");
    return substitutions;
  }

  std::string whole_input(const Substitutions& substitutions) const {
    std::string input;
    for (const auto& [name, text] : solver_.templates) input += fill_template(text, substitutions, name);
    for (const auto& command : solver_.commands)
      input += fill_template(join(command), substitutions, "command");
    return input;
  }

  void check_every_parameter_is_used() const {
    const Substitutions substitutions = substitutions_for(starts_of(parameters_));
    const std::string input = whole_input(substitutions);
    const auto is_used = [&](const std::string& name) {
      Substitutions changed = substitutions;
      changed[name] += "0";
      return whole_input(changed) != input;
    };
    for (std::size_t j = 0; j < parameters_.size(); ++j) {
      if (parameters_[j].fixed || is_used(parameters_[j].name)) continue;
      const bool in_law =
          law_ && std::ranges::count(law_->positions(), j) > 0 && j != law_->positions().front();
      if (in_law && is_used("flow_curve")) continue;
      fail("the solver never sees the parameter {0}: write {{{{{0}}}}} in a template or in the command",
           parameters_[j].name);
    }
  }

  void run_commands(const RunFolder& folder, const Substitutions& substitutions,
                    const std::stop_token& stop) const {
    const auto start = std::chrono::steady_clock::now();
    for (std::vector<std::string> arguments : solver_.commands) {
      for (std::string& argument : arguments) argument = fill_template(argument, substitutions, "command");
      const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
      const std::string fault =
          run_child({arguments, folder.path(), folder.log(), solver_.time_limit - spent.count()}, stop);
      if (!fault.empty()) fail<ModelFailure>("'{}' {}", arguments.front(), fault);
    }
  }

  std::vector<ComputedCurve> read_outputs(const RunFolder& folder) const {
    std::vector<ComputedCurve> curves;
    for (const SolverOutput& output : solver_.outputs) {
      const auto [first, last] = measured_ranges_[curves.size()];
      ComputedCurve& curve = curves.emplace_back(read_output(folder.path() / output.file, output));
      for (double& value : curve.values) value *= output.factor;
      if (covers(curve.time, first) && covers(curve.time, last)) continue;
      fail<ModelFailure>("{} goes from {} to {}, but the measured points from {} to {}", output.file.string(),
                         curve.time.front(), curve.time.back(), first, last);
    }
    return curves;
  }

  static ComputedCurve read_output(const fs::path& file, const SolverOutput& output) {
    try {
      if (!output.block.empty()) return read_calculix_curve(file, output.block, output.block_column);
      CurveTable table = read_curve_table(file, output.columns);
      const auto stop = std::ranges::adjacent_find(table.x, std::greater_equal());
      if (stop != table.x.end())
        fail("{}:{}: the time does not increase", file.string(), table.lines[stop - table.x.begin() + 1]);
      return {std::move(table.x), std::move(table.values)};
    } catch (const InputError& error) {
      fail<ModelFailure>("its output is unusable: {}", error.what());
    }
  }

  ExternalSolver solver_;
  std::vector<ModelParameter> parameters_;
  std::optional<LawBinding> law_;
  std::vector<std::ranges::minmax_result<double>> measured_ranges_;
  std::atomic<int> failures_ = 0;
};

}  // namespace

std::string fill_template(std::string_view text, const Substitutions& values, std::string_view source) {
  std::string filled;
  std::size_t done = 0;
  for (std::size_t close = text.find("}}"); close != std::string_view::npos;
       close = text.find("}}", close + 2)) {
    const std::size_t open = text.rfind("{{", close);
    if (open == std::string_view::npos || open < done) continue;
    const std::string name(trim(text.substr(open + 2, close - open - 2)));
    const auto found = values.find(name);
    if (found == values.end()) {
      // Anything but a bare name is the solver's own syntax, such as nested braces in a script.
      if (name.empty() || name.find_first_of(" \n{},:'\"") != std::string::npos) continue;
      std::vector<std::string> known;
      for (const auto& entry : values) known.push_back(entry.first);
      fail("{}:{}: {} is not a parameter; did you mean '{}'? Allowed: {}", source,
           1 + std::ranges::count(text.substr(0, open), '\n'), excerpt(name), nearest_name(name, known),
           join(known));
    }
    filled.append(text.substr(done, open - done)).append(found->second);
    done = close + 2;
  }
  return filled.append(text.substr(done));
}

CustomModel external_model(ExternalSolver solver, const IdentifyProblem& problem) {
  return std::bind_front(&SolverModel::run, std::make_shared<SolverModel>(std::move(solver), problem));
}

}  // namespace weibullkit
