#include <thrust/copy.h>
#include <thrust/device_ptr.h>
#include <thrust/fill.h>
#include <thrust/system_error.h>

#include "cuda/buffer.hpp"
#include "cuda/check.cuh"

namespace weibullkit::cuda {
namespace {

template <class Action>
void check_thrust(const char* doing, Action action) {
  try {
    action();
  } catch (const thrust::system_error& error) {
    check(static_cast<cudaError_t>(error.code().value()), doing);
    throw;
  }
}

}  // namespace

DeviceBytes::DeviceBytes(std::size_t size) : size_(size) {
  std::byte* memory = nullptr;
  if (size > 0) check(cudaMalloc(&memory, size), "allocating memory");
  memory_.reset(memory);
}

void DeviceBytes::Free::operator()(std::byte* memory) const {
  if (cudaFree(memory) != cudaSuccess) static_cast<void>(cudaGetLastError());
}

void DeviceBytes::clear() {
  const auto words = thrust::device_pointer_cast(reinterpret_cast<std::uint64_t*>(data()));
  check_thrust("clearing a buffer",
               [&] { thrust::fill_n(words, size_ / sizeof(std::uint64_t), std::uint64_t{0}); });
}

void DeviceBytes::write(const void* from) {
  check_thrust("copying to the device", [&] {
    thrust::copy_n(static_cast<const std::byte*>(from), size_, thrust::device_pointer_cast(data()));
  });
}

void DeviceBytes::read(std::size_t first, std::size_t size, void* to) const {
  check_thrust("copying from the device", [&] {
    thrust::copy_n(thrust::device_pointer_cast(data() + first), size, static_cast<std::byte*>(to));
  });
}

}  // namespace weibullkit::cuda
