#pragma once

#include <string>
#include <vector>

#include "formula/compiler.hpp"
#include "formula/program.hpp"
#include "kernels/formula/scalar_code.hpp"

namespace kinemesh {

/// One expression of x, y, t and some fields, for the host to evaluate or enclose point by point.
class ScalarProgram {
 public:
  explicit ScalarProgram(const Expression& expression, const std::vector<std::string>& fields = {})
      : instructions_(compile({expression}, places_of_arguments(fields))) {}

  ScalarCode code() const { return {instructions_.data(), static_cast<int>(instructions_.size())}; }

 private:
  std::vector<Instruction> instructions_;
};

}  // namespace kinemesh
