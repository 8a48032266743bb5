// The report of `study`.
#pragma once

#include <functional>

#include "report/document.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::report {

Document describe(const StudyResult& result, const StudyOptions& options);

std::vector<Table> study_tables(const StudyResult& result, const StudyOptions& options);
std::vector<Figure> study_figures(const StudyResult& result, const StudyOptions& options);

// For a result that has the measures.
bool has_measures(const StudyResult& result);
Table measures_overview(const StudyResult& result, const StudyOptions& options);
std::vector<Figure> measure_figures(const StudyResult& result, const StudyOptions& options);
std::vector<std::string> measure_sentences(const StudyResult& result, const StudyOptions& options);

/// Adds to `figure` one line for each estimator, against the sample size.
Figure against_size(const StudyResult& result, const StudyOptions& options, Figure figure,
                    const std::function<double(const EstimatorStatistics&)>& height);
/// Among the study's sizes, on a logarithmic scale.
std::uint64_t size_nearest(const StudyOptions& options, double typical);

/// "q05" for 0.05, "q975" for 0.975.
std::string quantile_key(double probability);

/// The results of one size that have a place, best first.
std::vector<const EstimatorStatistics*> in_order(const StudyResult& result, std::uint64_t n,
                                                 RatioStatistics EstimatorStatistics::*parameter,
                                                 Ranking RatioStatistics::*ranking);

/// The parameter that a study is chiefly about: the shape, unless that is fixed.
struct Subject {
  const char* name;
  RatioStatistics EstimatorStatistics::*parameter;
};
Subject subject_of(const StudyOptions& options);

}  // namespace weibullkit::report
