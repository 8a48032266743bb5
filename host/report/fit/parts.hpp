// The parts of the report of `fit` that its files share.
#pragma once

#include "report/document.hpp"
#include "weibullkit/fit.hpp"
#include "weibullkit/strengths.hpp"

namespace weibullkit::report {

/// The nearer bound sets the digits: the farther may be many times the estimate.
double uncertainty_of(const Bounded& bounded);
std::string bounded_text(const Bounded& bounded, const std::string& unit, double confidence,
                         bool fixed = false);
std::string test_text(const std::string& name, const HypothesisTest& test);
/// "B10" for 0.1.
std::string quantile_name(double probability);
/// The estimate and its two bounds.
void add_cells(Row& row, const Bounded& bounded);

bool is_only_bounded(const GroupFit& group);
bool has_no_failure(const FitResult& result);
std::vector<std::string> bound_lines(const FitResult& result, const FitOptions& options,
                                     const std::string& unit);

/// Empty for one population.
std::vector<std::string> population_lines(const FitResult& result, const FitOptions& options,
                                          const std::string& unit);
Table populations_table(const FitResult& result, const FitOptions& options);
Table laws_table(const FitResult& result, const FitOptions& options);
/// What the comparisons of laws and of batches say.
std::vector<std::string> conclusion_lines(const FitResult& result, const FitOptions& options,
                                          const std::string& unit);

std::vector<Figure> fit_figures(const FitResult& result, const FitOptions& options, const Strengths& data);

}  // namespace weibullkit::report
