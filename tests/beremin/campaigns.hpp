// Small synthetic campaigns.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "weibullkit/calibrate.hpp"

namespace weibullkit::test {

/// Rings about a crack tip, at loads 1 to 12. A ring yields once the load passes its radius, and its stress
/// then rises as (load / radius)^exponent: both the plastic zone and its stress grow.
inline FieldTable crack_table(double exponent, double unit = 1) {
  FieldTable table;
  for (int load = 1; load <= 12; ++load) {
    for (int ring = 0; ring < 40; ++ring) {
      const double radius = 0.2 * std::pow(1.12, ring);
      table.load.push_back(load);
      table.point.push_back(ring);
      table.volume.push_back(radius * radius);
      table.s1.push_back(unit * 1000 * std::pow(load / radius, exponent));
      table.peeq.push_back(std::max(0.0, 0.01 * (load / radius - 1)));
    }
  }
  return table;
}

/// Two geometries whose fractures overlap in Weibull stress.
inline Campaign crack_campaign(double unit = 1) {
  return {.reference_volume = 0.01,
          .specimens = {{.name = "sharp",
                         .fields = make_fields(crack_table(0.15, unit)),
                         .fractures = {3.1, 4.4, 4.9, 5.6, 6.2, 6.6, 7.5, 8.3}},
                        {.name = "blunt",
                         .fields = make_fields(crack_table(0.12, unit)),
                         .volume_factor = 3,
                         .fractures = {4.2, 5.8, 7.1, 7.7, 8.8, 9.4, 10.9}}}};
}

/// One point whose stress equals the load, in the reference volume: the Weibull stress is the load at any m.
inline Campaign plain_campaign(std::vector<double> fractures, double last_load = 1e4) {
  const FieldTable table{
      .load = {0, last_load}, .point = {1, 1}, .volume = {1, 1}, .peeq = {0, 1}, .s1 = {0, last_load}};
  return {.reference_volume = 1,
          .specimens = {{.name = "plain", .fields = make_fields(table), .fractures = std::move(fractures)}}};
}

/// The same with volumes 1 and 100. The loads were drawn at m = 10 and a scale of 600.
inline Campaign two_sizes() {
  Campaign campaign = plain_campaign({598.5, 618.5, 628.3, 666.4, 618.1, 659.0, 421.7, 572.6, 666.7, 602.8,
                                      652.4, 485.4, 573.2, 528.9, 585.6});
  campaign.specimens.push_back({.name = "large",
                                .fields = campaign.specimens[0].fields,
                                .volume_factor = 100,
                                .fractures = {372.6, 245.6, 328.8, 338.6, 414.6, 392.9, 317.8, 396.7, 313.0,
                                              377.1, 310.0, 201.0, 406.8, 327.5, 328.6}});
  return campaign;
}

inline std::vector<double> weibull_stresses(const Campaign& campaign, double shape,
                                            std::size_t specimen = 0) {
  const PredictResult result = predict(campaign, {.parameters = {shape, {{.scale = 1}}}});
  std::vector<double> stresses;
  for (const SpecimenCurve::Step& step : result.specimens[specimen].steps)
    stresses.push_back(step.weibull_stress);
  return stresses;
}

}  // namespace weibullkit::test
