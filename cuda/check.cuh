// Turning the CUDA runtime's status into an exception.
#pragma once

#include <cuda_runtime.h>

#include <string>

#include "cuda/failure.hpp"

namespace weibullkit::cuda {

inline void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Or a later launch would be blamed for this error.
  throw Failure(std::string("CUDA failed while ") + doing + ": " + cudaGetErrorString(status));
}

}  // namespace weibullkit::cuda
