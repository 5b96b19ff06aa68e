// The local geometry of a mesh, and multilinear interpolation, in D dimensions. Lengths in index
// space are 1.
#pragma once

#include "kernels/core/tensor.hpp"

namespace kinemesh {

/// The derivatives of a map, such as x, along the index directions.
template <int D>
struct Geometry {
  VectorOf<D> along[D];

  KINEMESH_FUNCTION VectorOf<D>& operator[](int axis) { return along[axis]; }
  KINEMESH_FUNCTION const VectorOf<D>& operator[](int axis) const { return along[axis]; }

  /// The cofactor: normal to the other vectors, and as long as the face that they span.
  KINEMESH_FUNCTION VectorOf<D> normal(int axis) const {
    const VectorOf<D>& a = along[(axis + 1) % D];
    if constexpr (D == 1) {
      return {1};
    } else if constexpr (D == 2) {
      return axis == 0 ? turned_right(a) : Vector{-a.y, a.x};
    } else {
      const VectorOf<D>& b = along[(axis + 2) % D];
      return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
    }
  }
  KINEMESH_FUNCTION double jacobian() const { return dot(along[0], normal(0)); }

  /// The multiples of the vectors that add up to `vector`.
  KINEMESH_FUNCTION VectorOf<D> components_of(const VectorOf<D>& vector) const {
    return (1 / jacobian()) * vector_of<D>([&](int axis) { return dot(normal(axis), vector); });
  }
  /// The gradient of a quantity, from its derivatives along the vectors, Huang (24).
  KINEMESH_FUNCTION VectorOf<D> gradient(const VectorOf<D>& derivatives) const {
    VectorOf<D> sum = derivatives[0] * normal(0);
    unrolled<D - 1>([&](int n) { sum = sum + derivatives[n + 1] * normal(n + 1); });
    return (1 / jacobian()) * sum;
  }
};

template <int D, class Along>
KINEMESH_FUNCTION Geometry<D> geometry_of(const Along& along) {
  Geometry<D> geometry{};
  unrolled<D>([&](int axis) { geometry[axis] = along(axis); });
  return geometry;
}

/// Central differences, which the ghosts halve on a wall.
template <int D>
KINEMESH_FUNCTION VectorOf<D> differences_at(const ConstField& u, const Index<D>& node, int c) {
  return vector_of<D>(
      [&](int axis) { return 0.5 * (u(node.moved(axis, 1), c) - u(node.moved(axis, -1), c)); });
}

/// The derivatives along the axes, which on a wall are those of the parabola through three nodes.
template <int D>
KINEMESH_FUNCTION VectorOf<D> extrapolated_differences(const ConstField& u, const Index<D>& node,
                                                       int c) {
  return vector_of<D>([&](int axis) {
    const int out = u.extent().axis(axis).outward(node[axis]);
    const auto at = [&](int steps) { return u(node.moved(axis, steps), c); };
    if (out == 0) return 0.5 * (at(1) - at(-1));
    return out * (1.5 * (at(0) - at(-out)) - 0.5 * (at(-out) - at(-2 * out)));
  });
}

/// The same of a mesh.
template <int D>
KINEMESH_FUNCTION Geometry<D> extrapolated_geometry(const ConstField& mesh, const Index<D>& node) {
  Geometry<D> geometry{};
  unrolled<D>([&](int c) {
    const VectorOf<D> along = extrapolated_differences(mesh, node, c);
    unrolled<D>([&](int axis) { geometry[axis][c] = along[axis]; });
  });
  return geometry;
}

/// The second difference along two axes, which may be one.
template <int D>
KINEMESH_FUNCTION double second_difference(const ConstField& u, const Index<D>& node, int a, int b,
                                           int c) {
  if (a == b) return (u(node.moved(a, 1), c) - u(node, c)) - (u(node, c) - u(node.moved(a, -1), c));
  const auto at = [&](int p, int q) { return u(node.moved(a, p).moved(b, q), c); };
  return 0.5 * (0.5 * (at(1, 1) - at(1, -1)) - 0.5 * (at(-1, 1) - at(-1, -1)));
}

/// On a wall too, the Jacobian is the node's share of the measure, and gradients are one-sided.
template <int D>
KINEMESH_FUNCTION Geometry<D> geometry_at(const ConstField& mesh, const Index<D>& node) {
  return geometry_of<D>([&](int axis) {
    return 0.5 * (vector_at(mesh, node.moved(axis, 1)) - vector_at(mesh, node.moved(axis, -1)));
  });
}

KINEMESH_FUNCTION Geometry<2> geometry_at(const ConstField& mesh, int i, int j) {
  return geometry_at(mesh, Index<2>{i, j});
}

template <int D>
KINEMESH_FUNCTION VectorOf<D> gradient_at(const ConstField& mesh, const ConstField& u,
                                          const Index<D>& node, int c = 0) {
  return geometry_at(mesh, node).gradient(differences_at(u, node, c));
}

/// The edges that meet in a corner of a cell.
template <int D>
KINEMESH_FUNCTION Geometry<D> corner_geometry(const ConstField& mesh, const Index<D>& cell,
                                              int corner) {
  return geometry_of<D>([&](int axis) {
    const Index<D> start = cell.corner(corner & ~(1 << axis));
    return vector_at(mesh, start.moved(axis, 1)) - vector_at(mesh, start);
  });
}

/// A point in index space, as its cell and its offset in that cell.
template <int D>
struct Spot {
  Index<D> cell;
  VectorOf<D> offset;

