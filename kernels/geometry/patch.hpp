// Interpolation of a high order: polynomials in index space through the nodes round a cell.
#pragma once

#include "kernels/geometry/geometry.hpp"

namespace kinemesh {

inline constexpr int widest_patch = 8;

template <int D>
class Patch {
 public:
  /// With so many nodes each way, which near a wall all lie on its inner side.
  KINEMESH_FUNCTION Patch(const Extent& nodes, const Spot<D>& spot, int points) : spot_(spot) {
    for (int axis = 0; axis < D; ++axis) {
      const int first = spot.cell[axis] + 1 - points / 2;
      count_[axis] = nodes.periodic(axis) ? points : min(points, nodes[axis]);
      first_[axis] = nodes.periodic(axis) ? first : clamp(first, 0, nodes[axis] - count_[axis]);
    }
    weigh();
  }

  /// Or its derivative along an axis. A coordinate goes on growing across a seam.
  KINEMESH_FUNCTION double value(const ConstField& field, int c, int by = -1) const {
    const double base = field(spot_.cell, c);
    double sum = 0;
    int size = 1;
    for (int axis = 0; axis < D; ++axis) size *= count_[axis];
    for (int n = 0; n < size; ++n) {
      Index<D> node = first_;
      double weight = 1;
      double gain = 0;
      for (int axis = 0, rest = n; axis < D; rest /= count_[axis++]) {
        const int k = rest % count_[axis];
        weight *= (axis == by ? slopes_ : weights_)[axis][k];
        node[axis] += k;
        const int cells = field.extent()[axis] - 1;
        if (!field.extent().axis(axis).wraps() || (node[axis] >= 0 && node[axis] <= cells))
          continue;
        const int laps = (node[axis] + widest_patch * cells) / cells - widest_patch;
        node[axis] -= laps * cells;
        gain +=
            laps * (field(spot_.cell.with(axis, cells), c) - field(spot_.cell.with(axis, 0), c));
      }
      sum += weight * (field(node, c) + gain - base);
    }
    return by < 0 ? base + sum : sum;
  }

  /// Newton's method, from the place that the cell's straight edges give the point, or an image of
  /// it across a seam.
  KINEMESH_FUNCTION void move_to(const ConstField& mesh, VectorOf<D> point) {
    for (int axis = 0; axis < D; ++axis) {
      if (!mesh.extent().axis(axis).wraps()) continue;
      const int last = mesh.extent()[axis] - 1;
      const double period =
          mesh(spot_.cell.with(axis, last), axis) - mesh(spot_.cell.with(axis, 0), axis);
      if (period > 0)
        point[axis] -= period * std::round((point[axis] - spot_.value(mesh, axis)) / period);
    }
    for (int steps = 0; steps < 6; ++steps) {
      const Geometry<D> local = geometry_of<D>(
          [&](int axis) { return vector_of<D>([&](int c) { return value(mesh, c, axis); }); });
      const VectorOf<D> step =
          local.components_of(point - vector_of<D>([&](int c) { return value(mesh, c); }));
      if (!(largest_entry(step) > 1e-13 && largest_entry(step) < 1)) return;
      move_by(step, 0.5);
    }
  }

  /// The largest value within the cell, for a polynomial with one summit there.
  KINEMESH_FUNCTION double summit(const ConstField& u) {
    double best = value(u, 0);
    for (double stride = 0.25; stride > 1e-7;) {
      const Spot<D> from = spot_;
      const VectorOf<D> slope = vector_of<D>([&](int axis) { return value(u, 0, axis); });
      if (!(largest_entry(slope) > 0)) break;
      move_by((stride / largest_entry(slope)) * slope, 0);
      if (const double found = value(u, 0); found > best) {
        best = found;
        continue;
      }
      spot_ = from;
      weigh();
      stride /= 2;
    }
    return best;
  }

 private:
  KINEMESH_FUNCTION void move_by(const VectorOf<D>& step, double margin) {
    for (int axis = 0; axis < D; ++axis)
      spot_.offset[axis] = clamp(spot_.offset[axis] + step[axis], -margin, 1 + margin);
    weigh();
  }

  KINEMESH_FUNCTION void weigh() {
    for (int axis = 0; axis < D; ++axis) {
      const double at = spot_.cell[axis] - first_[axis] + spot_.offset[axis];
      for (int own = 0; own < count_[axis]; ++own) {
        double weight = 1;
        double slope = 0;
        double product = 1;
        for (int other = 0; other < count_[axis]; ++other) {
          if (other == own) continue;
          slope = slope * (at - other) + weight;
          weight *= at - other;
          product *= own - other;
        }
        weights_[axis][own] = weight / product;
        slopes_[axis][own] = slope / product;
      }
    }
  }

  Spot<D> spot_;
  Index<D> first_{};
  int count_[D] = {};
  double weights_[D][widest_patch] = {};
  double slopes_[D][widest_patch] = {};
};

}  // namespace kinemesh
