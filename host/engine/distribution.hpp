// Reading one output's statistics from a tally.
#pragma once

#include <functional>
#include <span>

#include "engine/job.hpp"

namespace weibullkit::engine {

/// Sums over the replicates whose fit succeeded. What cannot be computed from them is NaN.
struct Sums {
  double centre = 0;
  double count = 0;
  double distance = 0;  // Σ(value - centre)
  double squares = 0;   // Σ(value - centre)²

  double mean() const;
  double standard_deviation() const;
  /// √mean((factor · value - target)²)
  double root_mean_square_error(double target, double factor = 1) const;
};

/// A statistic of the whole run, and its value with each batch left out in turn.
struct Jackknife {
  double value = 0;
  std::vector<double> without;

  double standard_error() const;
  /// The difference of two statistics of the same replicates, whose errors partly cancel.
  Jackknife operator-(const Jackknife& other) const;
};

class Distribution {
 public:
  Distribution(const core::SeriesLayout& layout, const Tally& tally);

  /// Replicates whose fit succeeded.
  std::uint64_t count() const { return count_; }

  // These need Output::moments.
  const Sums& sums() const { return total_; }
  double mean_standard_error() const { return mean_standard_error_; }
  Jackknife jackknife(const std::function<double(const Sums&)>& statistic) const;

  /// How many of the first two moments control variates have sharpened.
  int sharpened_moments() const { return sharpened_moments_; }
  /// Takes the sums from outputs with the same means as (value - 1) and, if given, as its square.
  void sharpen(const Distribution& error, const Distribution* squared_error);

  // These need Output::quantiles.
  /// NaN if it lies beyond the histogram, a million widths from the centre.
  double quantile(double probability) const;
  double quantile_standard_error(double probability) const;
  /// The share of the successful replicates below `value`.
  double share_below(double value) const;

 private:
  struct Bin {
    double low;
    double high;
    std::uint64_t up_to_high;
  };

  void read_sums(std::span<const core::TallyWord> words, double centre);
  void read_histogram(std::span<const core::TallyWord> words, const core::SeriesLayout& layout);

  std::uint64_t count_ = 0;
  Sums total_;
  double mean_standard_error_ = 0;
  int sharpened_moments_ = 0;
  std::vector<Sums> batches_;
  std::vector<Bin> bins_;  // The occupied ones, ascending.
};

std::vector<Distribution> read_tally(const Job& job, const Tally& tally);

}  // namespace weibullkit::engine
