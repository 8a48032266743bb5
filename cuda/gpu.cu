// The calls to the CUDA runtime and to Thrust.
#include <cuda_runtime.h>
#include <thrust/copy.h>
#include <thrust/device_malloc_allocator.h>
#include <thrust/device_vector.h>
#include <thrust/fill.h>
#include <thrust/system_error.h>

#include "cuda/batched_simulator.hpp"
#include "cuda/gpu.hpp"

namespace weibullkit::cuda {

// Without the second bound, ptxas spills a few registers to fit one more block on a multiprocessor.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, 4) run_kernel(const Kernel kernel) {
  extern __shared__ double shared[];
  kernel(Thread{blockIdx.x, threadIdx.x, shared});
}

namespace {

[[noreturn]] void report(const char* doing, const std::string& cause) {
  static_cast<void>(cudaGetLastError());  // Or a later launch would be blamed for this error.
  throw Failure(std::string("CUDA failed while ") + doing + ": " + cause);
}

void check(cudaError_t status, const char* doing) {
  if (status != cudaSuccess) report(doing, cudaGetErrorString(status));
}

template <class Action>
auto check_thrust(const char* doing, Action action) {
  try {
    return action();
  } catch (const thrust::system_error& error) {
    report(doing, error.what());
  }
}

/// After a fault in a kernel every later call fails, cudaFree too. Thrust's own allocator would then throw
/// from a destructor and end the program before it could report the fault.
template <class T>
struct Allocator : thrust::device_malloc_allocator<T> {
  template <class U>
  struct rebind {
    using other = Allocator<U>;
  };

  thrust::device_ptr<T> allocate(std::size_t count) {
    T* memory = nullptr;
    check(cudaMalloc(&memory, count * sizeof(T)), "allocating memory");
    return thrust::device_ptr<T>(memory);
  }
  void deallocate(thrust::device_ptr<T> memory, std::size_t /*count*/) noexcept {
    if (cudaFree(memory.get()) != cudaSuccess) static_cast<void>(cudaGetLastError());
  }
};

struct CudaDevice {
  template <class T>
  class Buffer {
   public:
    explicit Buffer(std::size_t count)
        : items_(check_thrust("making a buffer", [&] { return Items(count); })) {}
    explicit Buffer(const std::vector<T>& from)
        : items_(check_thrust("copying to the device", [&] { return Items(from.begin(), from.end()); })) {}

    T* data() { return thrust::raw_pointer_cast(items_.data()); }
    void clear() {
      check_thrust("clearing a buffer", [&] { thrust::fill(items_.begin(), items_.end(), T{}); });
    }
    std::vector<T> read() const {
      std::vector<T> copy(items_.size());
      check_thrust("copying from the device",
                   [&] { thrust::copy(items_.begin(), items_.end(), copy.begin()); });
      return copy;
    }

   private:
    using Items = thrust::device_vector<T, Allocator<T>>;
    Items items_;
  };

  std::uint64_t free_memory() const {
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total), "asking for the free memory");
    return free;
  }

  template <class Kernel>
  void launch(const Kernel& kernel, unsigned grid, std::size_t shared_bytes) const {
    run_kernel<<<grid, threads_per_block, shared_bytes>>>(kernel);
    check(cudaGetLastError(), "launching a kernel");
  }

  void wait() const { check(cudaDeviceSynchronize(), "running a kernel"); }
};

template <class Model, class Real>
using CudaSimulator = BatchedSimulator<CudaDevice, Model, Real>;

}  // namespace

bool has_driver() {
  int version = 0;
  return cudaDriverGetVersion(&version) == cudaSuccess && version / 1000 >= CUDART_VERSION / 1000;
}

Inventory find_gpus() {
  Inventory found{.gpus = {}, .why_none = "CUDA finds no device"};
  const auto succeeded = [&](cudaError_t status) {
    if (status == cudaSuccess) return true;
    static_cast<void>(cudaGetLastError());
    found.why_none = status == cudaErrorInsufficientDriver
                         ? "the NVIDIA driver is missing, or older than this build's CUDA " +
                               std::to_string(CUDART_VERSION / 1000)
                         : std::string(cudaGetErrorString(status));
    return false;
  };
  int count = 0;
  if (!succeeded(cudaGetDeviceCount(&count))) return found;
  for (int index = 0; index < count; ++index) {
    cudaDeviceProp device{};
    if (!succeeded(cudaGetDeviceProperties(&device, index))) continue;
    found.gpus.push_back({index, device.name, "sm_" + std::to_string(10 * device.major + device.minor),
                          device.totalGlobalMem});
  }
  return found;
}

std::unique_ptr<engine::Simulator> simulator(const engine::Job& job, engine::Precision precision,
                                             const Gpu& gpu) {
  check(cudaSetDevice(gpu.index), "selecting the device");
  return engine::make_simulator<CudaSimulator>(job, precision, CudaDevice{});
}

}  // namespace weibullkit::cuda
