// Integrals of formulas over segments and cells, which miss no feature however narrow. A piece is
// halved until its enclosure shows that Gauss's rule suffices.
#pragma once

#include <cstdint>

#include "kernels/core/reducers.hpp"
#include "kernels/formula/scalar_code.hpp"
#include "kernels/geometry/cell.hpp"

namespace kinemesh {

struct GaussPoint {
  double place;  ///< in [0, 1]
  double weight;
};

/// Point k of Gauss's rule with 1, 3, 4 or 8 points.
KINEMESH_FUNCTION GaussPoint gauss_point(int points, int k) {
  // The offsets from the middle and the weights, of one half of each rule.
  constexpr double halves[][2] = {{0, 1},
                                  {0.3872983346207417, 5.0 / 18},
                                  {0, 4.0 / 9},
                                  {0.4305681557970263, 0.17392742256872692},
                                  {0.16999052179242813, 0.32607257743127305},
                                  {0.4801449282487681, 0.05061426814518813},
                                  {0.3983332387068134, 0.11119051722668724},
                                  {0.2627662049581645, 0.15685332293894365},
                                  {0.0917173212478249, 0.181341891689181}};
  const int first = points == 8 ? 5 : (points == 4 ? 3 : points / 3);
  const bool is_upper = 2 * k >= points;
  const double* half = halves[first + (is_upper ? points - 1 - k : k)];
  return {0.5 + (is_upper ? half[0] : -half[0]), half[1]};
}

/// A formula at one time, with one value for each field.
template <class Fields = NoFields>
struct Integrand {
  ScalarCode code;
  double time;
  Fields fields{};

  KINEMESH_FUNCTION double operator()(Vector at) const {
    return run(code, at.x, at.y, time, fields);
  }
};

struct Integral {
  /// Weighted by the multilinear function that is 1 at each corner in turn, i first.
  Values<4> by_corner{};
  /// Above the integral of the magnitude, and closer to it the smaller the allowance was.
  double bound = 0;

  KINEMESH_FUNCTION double total() const {
    return (by_corner[0] + by_corner[1]) + (by_corner[2] + by_corner[3]);
  }
};

KINEMESH_FUNCTION Cell segment(Vector from, Vector to) { return {from, {to - from, {}}, {}}; }

/// Over a cell if D is 2. If D is 1, over a segment, whose length counts as 1.
template <int D, int Points, class Fields = NoFields>
class Quadrature {
 public:
  /// `lengths` are those of the cell's sides, in any unit; the longer side is halved first.
  KINEMESH_FUNCTION Quadrature(const Integrand<Fields>& integrand, const Cell& cell,
                               Vector lengths = {1, 0})
      : integrand_(integrand), cell_(cell), lengths_(lengths) {}

  /// The doubt in each piece stays below the allowance, unless a wild formula takes too many.
  KINEMESH_FUNCTION Integral operator()(double allowance) const {
    Integral integral;
    while (!try_with(allowance, integral))
      allowance = max(16 * allowance, 1e-9 * integral.bound + DBL_MIN);
    return integral;
  }

  KINEMESH_FUNCTION Enclosure enclosure() const { return enclosure_of({}); }

 private:
  static constexpr int deepest = D == 1 ? 44 : 60;
  static constexpr int most_pieces = D == 1 ? 2000 : 20000;

  struct Piece {
    Vector first{0, 0};
    Vector size{1, 1};
  };

  /// The bits of the path say which half was taken at each depth.
  KINEMESH_FUNCTION Piece piece_at(std::uint64_t path, int depth) const {
    Piece piece;
    while (depth-- > 0) {
      const bool along_i = piece.size.x * lengths_.x >= piece.size.y * lengths_.y;
      double& size = along_i ? piece.size.x : piece.size.y;
      size /= 2;
      if ((path >> depth & 1U) != 0) (along_i ? piece.first.x : piece.first.y) += size;
    }
    return piece;
  }

