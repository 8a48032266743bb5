// One replicate of a model in scalar arithmetic. reference_kernel.hpp defines it, once for each model.
#pragma once

#include "core/model.hpp"

namespace weibullkit::engine {

template <class Model, class Real>
void run_replicate(const Model& model, core::Tables<Real> tables, core::Replicates<Real> replicate,
                   Real* scratch, Real* outputs);

}  // namespace weibullkit::engine
