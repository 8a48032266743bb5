// Straight lines through the first rise of a curve, between any two levels of stress.
#pragma once

#include <optional>
#include <vector>

#include "tensile/line_fit.hpp"
#include "tensile/tensile.hpp"

namespace weibullkit::tensile {

/// Whether `soft` is more compliant than `stiff` by `share`, beyond their scatter.
bool is_softer(const Line& soft, const Line& stiff, double share);

/// The first rise of the curve, cut at equal steps of stress up to `top`. Strain is fitted on stress, because
/// it is the noisier of the two and the stretches are chosen by stress. A slope is then a compliance, 1/E.
class Ladder {
 public:
  static constexpr int levels = 100;

  Ladder(const Curve& curve, double top);

  std::size_t points(int low, int high) const { return crossings_[high] - crossings_[low]; }
  /// A NaN slope if the stretch has under two points.
  Line between(int low, int high) const;
  Parabola parabola_between(int low, int high) const;

  /// The stretch at least `span` levels high with the greatest modulus, allowing for its scatter.
  std::optional<ElasticLine> steepest(int span) const;
  /// The stretch that departs least from a line, for its length. A lag or a toe fades as the load rises and
  /// yielding grows, so the elastic part lies where the curve bends least.
  std::optional<ElasticLine> straightest() const;
  /// Through the points from `low` to `high` MPa.
  std::optional<ElasticLine> within(double low, double high) const;

 private:
  std::optional<ElasticLine> steepest(int span, std::size_t fewest_points) const;
  /// The levels that the points of a stretch really span; 0 unless the strain rises too.
  double height(int low, int high) const;
  ElasticLine through(std::size_t first, std::size_t end) const;

  const Curve& curve_;
  double step_;
  std::vector<std::size_t> crossings_;
  LineFitter fitter_;
};

}  // namespace weibullkit::tensile
