#include "engine/distribution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace weibullkit::engine {
namespace {

using core::BatchWord;
using core::FixedPoint;
using core::Histogram;

double read_fixed_point(std::span<const core::TallyWord> digits) {
  long double sum = 0;  // Each digit is a signed 64-bit integer, which a long double holds exactly.
  for (int k = FixedPoint::digits - 1; k >= 0; --k) {
    sum = sum * (1 << FixedPoint::digit_bits) + static_cast<std::int64_t>(digits[k]);
  }
  return std::ldexp(static_cast<double>(sum), FixedPoint::lowest_exponent);
}

/// The distance, in widths, at which bin `outward` of either side starts.
double bin_start(int outward) {
  constexpr int per_octave = 1 << Histogram::octave_bits;
  if (outward == Histogram::bins_per_side) return INFINITY;
  return std::ldexp(1 + static_cast<double>(outward % per_octave) / per_octave, outward / per_octave) - 1;
}

}  // namespace

double Sums::mean() const { return centre + distance / count; }

double Sums::standard_deviation() const {
  if (count < 2) return NAN;
  return std::sqrt(std::max(squares - distance * distance / count, 0.0) / (count - 1));
}

double Sums::root_mean_square_error(double target, double factor) const {
  const double offset = factor * centre - target;
  return std::sqrt(
      std::max((factor * factor * squares + 2 * factor * offset * distance) / count + offset * offset, 0.0));
}

double Jackknife::standard_error() const {
  const auto n = static_cast<double>(without.size());
  if (n < 2) return NAN;
  const double mean = std::accumulate(without.begin(), without.end(), 0.0) / n;
  double squares = 0;
  for (const double each : without) squares += (each - mean) * (each - mean);
  return std::sqrt(squares * (n - 1) / n);
}

Jackknife Jackknife::operator-(const Jackknife& other) const {
  Jackknife difference{value - other.value, without};
  // A batch that only one of the two has is the last: batches fill in order.
  difference.without.resize(std::min(without.size(), other.without.size()));
  for (std::size_t i = 0; i < difference.without.size(); ++i) difference.without[i] -= other.without[i];
  return difference;
}

Distribution::Distribution(const core::SeriesLayout& layout, const Tally& tally) {
  const std::span words(tally);
  if (layout.sums >= 0) read_sums(words.subspan(layout.sums), layout.centre);
  if (layout.histogram >= 0) read_histogram(words.subspan(layout.histogram), layout);
}

void Distribution::read_sums(std::span<const core::TallyWord> words, double centre) {
  total_.centre = centre;
  for (int b = 0; b < core::batches; ++b) {
    const auto batch = words.subspan(static_cast<std::size_t>(b) * BatchWord::width);
    Sums sums{centre, static_cast<double>(batch[BatchWord::count]), NAN, NAN};
    if (batch[BatchWord::overflows] == 0) {
      sums.distance = read_fixed_point(batch.subspan(BatchWord::sum));
      sums.squares = read_fixed_point(batch.subspan(BatchWord::squares));
    }
    count_ += batch[BatchWord::count];
    total_.count += sums.count;
    total_.distance += sums.distance;
    total_.squares += sums.squares;
    batches_.push_back(sums);
  }
  while (!batches_.empty() && batches_.back().count == 0) batches_.pop_back();
  mean_standard_error_ = total_.standard_deviation() / std::sqrt(total_.count);
}

void Distribution::sharpen(const Distribution& error, const Distribution* squared_error) {
  // Without a sharper second moment, the squares move with the mean so that the variance stays the plain one.
  const double slope = (total_.distance + error.total_.distance) / total_.count;
  const auto replace = [&](Sums& sums, const Sums& first, const Sums* second) {
    sums.squares =
        second != nullptr ? second->distance : sums.squares + slope * (first.distance - sums.distance);
    sums.distance = first.distance;
  };
  for (std::size_t b = 0; b < batches_.size(); ++b) {
    replace(batches_[b], error.batches_[b], squared_error != nullptr ? &squared_error->batches_[b] : nullptr);
  }
  replace(total_, error.total_, squared_error != nullptr ? &squared_error->total_ : nullptr);
  mean_standard_error_ = error.mean_standard_error_;
  sharpened_moments_ = squared_error != nullptr ? 2 : 1;
}