  KINEMESH_FUNCTION Enclosure enclosure_of(const Piece& piece) const {
    const Vector first = cell_.position(piece.first.x, piece.first.y);
    Enclosure x = first.x;
    Enclosure y = first.y;
    for (int corner = 1; corner < 2 * D; ++corner) {
      const Vector at = cell_.position(piece.first.x + (corner & 1) * piece.size.x,
                                       piece.first.y + (corner >> 1) * piece.size.y);
      x = {min(x.lowest, at.x), max(x.highest, at.x)};
      y = {min(y.lowest, at.y), max(y.highest, at.y)};
    }
    const auto values = run<Enclosure>(integrand_.code, x, y, integrand_.time, integrand_.fields);
    if (values.is_bounded()) return values;
    // Near a pole, the value in the middle stands in for the bound.
    const Vector middle = piece.first + 0.5 * piece.size;
    const double size = std::fabs(integrand_(cell_.position(middle.x, middle.y)));
    return std::isfinite(size) ? Enclosure{-size, size, size} : 0;
  }

  KINEMESH_FUNCTION double density(Vector at) const {
    return D == 1 ? 1 : cell_.geometry(at.x, at.y).jacobian();
  }

  KINEMESH_FUNCTION void add_gauss(const Piece& piece, int points, Integral& integral) const {
    for (int k = 0; k < (D == 1 ? points : points * points); ++k) {
      const GaussPoint p = gauss_point(points, k % points);
      const GaussPoint q = D == 1 ? GaussPoint{0, 1} : gauss_point(points, k / points);
      const Vector at = piece.first + scaled({p.place, q.place}, piece.size);
      const double amount = p.weight * q.weight * piece.size.x * piece.size.y * density(at) *
                            integrand_(cell_.position(at.x, at.y));
      if (std::isinf(amount)) continue;  // a point that has hit a pole
      for (int corner = 0; corner < 2 * D; ++corner) {
        integral.by_corner[corner] +=
            amount * (corner % 2 == 1 ? at.x : 1 - at.x) * (corner >= 2 ? at.y : 1 - at.y);
      }
    }
  }

  /// Walks the tree of pieces depth first, without a stack.
  KINEMESH_FUNCTION bool try_with(double allowance, Integral& integral) const {
    integral = {};
    std::uint64_t path = 0;
    for (int depth = 0, count = 0; count < most_pieces; ++count) {
      const Piece piece = piece_at(path, depth);
      const Enclosure values = enclosure_of(piece);
      const double measure = piece.size.x * piece.size.y * density(piece.first + 0.5 * piece.size);
      if (values.doubt * measure > allowance && depth < deepest) {
        path *= 2;
        ++depth;
        continue;
      }
      // On a segment, one point is exact for a constant; in a cell the weights are not linear.
      const double missed = (D == 1 ? values.width() : values.magnitude()) * measure;
      add_gauss(piece, missed > 1e-3 * allowance ? Points : 1, integral);
      integral.bound += values.magnitude() * measure;
      for (; depth > 0 && path % 2 == 1; --depth) path /= 2;
      if (depth == 0) return true;
      ++path;
    }
    return false;
  }

  const Integrand<Fields>& integrand_;
  const Cell& cell_;
  Vector lengths_;
};

/// The allowance for a share of the whole integral, whose size is not known at first. Integrate
/// with value(), and again for as long as tighten() says so.
class Allowance {
 public:
  KINEMESH_FUNCTION explicit Allowance(double share) : share_(share) {}

  KINEMESH_FUNCTION double value() const { return value_; }

  /// Takes in the sum of the integrals' bounds.
  KINEMESH_FUNCTION bool tighten(double bound) {
    if (!(share_ * bound < value_ / 4)) return false;
    value_ = share_ * bound;
    return true;
  }

 private:
  double share_;
  double value_ = HUGE_VAL;
};

/// The mean along a segment, of which that share may be in doubt.
template <int Points, class Fields>
KINEMESH_FUNCTION double mean_along(const Integrand<Fields>& integrand, Vector from, Vector to,
                                    double share) {
  const Cell link = segment(from, to);
  const Quadrature<1, Points, Fields> quadrature(integrand, link);
  if (const Enclosure values = quadrature.enclosure(); values.width() == 0) return integrand(from);
  for (Allowance allowance(share);;) {
    const Integral integral = quadrature(allowance.value());
    if (!allowance.tighten(integral.bound)) return integral.total();
  }
}

}  // namespace kinemesh
