// What the tests ask of the emulated runtime, and the product's kernels do not: `exercises NAME` prints its
// finding.
#include <cuda_runtime.h>

#include <cmath>
#include <cstdio>
#include <string>

constexpr int points = 64;
constexpr int functions = 6;

/// These bring in NVIDIA's library, with its calls, tables, carries and local memory.
__host__ __device__ void evaluate(int point, double* values) {
  const double x = 0.37 * (point + 1);
  values[0] = pow(x, 1.7);
  values[1] = 2 + sin(x * 1e12);
  values[2] = 2 + lgamma(x);
  values[3] = erfc(x / 8);
  values[4] = log1p(x) * floor(x + 1);
  values[5] = exp(-x);
}

__global__ void __launch_bounds__(points) fill(double* values) {
  evaluate(threadIdx.x, values + threadIdx.x * functions);
}

int main(int argc, char** argv) {
  const std::string exercise = argc > 1 ? argv[1] : "";
  double found[points][functions];
  double* values = nullptr;
  cudaMalloc(&values, sizeof found);
  fill<<<1, exercise == "too-many-threads" ? 2 * points : points,
         exercise == "too-much-shared" ? 50'000 : 0>>>(values);
  if (const cudaError_t status = cudaGetLastError(); status != cudaSuccess) {
    std::puts(cudaGetErrorString(status));
  } else {
    cudaMemcpyAsync(found, values, sizeof found, cudaMemcpyDeviceToHost);
    double largest = 0;
    for (int point = 0; point < points; ++point) {
      double expected[functions];
      evaluate(point, expected);
      for (int k = 0; k < functions; ++k) {
        const double error = std::abs(found[point][k] / expected[k] - 1);
        if (!(error <= largest)) largest = std::isnan(error) ? INFINITY : error;
      }
    }
    std::printf("%g\n", largest);
  }
  if (exercise != "leak") cudaFree(values);
  if (exercise == "free-twice") cudaFree(values);
}
