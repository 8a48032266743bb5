// The models' kernels, as the CUDA runtime names them. estimate_entry.cuh defines this, once for each model.
#pragma once

namespace weibullkit::cuda {

/// The kernel's arguments are a Model and an EstimateKernel<Real>. Null if the model has no such precision.
template <class Model, class Real>
const void* estimate_entry();

}  // namespace weibullkit::cuda