void Distribution::read_histogram(std::span<const core::TallyWord> words, const core::SeriesLayout& layout) {
  count_ = 0;
  const double width = 1.0 / layout.inverse_width;
  for (int signed_bin = -Histogram::bins_per_side; signed_bin < Histogram::bins_per_side; ++signed_bin) {
    const bool below = signed_bin < 0;
    const int outward = below ? -signed_bin - 1 : signed_bin;
    const std::uint64_t held = words[2 * outward + (below ? 1 : 0)];
    if (held == 0) continue;
    count_ += held;
    const double inner = bin_start(outward) * width;
    const double outer = bin_start(outward + 1) * width;
    bins_.push_back(
        {layout.centre + (below ? -outer : inner), layout.centre + (below ? -inner : outer), count_});
  }
}

Jackknife Distribution::jackknife(const std::function<double(const Sums&)>& statistic) const {
  Jackknife result{statistic(total_), {}};
  for (const Sums& batch : batches_) {
    result.without.push_back(statistic({total_.centre, total_.count - batch.count,
                                        total_.distance - batch.distance, total_.squares - batch.squares}));
  }
  return result;
}

double Distribution::quantile(double probability) const {
  const double rank = probability * static_cast<double>(count_);
  const auto bin = std::ranges::lower_bound(bins_, rank, {},
                                            [](const Bin& b) { return static_cast<double>(b.up_to_high); });
  if (bin == bins_.end() || !std::isfinite(bin->high - bin->low)) return NAN;
  const std::uint64_t before = bin == bins_.begin() ? 0 : (bin - 1)->up_to_high;
  return std::lerp(bin->low, bin->high,
                   (rank - static_cast<double>(before)) / static_cast<double>(bin->up_to_high - before));
}

double Distribution::quantile_standard_error(double probability) const {
  const double tail = std::min(probability, 1 - probability);
  if (tail * static_cast<double>(count_) < 1) return NAN;
  // The binomial error of the probability, times the slope of the quantile function over a few such errors.
  const double error = std::sqrt(probability * (1 - probability) / static_cast<double>(count_));
  const double span = std::min(5 * error, 0.75 * tail);
  return error * (quantile(probability + span) - quantile(probability - span)) / (2 * span);
}

double Distribution::share_below(double value) const {
  const auto bin = std::ranges::upper_bound(bins_, value, {}, &Bin::high);
  if (bin == bins_.end()) return bins_.empty() ? NAN : 1;
  const std::uint64_t before = bin == bins_.begin() ? 0 : (bin - 1)->up_to_high;
  const double width = bin->high - bin->low;
  const double inside = value <= bin->low ? 0 : (std::isfinite(width) ? (value - bin->low) / width : 0.5);
  return (static_cast<double>(before) + inside * static_cast<double>(bin->up_to_high - before)) /
         static_cast<double>(count_);
}

std::vector<Distribution> read_tally(const Job& job, const Tally& tally) {
  std::vector<Distribution> distributions;
  for (const auto& series : lay_out_tally(job).series) distributions.emplace_back(series, tally);
  const core::ControlLayout& controls = job.controls;
  for (std::size_t e = 0; e < static_cast<std::size_t>(controls.estimators); ++e) {
    Distribution& ratio = distributions[e * controls.stride];
    const Distribution* sharper = &distributions[controls.first_output + e * controls.moments];
    // The controls' means are those of all samples, not of those whose fit succeeds.
    if (sharper->count() != ratio.count()) continue;
    ratio.sharpen(*sharper, controls.moments > 1 ? sharper + 1 : nullptr);
  }
  return distributions;
}

}  // namespace weibullkit::engine
