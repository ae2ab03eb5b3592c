#pragma once

#include <stdexcept>

namespace ritzlp {

// A limit was reached. what() is the status that the solve ends with.
struct Stopped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace ritzlp
