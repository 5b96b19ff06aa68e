// First-order recurrences along lines: value(j) = link(j)(value(j - 1)), from the row before the
// first. Links compose, so a line can be cut into segments that are worked on side by side.
#pragma once

#include <cmath>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// The order in which a recurrence visits the rows.
enum class Sweep { up = 1, down = -1 };

/// x -> (a x + b) / (c x + d), or zero where that divides by zero.
struct Fraction {
  double a = 1;
  double b = 0;
  double c = 0;
  double d = 1;

  KINEMESH_FUNCTION float operator()(float x) const {
    const double denominator = c * x + d;
    return denominator != 0 ? static_cast<float>((a * x + b) / denominator) : 0;
  }

  /// x -> this(first(x)), scaled against overflow.
  KINEMESH_FUNCTION Fraction of(const Fraction& first) const {
    const double lower_left = c * first.a + d * first.c;
    const double lower_right = c * first.b + d * first.d;
    const double size = std::fabs(lower_left) + std::fabs(lower_right);
    const double scale = size > 0 ? 1 / size : 0;
    return {scale * (a * first.a + b * first.c), scale * (a * first.b + b * first.d),
            scale * lower_left, scale * lower_right};
  }

  /// Whether the result depends on x by more than the rounding of a float.
  KINEMESH_FUNCTION bool remembers() const { return std::fabs(a * d - b * c) > 1e-8 * d * d; }
};

struct AffineLink {
  using Chain = AffineLink;  ///< what several make together

  float factor = 1;
  float term = 0;

  KINEMESH_FUNCTION float operator()(float x) const { return term + factor * x; }
  KINEMESH_FUNCTION Chain chain() const { return *this; }
  KINEMESH_FUNCTION Chain of(const Chain& first) const {
    return {factor * first.factor, (*this)(first.term)};
  }
  KINEMESH_FUNCTION bool remembers() const { return std::fabs(factor) > 1e-8F; }
  KINEMESH_FUNCTION Fraction after(const Fraction& f) const {
    return {factor * f.a, term + factor * f.b, 0, 1};
  }
};

/// From one inverse pivot of a tridiagonal matrix to the next. An empty row has none.
struct PivotLink {
  using Chain = Fraction;

  float diagonal;
  float coupling;  ///< the product of the two entries between the rows

  KINEMESH_FUNCTION float operator()(float x) const {
    const float pivot = diagonal - coupling * x;
    return pivot != 0 ? 1 / pivot : 0;
  }
  KINEMESH_FUNCTION Chain chain() const {
    const double is_empty = diagonal == 0 && coupling == 0;
    return {0, 1 - is_empty, -coupling, diagonal + is_empty};
  }
  KINEMESH_FUNCTION Fraction after(const Fraction& f) const { return chain().of(f); }
};

/// One of `count` equal parts of the line (i, c), which has the rows [j0, j1).
struct Segment {
  int i;
  int c;
  int j0;
  int j1;
  int index;
  int count;

  template <class Slot>
  KINEMESH_FUNCTION float before_line(Sweep sweep, const Slot& slot) const {
    return slot(i, row(sweep, -1), c);
  }

  /// What the whole segment does to the value that enters it.
  template <class Link>
  KINEMESH_FUNCTION Fraction compose(Sweep sweep, const Link& link) const {
    Fraction whole;
    for (int n = start(index); n < start(index + 1); ++n)
      whole = link(i, row(sweep, n), c).after(whole);
    return whole;
  }

  template <class Slot, class Link>
  KINEMESH_FUNCTION void run(Sweep sweep, float value, const Slot& slot, const Link& link) const {
    for (int n = start(index); n < start(index + 1); ++n) {
      value = link(i, row(sweep, n), c)(value);
      slot(i, row(sweep, n), c) = value;
    }
  }

  KINEMESH_FUNCTION int start(int segment) const { return (j1 - j0) * segment / count; }
  KINEMESH_FUNCTION int row(Sweep sweep, int n) const {
    return sweep == Sweep::up ? j0 + n : j1 - 1 - n;
  }
};

/// The lines of for_each_line come in whole groups of this many.
inline constexpr int line_group = 16;

}  // namespace kinemesh
