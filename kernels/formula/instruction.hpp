// The instructions that formulas compile to, and the meaning of each.
#pragma once

#include <cmath>

#include "kernels/core/math.hpp"

namespace kinemesh {

// clang-format off
enum class Operation : unsigned char {
  copy, negate, abs, sign, floor, sqrt, exp, log, log10, erf, erfc,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, sech, asinh, acosh, atanh,
  add, subtract, multiply, divide, power, min, max, hypot, atan2,
  less, less_equal, equal, not_equal,
  chain,   ///< a product in which zero beats infinity and NaN, for the chain rule
  select,  ///< if(c, a, b)
};
// clang-format on

inline constexpr int most_operands = 3;

KINEMESH_FUNCTION constexpr int operand_count(Operation operation) {
  return operation < Operation::add ? 1 : operation < Operation::select ? 2 : 3;
}

/// Calls `use.template apply<N>(f)`, where f is the operation as a function of N doubles.
/// Both constant folding and the kernel go through here, so they cannot disagree.
template <class Use>
KINEMESH_FUNCTION void with_meaning(Operation operation, const Use& use) {
  // NOLINTBEGIN(bugprone-macro-parentheses): a list of parameters takes no more brackets
#define KINEMESH_CASE(name, parameters, value) \
  case Operation::name:                        \
    return use.template apply<operand_count(Operation::name)>([] parameters { return value; })
  // NOLINTEND(bugprone-macro-parentheses)
#define KINEMESH_UNARY(name, value) KINEMESH_CASE(name, (double a), value)
#define KINEMESH_BINARY(name, value) KINEMESH_CASE(name, (double a, double b), value)
  switch (operation) {
    KINEMESH_UNARY(copy, a);
    KINEMESH_UNARY(negate, -a);
    KINEMESH_UNARY(abs, std::fabs(a));
    KINEMESH_UNARY(sign, a > 0 ? 1.0 : (a < 0 ? -1.0 : a));
    KINEMESH_UNARY(floor, std::floor(a));
    KINEMESH_UNARY(sqrt, std::sqrt(a));
    KINEMESH_UNARY(exp, std::exp(a));
    KINEMESH_UNARY(log, std::log(a));
    KINEMESH_UNARY(log10, std::log10(a));
    KINEMESH_UNARY(erf, std::erf(a));
    KINEMESH_UNARY(erfc, std::erfc(a));
    KINEMESH_UNARY(sin, std::sin(a));
    KINEMESH_UNARY(cos, std::cos(a));
    KINEMESH_UNARY(tan, std::tan(a));
    KINEMESH_UNARY(asin, std::asin(a));
    KINEMESH_UNARY(acos, std::acos(a));
    KINEMESH_UNARY(atan, std::atan(a));
    KINEMESH_UNARY(sinh, std::sinh(a));
    KINEMESH_UNARY(cosh, std::cosh(a));
    KINEMESH_UNARY(tanh, std::tanh(a));
    KINEMESH_UNARY(sech, 1 / std::cosh(a));
    KINEMESH_UNARY(asinh, std::asinh(a));
    KINEMESH_UNARY(acosh, std::acosh(a));
    KINEMESH_UNARY(atanh, std::atanh(a));
    KINEMESH_BINARY(add, a + b);
    KINEMESH_BINARY(subtract, a - b);
    KINEMESH_BINARY(multiply, (a * b));
    KINEMESH_BINARY(divide, a / b);
    KINEMESH_BINARY(power, std::pow(a, b));
    KINEMESH_BINARY(min, std::isnan(b) ? b : min(a, b));
    KINEMESH_BINARY(max, std::isnan(b) ? b : max(a, b));
    KINEMESH_BINARY(hypot, std::hypot(a, b));
    KINEMESH_BINARY(atan2, std::atan2(a, b));
    KINEMESH_BINARY(less, a < b ? 1.0 : 0.0);
    KINEMESH_BINARY(less_equal, a <= b ? 1.0 : 0.0);
    KINEMESH_BINARY(equal, a == b ? 1.0 : 0.0);
    KINEMESH_BINARY(not_equal, a != b ? 1.0 : 0.0);
    KINEMESH_BINARY(chain, a == 0 || b == 0 ? 0.0 : a * b);
    KINEMESH_CASE(select, (double c, double a, double b), std::isnan(c) ? c : (c != 0 ? a : b));
  }
#undef KINEMESH_BINARY
#undef KINEMESH_UNARY
#undef KINEMESH_CASE
}

struct ScalarOperation {
  double operands[most_operands];
  double& value;

  template <int Count, class Meaning>
  KINEMESH_FUNCTION void apply(Meaning meaning) const {
    if constexpr (Count == 1) value = meaning(operands[0]);
    if constexpr (Count == 2) value = meaning(operands[0], operands[1]);
    if constexpr (Count == 3) value = meaning(operands[0], operands[1], operands[2]);
  }
};

/// The operation on single numbers, of which it reads as many as it takes.
KINEMESH_FUNCTION double value_of(Operation operation, double a, double b = 0, double c = 0) {
  double value = 0;
  with_meaning(operation, ScalarOperation{{a, b, c}, value});
  return value;
}

/// Where values are kept. The first five are fields; the last two are the same at every node.
enum class Store : unsigned char {
  mesh,
  fields,
  gradients,
  hessians,
  results,
  registers,
  time,
  constant
};

inline constexpr int field_stores = static_cast<int>(Store::registers);
inline constexpr int register_count = 128;

struct Place {
  Store store = Store::constant;
  int index = 0;  ///< of the component or register
};

struct Operand {
  Place place;
  double constant = 0;
};

/// Operands are read where they lie and results written where they belong: no loads, no stores.
struct Instruction {
  Operation operation = Operation::copy;
  Place target;  ///< a register or a result
  Operand operands[most_operands];
};

}  // namespace kinemesh
