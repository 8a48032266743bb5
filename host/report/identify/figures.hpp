// The pictures of an identification.
#pragma once

#include "report/document.hpp"
#include "weibullkit/identify.hpp"

namespace weibullkit::report {

/// The measured and computed curves, one figure for each output, then the residuals.
std::vector<Figure> curve_figures(const std::vector<FittedCurve>& curves);

/// Those of its curves, then its convergence.
std::vector<Figure> search_figures(const IdentifyResult& result);

/// For each curve and each format ("xmgrace", "gnuplot"), a plot of every iteration.
std::vector<Attachment> iteration_plots(const std::vector<FittedCurve>& curves,
                                        const std::vector<std::string>& formats);

}  // namespace weibullkit::report
