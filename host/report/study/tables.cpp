#include <fmt/core.h>

#include <cmath>

#include "report/numbers.hpp"
#include "report/study/study.hpp"

namespace weibullkit::report {
namespace {

/// Builds a table whose statistics each have a column, and beside it one for the standard error.
class StatisticsTable {
 public:
  StatisticsTable(std::string name, std::string title, Reach reach)
      : table_{.name = std::move(name), .title = std::move(title), .reach = reach} {}

  void start_row(const EstimatorStatistics& each) {
    table_.rows.emplace_back();
    add({"n"}, each.n);
    add({"estimator"}, each.estimator);
  }

  void add(const Column& column, const Cell& cell) {
    if (table_.rows.size() == 1) table_.columns.push_back(column);
    table_.rows.back().push_back(cell);
  }

  /// A statistic without a standard error is a rough one, so it gets two decimals.
  void add(const Column& column, const Simulated& statistic, Reach error_reach = Reach::csv) {
    const double error = statistic.standard_error;
    add(column,
        std::isnan(error) ? Cell::decimals(statistic.value, 2) : Cell::measured(statistic.value, 3 * error));
    add({column.key + "_se", "± s.e.", error_reach}, Cell::measured(error, 3 * error));
  }

  Table finish(std::vector<std::string> notes) {
    table_.notes = std::move(notes);
    return std::move(table_);
  }

 private:
  Table table_;
};

Table ratio_table(const StudyResult& result, Subject subject, Reach reach) {
  StatisticsTable table(subject.name, fmt::format("Estimated ÷ true {}", subject.name), reach);
  bool any_failed = false;
  for (const EstimatorStatistics& each : result.results) any_failed = any_failed || each.failed > 0;
  for (const EstimatorStatistics& each : result.results) {
    const RatioStatistics& ratio = each.*subject.parameter;
    table.start_row(each);
    table.add({"mean_ratio", "mean"}, ratio.mean, Reach::terminal);
    table.add({"bias", "", Reach::html}, ratio.bias);
    table.add({"sd_ratio", "s.d."}, ratio.standard_deviation);
    table.add({"cv", "c.v."}, ratio.variation);
    table.add({"rmse", "RMSE"}, ratio.rmse);
    for (std::size_t i = 0; i < result.probabilities.size(); ++i) {
      const double p = result.probabilities[i];
      const bool shown = p == 0.05 || p == 0.5 || p == 0.95;
      table.add({quantile_key(p), p == 0.5 ? "median" : percent(p), shown ? Reach::terminal : Reach::csv},
                ratio.quantiles[i]);
    }
    table.add({"unbiasing_factor", "unbias by"}, ratio.unbiasing_factor);
    table.add({"unbiased_rmse", "", Reach::csv}, ratio.unbiased_rmse);
    table.add({"failed", "failed fits", any_failed ? Reach::terminal : Reach::csv}, each.failed);
  }
  std::vector<std::string> notes = {"The bias is the mean less 1. After unbiasing, the RMSE is the c.v."};
  if (!any_failed) notes[0] += " No fit failed.";
  return table.finish(notes);
}

Table pivot_table(const StudyResult& result) {
  StatisticsTable table("scale-pivot", "Quantiles of (estimated shape) · ln(estimated ÷ true scale)",
                        Reach::html);
  for (const EstimatorStatistics& each : result.results) {
    table.start_row(each);
    for (std::size_t i = 0; i < result.probabilities.size(); ++i) {
      const double p = result.probabilities[i];
      const bool shown = p > 0.02 && p < 0.98 && p != 0.25 && p != 0.75;
      table.add({quantile_key(p), percent(p), shown ? Reach::html : Reach::csv}, each.scale_pivot[i]);
    }
  }
  return table.finish(
      {"With q one of these, (estimated scale) · exp(−q ÷ estimated shape) is a confidence bound for the "
       "scale."});
}

Table ranking_table(const StudyResult& result, const StudyOptions& options, Subject subject, Reach reach) {
  Table table{
      .name = fmt::format("{}-ranking", subject.name),
      .title = fmt::format("Ranking by RMSE of the {}, best first", subject.name),
      .columns = {{"n"}, {"estimates"}, {"order"}},
      .notes =
          {"≈ marks a difference within the Monte Carlo noise: two standard errors, on the same samples."},
      .reach = reach};
  for (const auto& [label, ranking] : {std::pair{"as they are", &RatioStatistics::ranking},
                                       std::pair{"unbiased", &RatioStatistics::unbiased_ranking}}) {
    for (const std::uint64_t n : options.sizes) {
      std::string order;
      for (const EstimatorStatistics* each : in_order(result, n, subject.parameter, ranking)) {
        if (!order.empty()) order += (each->*subject.parameter.*ranking).within_noise ? " ≈ " : " < ";
        order += each->estimator;
      }
      table.rows.push_back({n, label, order.empty() ? "none: the RMSE does not exist" : order});
    }
  }
  return table;
}

}  // namespace

std::vector<Table> study_tables(const StudyResult& result, const StudyOptions& options) {
  const Subject scale{"scale", &EstimatorStatistics::scale};
  const bool several = result.results.size() > options.sizes.size();
  std::vector<Table> tables;
  // The chief table comes last on the terminal, where it stays in view.
  if (options.fixed == "none") tables.push_back(ratio_table(result, scale, Reach::terminal));
  tables.push_back(ratio_table(result, subject_of(options), Reach::terminal));
  if (several) tables.push_back(ranking_table(result, options, subject_of(options), Reach::terminal));
  if (several && options.fixed == "none")
    tables.push_back(ranking_table(result, options, scale, Reach::html));
  if (options.fixed != "scale") tables.push_back(pivot_table(result));
  return tables;
}

}  // namespace weibullkit::report
