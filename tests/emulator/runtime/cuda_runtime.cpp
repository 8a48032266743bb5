// Takes the place of NVIDIA's runtime library. It has the calls that the program and Thrust make, and those
// that nvcc generates; any other fails the link. One thread at a time may call them.
#include <cuda_runtime_api.h>
#include <fatbinary_section.h>
#include <fmt/core.h>

#include <cstring>
#include <utility>

#include "runtime/device.hpp"

namespace {

namespace emulator = weibullkit::emulator;

emulator::Device& gpu() { return emulator::Device::instance(); }
const emulator::Card& card() { return gpu().settings().card; }

emulator::Address device_address(const void* pointer) { return reinterpret_cast<emulator::Address>(pointer); }

cudaError_t if_present(int index) {
  return index >= 0 && index < gpu().settings().gpus ? cudaSuccess : cudaErrorInvalidDevice;
}

/// What <<<...>>> hands to the kernel's stub.
struct LaunchConfiguration {
  dim3 grid;
  dim3 block;
  std::size_t shared_bytes = 0;
  cudaStream_t stream = nullptr;
} configured;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  return reinterpret_cast<void**>(&gpu().load(static_cast<const __fatBinC_Wrapper_t*>(wrapper)->data));
}
void __cudaRegisterFatBinaryEnd(void** /*image*/) {}
void __cudaUnregisterFatBinary(void** /*image*/) {}
void __cudaRegisterFunction(void** image, const char* entry, char* /*symbol*/, const char* name,
                            int /*threads*/, uint3* /*tid*/, uint3* /*bid*/, dim3* /*block*/, dim3* /*grid*/,
                            int* /*warp*/) {
  gpu().add_kernel(*reinterpret_cast<const emulator::Image*>(image), entry, name);
}
/// The host never touches the variables of device code.
void __cudaRegisterVar(void** /*image*/, char* /*host*/, char* /*device*/, const char* /*name*/,
                       int /*external*/, std::size_t /*size*/, int /*constant*/, int /*global*/) {}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, cudaStream_t stream) {
  configured = {grid, block, shared_bytes, stream};
  return 0;
}
cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes, void* stream) {
  *grid = configured.grid;
  *block = configured.block;
  *shared_bytes = configured.shared_bytes;
  *static_cast<cudaStream_t*>(stream) = configured.stream;
  return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* entry, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t /*stream*/) {
  return gpu().with_kernel(entry, [&](emulator::Kernel& kernel) {
    if (grid.y * grid.z * block.y * block.z != 1)
      throw emulator::Violation("only launches along x are emulated");
    return gpu().launch(kernel, {grid.x, block.x, shared_bytes}, arguments);
  });
}
cudaError_t __cudaGetKernel(const void** kernel, const void* entry) {
  *kernel = entry;
  return cudaSuccess;
}
cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
  return cudaLaunchKernel(kernel, grid, block, arguments, shared_bytes, stream);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* entry) {
  return gpu().with_kernel(entry, [&](const emulator::Kernel& kernel) {
    *attributes = {};
    attributes->maxThreadsPerBlock = static_cast<int>(kernel.function->most_threads);
    attributes->numRegs = static_cast<int>(gpu().registers_of(kernel));
    attributes->ptxVersion = static_cast<int>(kernel.image->binary.ptx_architecture);
    attributes->binaryVersion = static_cast<int>(card().architecture);
    return cudaSuccess;
  });
}
cudaError_t cudaFuncSetAttribute(const void* entry, cudaFuncAttribute attribute, int value) {
  return gpu().with_kernel(entry, [&](emulator::Kernel& kernel) {
    if (attribute != cudaFuncAttributeMaxDynamicSharedMemorySize ||
        std::cmp_greater(value, gpu().most_shared_bytes())) {
      return cudaErrorInvalidValue;
    }
    kernel.most_shared_bytes = static_cast<std::size_t>(value);
    return cudaSuccess;
  });
}
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* entry, int threads,
                                                          std::size_t shared_bytes) {
  return gpu().with_kernel(entry, [&](const emulator::Kernel& kernel) {
    *blocks = static_cast<int>(gpu().resident_blocks(kernel, static_cast<unsigned>(threads), shared_bytes));
    return cudaSuccess;
  });
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = CUDART_VERSION;
  return cudaSuccess;
}
cudaError_t cudaGetDeviceCount(int* count) {
  *count = gpu().settings().gpus;
  return *count > 0 ? cudaSuccess : cudaErrorNoDevice;
}
cudaError_t cudaGetDevice(int* index) {
  *index = gpu().selected;
  return cudaSuccess;
}
cudaError_t cudaSetDevice(int index) {
  return gpu().call([&] { return if_present(gpu().selected = index); });
}
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int index) {
  *properties = {};
  fmt::format_to_n(properties->name, sizeof properties->name - 1, "emulated {}", card().name);
  properties->major = static_cast<int>(card().architecture / 10);
  properties->minor = static_cast<int>(card().architecture % 10);
  properties->totalGlobalMem = gpu().total_bytes();
  properties->l2CacheSize = card().cache_kilobytes << 10;
  properties->multiProcessorCount = card().multiprocessors;
  properties->sharedMemPerMultiprocessor = card().shared_kilobytes << 10;
  properties->reservedSharedMemPerBlock = card().reserved_kilobytes << 10;
  return if_present(index);
}
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int index) {
  if (attribute == cudaDevAttrClockRate) {
    *value = 1000 * card().megahertz;
  } else if (attribute == cudaDevAttrSingleToDoublePrecisionPerfRatio) {
    *value = card().single_to_double;
  } else {
    return gpu().call([]() -> cudaError_t { throw emulator::Violation("that attribute is not emulated"); });
  }
  return if_present(index);
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = gpu().total_bytes();
  *free = *total - gpu().memory().allocated();
  return gpu().call([] { return cudaSuccess; });
}
cudaError_t cudaMalloc(void** pointer, std::size_t size) {
  return gpu().call([&] {
    if (size > gpu().total_bytes() - gpu().memory().allocated()) return cudaErrorMemoryAllocation;
    *pointer = std::bit_cast<void*>(gpu().memory().allocate(size));
    return cudaSuccess;
  });
}
cudaError_t cudaFree(void* pointer) {
  const auto release = [&] {
    if (pointer != nullptr) gpu().memory().release(device_address(pointer));
    return cudaSuccess;
  };
  if (cudaDeviceSynchronize() == cudaSuccess) return gpu().call(release);
  release();  // The call fails after a fault, but the program did not leak the memory.
  return gpu().last_error;
}
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t size, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  return gpu().call([&] {
    if (kind == cudaMemcpyHostToDevice) {
      std::memcpy(gpu().memory().write(device_address(to), size, 1), from, size);
    } else if (kind == cudaMemcpyDeviceToHost) {
      std::memcpy(to, gpu().memory().read(device_address(from), size, 1), size);
    } else {
      throw emulator::Violation("only copies between the host and the device are emulated");
    }
    return cudaSuccess;
  });
}

cudaError_t cudaDeviceSynchronize() {
  return gpu().call([] { return cudaSuccess; });
}
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return cudaDeviceSynchronize(); }
cudaError_t cudaPeekAtLastError() { return gpu().last_error; }
cudaError_t cudaGetLastError() { return std::exchange(gpu().last_error, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaSuccess:
      return "no error";
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorNoDevice:
      return "no CUDA-capable device is detected";
    case cudaErrorNoKernelImageForDevice:
      return "no kernel image is available for execution on the device";
    case cudaErrorIllegalAddress:
      return "an illegal memory access was encountered";
    case cudaErrorLaunchFailure:
      return "unspecified launch failure";
    case cudaErrorLaunchOutOfResources:
      return "too many resources requested for launch";
    case cudaErrorInvalidConfiguration:
      return "invalid configuration argument";
    default:
      return "invalid argument";
  }
}
const char* cudaGetErrorName(cudaError_t /*error*/) { return "cudaError"; }

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
