// Flow curves as tables, the form in which a finite-element program takes them.
#pragma once

#include <cstddef>
#include <span>

#include "plasticity/hardening.hpp"
#include "weibullkit/notched_bar.hpp"

namespace weibullkit {

/// The law at strains that do not depend on its parameters, so that the table changes smoothly with them.
/// Straight lines between the points follow a smooth law to about 0.02%.
FlowCurve flow_curve_of(const Hardening& hardening, double poisson_ratio);

/// An InputError unless the curve describes a material.
void check_flow_curve(const FlowCurve& curve);

/// The broken line through two or more points, at `at`. Its first and last pieces go on beyond the ends.
double along_line(std::span<const double> x, std::span<const double> y, double at);

double flow_stress_at(const FlowCurve& curve, double plastic_strain);

/// The curve through at most `most` of its own points: those that matter most to its shape.
FlowCurve thinned_flow_curve(const FlowCurve& curve, std::size_t most);

}  // namespace weibullkit
