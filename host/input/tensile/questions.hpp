// What the user must settle about a file, gathered so that one message asks it all.
#pragma once

#include <string>
#include <utility>

#include "support/fail.hpp"

namespace weibullkit::tensile {

class Questions {
 public:
  template <class... Args>
  void add(fmt::format_string<Args...> question, Args&&... args) {
    text_ += (text_.empty() ? "" : ". Also, ") + fmt::format(question, std::forward<Args>(args)...);
  }

  bool empty() const { return text_.empty(); }

  /// An InputError, unless there is no question.
  void ask(const std::string& file, const std::string& closing) const {
    if (!empty()) fail("{}: {}{}", file, text_, closing);
  }

 private:
  std::string text_;
};

}  // namespace weibullkit::tensile
