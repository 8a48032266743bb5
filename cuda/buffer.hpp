// Memory on the GPU. buffer.cu is the only file that includes Thrust, which is slow to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace weibullkit::cuda {

/// Unlike a thrust::device_vector, it need not be filled, and it does not throw from its destructor: after a
/// fault in a kernel every later call fails, cudaFree too.
class DeviceBytes {
 public:
  explicit DeviceBytes(std::size_t size);

  std::byte* data() const { return memory_.get(); }
  /// For a whole number of 64-bit words.
  void clear();
  void write(const void* from);
  void read(std::size_t first, std::size_t size, void* to) const;

 private:
  struct Free {
    void operator()(std::byte* memory) const;
  };

  std::size_t size_;
  std::unique_ptr<std::byte, Free> memory_;
};

template <class T>
class DeviceBuffer {
 public:
  explicit DeviceBuffer(std::size_t count) : bytes_(count * sizeof(T)) {}
  explicit DeviceBuffer(const std::vector<T>& from) : DeviceBuffer(from.size()) { bytes_.write(from.data()); }

  T* data() { return reinterpret_cast<T*>(bytes_.data()); }
  void clear() {
    static_assert(sizeof(T) % sizeof(std::uint64_t) == 0);
    bytes_.clear();
  }
  std::vector<T> read(std::size_t first, std::size_t count) const {
    std::vector<T> copy(count);
    bytes_.read(first * sizeof(T), count * sizeof(T), copy.data());
    return copy;
  }

 private:
  DeviceBytes bytes_;
};

}  // namespace weibullkit::cuda
