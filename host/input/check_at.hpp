// Giving the library's own complaints the place in a TOML file that caused them.
#pragma once

#include "formats/toml.hpp"
#include "weibullkit/common.hpp"

namespace weibullkit {

/// Returns `action()`, and puts the place of `value` before its InputError.
template <class Action>
auto check_at(const Toml& value, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

}  // namespace weibullkit