  KINEMESH_FUNCTION static Spot centre_of(const Index<D>& cell) {
    return {cell, vector_of<D>([](int) { return 0.5; })};
  }

  /// Multilinear in value(node), along all axes but `held`.
  template <int Axes = D, class Value>
  KINEMESH_FUNCTION double blend(const Value& value, int held = -1, int corner = 0) const {
    if constexpr (Axes == 0) {
      return value(cell.corner(corner));
    } else {
      const double low = blend<Axes - 1>(value, held, corner);
      if (held == Axes - 1) return low;
      return low +
             offset[Axes - 1] * (blend<Axes - 1>(value, held, corner | 1 << (Axes - 1)) - low);
    }
  }

  template <class T>
  KINEMESH_FUNCTION double value(const FieldView<T>& field, int c = 0) const {
    return blend([&](const Index<D>& node) -> double { return field(node, c); });
  }
  template <class T>
  KINEMESH_FUNCTION VectorOf<D> vector(const FieldView<T>& field) const {
    return vector_of<D>([&](int c) { return value(field, c); });
  }
  KINEMESH_FUNCTION TensorOf<D> tensor(const ConstField& field) const {
    return tensor_of<D>([&](int a, int b) { return value(field, symmetric_entry(a, b)); });
  }
  /// The derivatives of vector().
  template <class T>
  KINEMESH_FUNCTION Geometry<D> geometry(const FieldView<T>& field) const {
    return geometry_of<D>([&](int axis) {
      return vector_of<D>([&](int c) {
        const auto edge = [&](const Index<D>& node) -> double {
          return field(node.moved(axis, 1), c) - field(node, c);
        };
        return blend(edge, axis);
      });
    });
  }
};

/// How many whole periods lie below a position in index space, in each periodic direction.
template <int D>
KINEMESH_FUNCTION VectorOf<D> laps_of(const Extent& nodes, const VectorOf<D>& position) {
  return vector_of<D>([&](int axis) {
    return nodes.axis(axis).wraps() ? std::floor(position[axis] / (nodes[axis] - 1)) : 0.0;
  });
}

/// A position beyond the held nodes stands for the nearest, and one beyond a seam for its image.
template <int D>
KINEMESH_FUNCTION Spot<D> spot_at(const Extent& nodes, const VectorOf<D>& position) {
  const VectorOf<D> laps = laps_of(nodes, position);
  Spot<D> spot{};
  unrolled<D>([&](int axis) {
    const double cells = nodes[axis] - 1;
    const int first = nodes.begin(axis);
    const int last = nodes.end(axis) - 1;
    const auto inside = min<double>(max<double>(first, position[axis] - laps[axis] * cells), last);
    spot.cell[axis] = min(first + static_cast<int>(inside - first), last - 1);
    spot.offset[axis] = inside - spot.cell[axis];
  });
  return spot;
}

}  // namespace kinemesh
