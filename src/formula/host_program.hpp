#pragma once

#include <string>
#include <vector>

#include "formula/compiler.hpp"

namespace kinemesh {

/// Expressions compiled together, for the host to evaluate at many points.
class HostProgram {
 public:
  /// The expressions may use the variables and t. Throws InputError as Program does.
  HostProgram(const std::vector<Expression>& outputs, const std::vector<std::string>& variables);

  /// Variable n at point p is arguments[n * points + p], and the results lie likewise.
  void evaluate(double time, int points, const double* arguments, double* results) const;

 private:
  std::vector<Instruction> code_;
};

}  // namespace kinemesh
