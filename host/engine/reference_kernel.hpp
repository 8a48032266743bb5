// Compiled once for each model, which is then named TheModel.
#pragma once

#include "engine/reference.hpp"

namespace weibullkit::engine {

template <class Model, class Real>
void run_replicate(const Model& model, core::Tables<Real> tables, core::Replicates<Real> replicate,
                   Real* scratch, Real* outputs) {
  if constexpr (core::runs_in<Model, Real>) {
    model(tables, replicate, core::Slots<Real>{scratch, 1}, core::Slots<Real>{outputs, 1});
  }
}

template void run_replicate(const TheModel&, core::Tables<float>, core::Replicates<float>, float*, float*);
template void run_replicate(const TheModel&, core::Tables<double>, core::Replicates<double>, double*,
                            double*);

}  // namespace weibullkit::engine
