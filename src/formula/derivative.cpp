// Exact derivatives: the partial derivatives of each operation, and the chain rule.
#include <unordered_map>

#include "formula/expression.hpp"
#include "kernels/formula/instruction.hpp"

namespace kinemesh {
namespace {

Expression squared(const Expression& a) { return a * a; }

/// Where a factor vanishes so does the product, even if the other has overflowed or belongs to a
/// branch not taken: 1/(1 + exp(u)) at 1000 and u*sqrt(u) at 0 have the slope 0, not NaN.
Expression chain(const Expression& a, const Expression& b) { return call(Operation::chain, a, b); }

Expression slope_of_erf(const Expression& a) {
  return M_2_SQRTPI * call(Operation::exp, -squared(a));
}

/// The derivative of `f` with respect to its operand number `n`.
Expression partial(const Expression& f, std::size_t n) {
  const Expression& a = f.operands().front();
  const Expression& b = f.operands().back();
  const bool first = n == 0;
  switch (f.operation()) {
    // clang-format off
    case Operation::copy:
    case Operation::add:      return 1;
    case Operation::negate:   return -1;
    case Operation::abs:      return call(Operation::sign, a);
    case Operation::sqrt:     return 0.5 / f;
    case Operation::exp:      return f;
    case Operation::log:      return 1 / a;
    case Operation::log10:    return M_LOG10E / a;
    case Operation::erf:      return slope_of_erf(a);
    case Operation::erfc:     return -slope_of_erf(a);
    case Operation::sin:      return call(Operation::cos, a);
    case Operation::cos:      return -call(Operation::sin, a);
    case Operation::tan:      return 1 + squared(f);
    case Operation::asin:     return 1 / call(Operation::sqrt, (1 - a) * (1 + a));
    case Operation::acos:     return -1 / call(Operation::sqrt, (1 - a) * (1 + a));
    case Operation::atan:     return 1 / (1 + squared(a));
    case Operation::sinh:     return call(Operation::cosh, a);
    case Operation::cosh:     return call(Operation::sinh, a);
    case Operation::tanh:     return squared(call(Operation::sech, a));
    case Operation::sech:     return -f * call(Operation::tanh, a);
    case Operation::asinh:    return 1 / call(Operation::hypot, 1, a);
    case Operation::acosh:    return 1 / call(Operation::sqrt, (a - 1) * (a + 1));
    case Operation::atanh:    return 1 / ((1 - a) * (1 + a));
    case Operation::subtract: return first ? 1 : -1;
    case Operation::multiply:
    case Operation::chain:    return first ? b : a;
    case Operation::divide:   return first ? 1 / b : -f / b;
    case Operation::power:    return first ? chain(b, call(Operation::power, a, b - 1))
                                           : chain(f, call(Operation::log, a));
    case Operation::min:      return first ? call(Operation::less_equal, a, b)
                                           : call(Operation::less, b, a);
    case Operation::max:      return first ? call(Operation::less_equal, b, a)
                                           : call(Operation::less, a, b);
    case Operation::hypot:    return chain(first ? a : b, 1 / f);
    case Operation::atan2:    return chain(first ? b : -a, 1 / (squared(a) + squared(b)));
    case Operation::select:   return first ? 0 : call(n == 1 ? Operation::not_equal
                                                             : Operation::equal, a, 0);
    // clang-format on
    case Operation::sign:
    case Operation::floor:
    case Operation::less:
    case Operation::less_equal:
    case Operation::equal:
    case Operation::not_equal:
      break;
  }
  return 0;
}

}  // namespace

Expression Expression::derivative(const std::string& name) const {
  std::unordered_map<const void*, Expression> slopes;
  for (const Expression& term : terms()) {
    Expression slope = term.name() == name ? 1 : 0;
    for (std::size_t n = 0; n < term.operands().size(); ++n) {
      const Expression& inner = slopes.at(term.operands()[n].identity());
      if (inner.constant() != 0.0) slope = slope + chain(partial(term, n), inner);
    }
    slopes.emplace(term.identity(), slope);
  }
  return slopes.at(identity());
}

}  // namespace kinemesh
