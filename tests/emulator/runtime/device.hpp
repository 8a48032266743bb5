// The emulated GPU: its kernels, its memory and its errors.
#pragma once

#include <cuda_runtime_api.h>

#include <list>
#include <map>
#include <string>

#include "ptx/warp.hpp"
#include "runtime/fat_binary.hpp"
#include "runtime/settings.hpp"

namespace weibullkit::emulator {

/// The program's exit status after a violation or a leak, whatever it would have been.
inline constexpr int exit_violation = 70;

/// The device code of one source file.
struct Image {
  FatBinary binary;
  Module module;
};

struct Kernel {
  std::string name;
  const Image* image = nullptr;
  const Function* function = nullptr;
  std::size_t most_shared_bytes = std::size_t{48} * 1024;  // Until the program asks for more.

  std::uint64_t launches = 0;
  LaunchShape largest{0, 0, 0};
  Counts counts;
};

class Device {
 public:
  /// It is made at the first call, and is never destroyed, since the runtime is called before and after main.
  static Device& instance();

  Image& load(const void* fat_binary);
  void add_kernel(const Image& image, const void* entry, const std::string& name);

  const Settings& settings() const { return settings_; }
  Memory& memory() { return memory_; }
  std::uint64_t total_bytes() const { return settings_.card.megabytes << 20; }
  /// What one block may be given, if it asks.
  std::size_t most_shared_bytes() const;

  /// Calls work(kernel) as `call` does, if the entry names a kernel that this GPU can run.
  template <class Work>
  cudaError_t with_kernel(const void* entry, Work work) {
    return call([&] {
      const auto found = kernels_.find(entry);
      if (found == kernels_.end()) return cudaErrorInvalidDeviceFunction;
      if (found->second.image->binary.ptx_architecture > settings_.card.architecture) {
        return cudaErrorNoKernelImageForDevice;
      }
      return work(found->second);
    });
  }

  /// Calls work() and remembers its status. After a fault in a kernel every call fails, as on a GPU.
  template <class Work>
  cudaError_t call(Work work) {
    cudaError_t status = fault_;
    try {
      if (status == cudaSuccess) status = work();
    } catch (const Violation& violation) {
      report(violation.what());
      status = cudaErrorInvalidValue;
    }
    if (status != cudaSuccess) last_error = status;
    return status;
  }

  unsigned registers_of(const Kernel& kernel) const;
  unsigned resident_blocks(const Kernel& kernel, unsigned threads, std::size_t shared_bytes) const;
  /// Launches are asynchronous on a GPU, so a fault shows only in the next call.
  cudaError_t launch(Kernel& kernel, LaunchShape shape, void** arguments);

  cudaError_t last_error = cudaSuccess;
  int selected = 0;

 private:
  void report(const std::string& violation);
  void write_counts() const;
  static void at_exit();

  Settings settings_ = settings_from_environment();
  Memory memory_;
  std::list<Image> images_;
  std::map<const void*, Kernel> kernels_;
  std::uint64_t launches_ = 0;
  cudaError_t fault_ = cudaSuccess;
  bool violated_ = false;
};

}  // namespace weibullkit::emulator
