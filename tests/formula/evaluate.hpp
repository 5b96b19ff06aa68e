// Two ways to the value of a formula of x and y.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "formula/parser.hpp"
#include "formula/program.hpp"
#include "kernels/core/mirror.hpp"

namespace kinemesh::test {

inline Expression of_xy(const std::string& text) {
  return parse(text, Scope::of_variables({"x", "y"}));
}

/// By constant folding.
inline double folded(const std::string& text, double x = 0, double y = 0) {
  return parse(text, {{{"x", x}, {"y", y}}}).constant().value_or(NAN);
}

/// By the kernel: [output][point].
inline std::vector<double> evaluated(const std::vector<Expression>& outputs, std::vector<double> xs,
                                     const std::vector<double>& ys) {
  const Extent extent{static_cast<int>(ys.size()), 1};
  xs.insert(xs.end(), ys.begin(), ys.end());
  const Array<> mesh = upload("mesh", extent, xs);
  const Array<> results("results", extent, static_cast<int>(outputs.size()));
  Program(outputs).evaluate(mesh.nodes(), {0, mesh}, results);
  return download(results);
}

/// By the kernel, in a full SIMD lane.
inline double value_at(const Expression& expression, double x, double y = 0) {
  return evaluated({expression}, std::vector<double>(16, x), std::vector<double>(16, y)).front();
}

inline std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int n = 0; n < count; ++n) result += text;
  return result;
}

}  // namespace kinemesh::test
