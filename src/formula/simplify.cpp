#include "formula/simplify.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

using Simpler = std::optional<Expression>;

/// Up to here products are faster than pow, and lose only a few bits.
constexpr int largest_expanded_power = 16;

bool is_constant(const Expression& a) { return a.constant().has_value(); }
bool is(const Expression& a, double value) { return a.constant() == value; }

bool is_finite_constant(const Expression& a) {
  const std::optional<double> value = a.constant();
  return value && std::isfinite(*value);
}

Simpler product(const Expression& a, const Expression& b) {
  if (is(a, 0) || is(b, 0)) return 0;
  if (is(a, 1)) return b;
  if (is(b, 1)) return a;
  if (is(a, -1)) return -b;
  if (is(b, -1)) return -a;
  return std::nullopt;
}

Simpler quotient(const Expression& a, const Expression& b) {
  const double divisor = b.constant().value_or(0);
  int exponent = 0;
  const bool has_exact_inverse =
      std::fabs(std::frexp(divisor, &exponent)) == 0.5 && std::isnormal(1 / divisor);
  if (has_exact_inverse) return a * (1 / divisor);
  return std::nullopt;
}

Expression whole_power(const Expression& base, int exponent) {
  if (exponent < 0) return 1 / whole_power(base, -exponent);
  if (exponent == 0) return 1;
  const Expression half = whole_power(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

Simpler power(const Expression& base, std::optional<double> exponent) {
  if (!exponent) return std::nullopt;
  if (*exponent == 0.5) return Expression::apply(Operation::sqrt, {base});
  if (*exponent == -0.5) return 1 / Expression::apply(Operation::sqrt, {base});
  if (*exponent == std::floor(*exponent) && std::fabs(*exponent) <= largest_expanded_power) {
    return whole_power(base, static_cast<int>(*exponent));
  }
  return std::nullopt;
}

}  // namespace

Simpler simplify(Operation operation, const std::vector<Expression>& operands) {
  if (std::all_of(operands.begin(), operands.end(), is_constant)) {
    std::array<double, most_operands> values{};
    std::transform(operands.begin(), operands.end(), values.begin(),
                   [](const Expression& operand) { return operand.constant().value_or(0); });
    return value_of(operation, values[0], values[1], values[2]);
  }
  const Expression& a = operands.front();
  const Expression& b = operands.back();
  switch (operation) {
    case Operation::negate:
      if (a.operation() == Operation::negate) return a.operands().front();
      break;
    case Operation::add:
      if (is(a, 0)) return b;
      if (is(b, 0)) return a;
      break;
    case Operation::subtract:
      if (is(a, 0)) return -b;
      if (is(b, 0)) return a;
      break;
    case Operation::multiply:
      return product(a, b);
    case Operation::chain:
      if (is_finite_constant(a) || is_finite_constant(b)) return a * b;
      break;
    case Operation::divide:
      return quotient(a, b);
    case Operation::power:
      return power(a, b.constant());
    case Operation::select:
      if (is_finite_constant(a)) return is(a, 0) ? operands[2] : operands[1];
      break;
    default:
      break;
  }
  return std::nullopt;
}

}  // namespace kinemesh
