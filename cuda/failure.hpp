// The errors of the CUDA back end.
#pragma once

#include <string>

#include "weibullkit/common.hpp"

namespace weibullkit::cuda {

/// CUDA reported an error, or the GPU is too small for a job.
class Failure : public Error {
 public:
  explicit Failure(const std::string& cause) : Error(cause + remedy) {}

  /// The message without its remedy.
  std::string cause() const {
    const std::string message = what();
    return message.substr(0, message.rfind(remedy));
  }

 private:
  static constexpr const char* remedy = ". Use --device cpu, which does the same work";
};

}  // namespace weibullkit::cuda
