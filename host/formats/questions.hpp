// What a file leaves open, gathered so that the user hears all of it in one message.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "weibullkit/common.hpp"

namespace weibullkit {

class Questions {
 public:
  /// `place` is "data.csv" or "data.csv:12".
  void add(std::string_view place, std::string_view question) {
    all_.push_back(fmt::format("{}: {}", place, question));
  }
  bool empty() const { return all_.empty(); }

  /// One question as it is, or a list of them, and then `closing`.
  InputError error(std::string_view closing = "") const {
    std::string text = all_.size() > 1 ? fmt::format("{} things must be settled:", all_.size()) : "";
    for (const std::string& question : all_) text += (text.empty() ? "" : "\n- ") + question;
    return InputError(text.append(closing));
  }

 private:
  std::vector<std::string> all_;
};

}  // namespace weibullkit
