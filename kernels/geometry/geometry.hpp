// The local geometry of a mesh, and multilinear interpolation, in D dimensions. Lengths in index
// space are 1.
#pragma once

#include "kernels/core/space.hpp"

namespace kinemesh {

/// D vectors of D entries, such as the derivatives of x along the index directions.
template <int D>
struct Basis {
  Values<D> along[D];

  KINEMESH_FUNCTION Values<D>& operator[](int axis) { return along[axis]; }
  KINEMESH_FUNCTION const Values<D>& operator[](int axis) const { return along[axis]; }

  /// Normal to the other vectors, and as long as the face that they span.
  KINEMESH_FUNCTION Values<D> normal(int axis) const {
    const Values<D>& a = along[(axis + 1) % D];
    if constexpr (D == 2) {
      return axis == 0 ? Values<2>{{a[1], -a[0]}} : Values<2>{{-a[1], a[0]}};
    } else {
      const Values<D>& b = along[(axis + 2) % D];
      return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
    }
  }
  KINEMESH_FUNCTION double jacobian() const { return dot(along[0], normal(0)); }

  /// The multiples of the vectors that add up to `vector`.
  KINEMESH_FUNCTION Values<D> components_of(const Values<D>& vector) const {
    return (1 / jacobian()) * values_of<D>([&](int axis) { return dot(normal(axis), vector); });
  }
  /// The gradient of a quantity, from its derivatives along the vectors.
  KINEMESH_FUNCTION Values<D> gradient(const Values<D>& derivatives) const {
    Values<D> sum{};
    unrolled<D>([&](int axis) { sum = sum + derivatives[axis] * normal(axis); });
    return (1 / jacobian()) * sum;
  }
};

template <int D, class Along>
KINEMESH_FUNCTION Basis<D> basis_of(const Along& along) {
  Basis<D> basis{};
  unrolled<D>([&](int axis) { basis[axis] = along(axis); });
  return basis;
}

/// Central differences, which the ghosts halve on a wall, as in frame_at.
template <int D>
KINEMESH_FUNCTION Values<D> differences_at(const ConstField& u, const Index<D>& node, int c) {
  return values_of<D>([&](int axis) {
    return 0.5 * (at(u, node.moved(axis, 1), c) - at(u, node.moved(axis, -1), c));
  });
}

template <int D>
KINEMESH_FUNCTION Basis<D> basis_at(const ConstField& mesh, const Index<D>& node) {
  return basis_of<D>([&](int axis) {
    return 0.5 * (vector_at(mesh, node.moved(axis, 1)) - vector_at(mesh, node.moved(axis, -1)));
  });
}

/// The edges that meet in a corner of a cell.
template <int D>
KINEMESH_FUNCTION Basis<D> corner_basis(const ConstField& mesh, const Index<D>& cell, int corner) {
  return basis_of<D>([&](int axis) {
    const Index<D> start = cell.corner(corner & ~(1 << axis));
    return vector_at(mesh, start.moved(axis, 1)) - vector_at(mesh, start);
  });
}

/// A point in index space, as its cell and its offset in that cell.
template <int D>
struct Spot {
  Index<D> cell;
  Values<D> offset;

  KINEMESH_FUNCTION static Spot centre_of(const Index<D>& cell) {
    return {cell, values_of<D>([](int) { return 0.5; })};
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
    return blend([&](const Index<D>& node) -> double { return at(field, node, c); });
  }
  template <class T>
  KINEMESH_FUNCTION Values<D> vector(const FieldView<T>& field) const {
    return values_of<D>([&](int c) { return value(field, c); });
  }
  /// The derivatives of that vector.
  template <class T>
  KINEMESH_FUNCTION Basis<D> basis(const FieldView<T>& field) const {
    return basis_of<D>([&](int axis) {
      return values_of<D>([&](int c) {
        const auto edge = [&](const Index<D>& node) -> double {
          return at(field, node.moved(axis, 1), c) - at(field, node, c);
        };
        return blend(edge, axis);
      });
    });
  }
};

/// How many whole periods lie below a position in index space, in each periodic direction.
template <int D>
KINEMESH_FUNCTION Values<D> laps_of(Extent nodes, const Values<D>& position) {
  return values_of<D>([&](int axis) {
    return D == 2 && nodes.wraps(axis) ? std::floor(position[axis] / (nodes[axis] - 1)) : 0.0;
  });
}

/// A position beyond the held nodes stands for the nearest, and one beyond a seam for its image.
template <int D>
KINEMESH_FUNCTION Spot<D> spot_at(Extent nodes, const Values<D>& position) {
  const Values<D> laps = laps_of(nodes, position);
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
