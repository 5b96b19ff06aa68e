// Interval arithmetic for formulas. It finds a feature however narrow, where samples would miss it.
#pragma once

#include <cmath>

#include "kernels/formula/instruction.hpp"

namespace kinemesh {

/// Bounds on a function's values over a region.
struct Enclosure {
  Enclosure() = default;
  KINEMESH_FUNCTION Enclosure(double value) : Enclosure(value, value) {}
  KINEMESH_FUNCTION Enclosure(double least, double most, double in_doubt = 0)
      : lowest(least), highest(most), doubt(in_doubt) {}

  double lowest;
  double highest;
  /// How much of the width may come from jumps, kinks or features narrower than the region. Gauss's
  /// rule is accurate where this is small.
  double doubt;

  KINEMESH_FUNCTION double width() const { return lowest == highest ? 0 : highest - lowest; }
  KINEMESH_FUNCTION double magnitude() const { return max(highest, -lowest); }
  KINEMESH_FUNCTION double nearest_to_zero() const { return clamp(0.0, lowest, highest); }
  KINEMESH_FUNCTION bool is_bounded() const { return std::isfinite(highest - lowest); }
};

KINEMESH_FUNCTION Enclosure between(double a, double b) {
  return {std::fmin(a, b), std::fmax(a, b)};
}

namespace enclosures {

/// An exponential or a wave counts as smooth where its argument changes by no more than this.
inline constexpr double smooth_swing = 1.5;

KINEMESH_FUNCTION Enclosure everything() { return {-HUGE_VAL, HUGE_VAL, HUGE_VAL}; }

KINEMESH_FUNCTION Enclosure hull(Enclosure a, Enclosure b) {
  return {std::fmin(a.lowest, b.lowest), std::fmax(a.highest, b.highest)};
}

/// A smooth function hands on the share of its operands' widths that is in doubt.
KINEMESH_FUNCTION Enclosure judged(Enclosure result, bool is_smooth, Enclosure a, Enclosure b = 0) {
  const auto share = [](Enclosure operand) {
    return operand.doubt == 0 ? 0 : std::fmin(operand.doubt / operand.width(), 1.0);
  };
  const double doubtful = is_smooth ? max(share(a), share(b)) : 1;
  result.doubt = doubtful == 0 ? 0 : doubtful * result.width();
  return result;
}

KINEMESH_FUNCTION bool is_clear_of_zero(Enclosure a) {
  return a.width() <= 2 * std::fabs(a.nearest_to_zero());
}

KINEMESH_FUNCTION Enclosure sum(Enclosure a, Enclosure b) {
  return {a.lowest + b.lowest, a.highest + b.highest, a.doubt + b.doubt};
}

KINEMESH_FUNCTION Enclosure negative(Enclosure a) { return {-a.highest, -a.lowest, a.doubt}; }

KINEMESH_FUNCTION Enclosure product(Enclosure a, Enclosure b) {
  const auto times = [](double p, double q) { return p == 0 || q == 0 ? 0 : p * q; };
  const double corners[] = {times(a.lowest, b.lowest), times(a.lowest, b.highest),
                            times(a.highest, b.lowest), times(a.highest, b.highest)};
  return {min(min(corners[0], corners[1]), min(corners[2], corners[3])),
          max(max(corners[0], corners[1]), max(corners[2], corners[3])),
          times(a.doubt, b.magnitude()) + times(b.doubt, a.magnitude())};
}

KINEMESH_FUNCTION Enclosure reciprocal(Enclosure a) {
  if (a.nearest_to_zero() == 0) return everything();
  return judged({1 / a.highest, 1 / a.lowest}, is_clear_of_zero(a), a);
}

/// Of a function that is monotone in each operand on either side of zero. It calls value_of, which
/// is long, in one place, since the compilers for GPUs inline every call.
KINEMESH_FUNCTION Enclosure at_ends(Operation operation, Enclosure a, Enclosure b = 0) {
  const double firsts[] = {a.lowest, a.highest, 0};
  const double seconds[] = {b.lowest, b.highest, b.nearest_to_zero()};
  const int along_a = a.width() == 0 ? 1 : (a.lowest < 0 && a.highest > 0 ? 3 : 2);
  Enclosure result = NAN;
  for (int n = 0; n < along_a * (b.width() == 0 ? 1 : 3); ++n)
    result = hull(result, value_of(operation, firsts[n % along_a], seconds[n / along_a]));
  return result;
}

/// Of sin or cos, whose crests lie at `crest` plus whole turns.
KINEMESH_FUNCTION Enclosure wave(Operation operation, double crest, Enclosure a) {
  const auto reaches = [&](double phase) {
    return std::floor((a.highest - phase) / (2 * M_PI)) * (2 * M_PI) >= a.lowest - phase;
  };
  Enclosure result = at_ends(operation, a);
  if (reaches(crest)) result.highest = 1;
  if (reaches(crest + M_PI)) result.lowest = -1;
  return judged(result, a.width() <= smooth_swing, a);
}

KINEMESH_FUNCTION Enclosure choice(Enclosure condition, Enclosure a, Enclosure b) {
  if (condition.nearest_to_zero() != 0) return a;
  return condition.width() == 0 ? b : judged(hull(a, b), false, a);
}

/// Smooth operands are equal only on a set without measure, which does not count.
KINEMESH_FUNCTION Enclosure equality(Enclosure a, Enclosure b) {
  const Enclosure gap = sum(a, negative(b));
  if (gap.nearest_to_zero() != 0) return 0;
  if (gap.width() == 0) return 1;
  return gap.doubt == 0 ? 0 : Enclosure{0, 1, 1};
}

}  // namespace enclosures

/// The operation on all values of its operands. `are_same` tells a square from a product.
KINEMESH_FUNCTION Enclosure enclose(Operation operation, Enclosure a, Enclosure b, Enclosure c,
                                    bool are_same) {
  using namespace enclosures;
  bool is_smooth = false;
  switch (operation) {
    case Operation::copy:
      return a;
    case Operation::negate:
      return negative(a);
    case Operation::add:
      return sum(a, b);
    case Operation::subtract:
      return sum(a, negative(b));
    case Operation::multiply:
    case Operation::chain:
      if (are_same) return judged({square(a.nearest_to_zero()), square(a.magnitude())}, true, a);
      return product(a, b);
    case Operation::divide:
      return product(a, reciprocal(b));
    case Operation::select:
      return choice(a, b, c);
    case Operation::equal:
      return equality(a, b);
    case Operation::not_equal:
      return sum(1, negative(equality(a, b)));
    case Operation::sin:
      return wave(operation, M_PI / 2, a);
    case Operation::cos:
      return wave(operation, 0, a);
    case Operation::tan:
      return product(wave(Operation::sin, M_PI / 2, a), reciprocal(wave(Operation::cos, 0, a)));
    case Operation::exp:
    case Operation::erf:
    case Operation::erfc:
    case Operation::sinh:
    case Operation::cosh:
    case Operation::tanh:
    case Operation::sech:
      is_smooth = a.width() <= smooth_swing;
      break;
    case Operation::atan:
    case Operation::asinh:
      is_smooth = a.width() <= smooth_swing || is_clear_of_zero(a);
      break;
    case Operation::asin:
    case Operation::acos:
    case Operation::atanh:
      a = {clamp(a.lowest, -1.0, 1.0), clamp(a.highest, -1.0, 1.0), a.doubt};
      is_smooth = a.width() <= 2 * (1 - a.magnitude());
      break;
    case Operation::acosh:
      a.lowest = max(a.lowest, 1.0);
      is_smooth = a.width() <= 2 * (a.lowest - 1);
      break;
    case Operation::sqrt:
    case Operation::log:
    case Operation::log10:
      is_smooth = is_clear_of_zero(a);
      break;
    case Operation::abs:
      is_smooth = a.lowest >= 0 || a.highest <= 0;
      break;
    case Operation::min:
    case Operation::max:
      is_smooth = a.lowest >= b.highest || a.highest <= b.lowest;
      break;
    case Operation::hypot:
      is_smooth = is_clear_of_zero(a) || is_clear_of_zero(b);
      break;
    case Operation::atan2:
      if (a.nearest_to_zero() == 0 && b.lowest <= 0) return {-M_PI, M_PI, 2 * M_PI};
      is_smooth = is_clear_of_zero(a) || is_clear_of_zero(b);
      break;
    case Operation::power:
    case Operation::sign:
    case Operation::floor:
    case Operation::less:
    case Operation::less_equal:
      break;
  }
  const Enclosure result = at_ends(operation, a, b);
  return judged(result, operation == Operation::power ? is_clear_of_zero(result) : is_smooth, a, b);
}

}  // namespace kinemesh
