// A figure of lines and points on linear axes, as a file for Xmgrace or gnuplot that holds its own data.
#pragma once

#include <string>

#include "report/figure.hpp"

namespace weibullkit::report {

/// An .agr file. Grace has Latin-1 only, so other characters become question marks.
std::string xmgrace_project(const Figure& figure);

/// A script that draws on whichever terminal is set.
std::string gnuplot_script(const Figure& figure);

}  // namespace weibullkit::report
