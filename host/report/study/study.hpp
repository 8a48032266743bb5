// The report of `study`.
#pragma once

#include "report/document.hpp"
#include "weibullkit/study.hpp"

namespace weibullkit::report {

Document describe(const StudyResult& result, const StudyOptions& options);

std::vector<Table> study_tables(const StudyResult& result, const StudyOptions& options);
std::vector<Figure> study_figures(const StudyResult& result, const StudyOptions& options);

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
