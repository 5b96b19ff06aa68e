// The numbering of a mesh in two dimensions, and vectors in its plane.
#pragma once

#include <array>

#include "coupled/points.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh::plane {

using coupled::Points;
using coupled::Profile;

/// Node (i, j) has the number i + nx j. A cell goes by the number of its first node.
class Numbering {
 public:
  explicit Numbering(Extent nodes) : nodes_(nodes) {}

  int count() const { return nodes_.nx() * nodes_.ny(); }
  int size(int axis) const { return nodes_[axis]; }
  int stride(int axis) const { return axis == 0 ? 1 : nodes_.nx(); }
  int index(int node, int axis) const {
    return axis == 0 ? node % nodes_.nx() : node / nodes_.nx();
  }

  /// The neighbours on a grid line. At its end a node stands for the one beyond.
  int before(int node, int axis) const {
    return index(node, axis) > 0 ? node - stride(axis) : node;
  }
  int after(int node, int axis) const {
    return index(node, axis) < size(axis) - 1 ? node + stride(axis) : node;
  }
  bool ends_line(int node, int axis) const {
    return before(node, axis) == node || after(node, axis) == node;
  }
  /// The node itself, or for the end of a line the one next to it.
  int inward(int node, int axis) const {
    return ends_line(node, axis) ? before(node, axis) + after(node, axis) - node : node;
  }

  /// Calls visit(corners) with each cell's nodes, anticlockwise from its first.
  template <class Visit>
  void for_each_cell(const Visit& visit) const {
    const int nx = nodes_.nx();
    for (int j = 0; j + 1 < nodes_.ny(); ++j) {
      for (int node = nx * j; node + 1 < nx * (j + 1); ++node)
        visit(std::array{node, node + 1, node + nx + 1, node + nx});
    }
  }

 private:
  Extent nodes_;
};

template <class Number>
struct Pair {
  Number x{};
  Number y{};

  const Number& operator[](int axis) const { return axis == 0 ? x : y; }

  friend Pair operator+(const Pair& a, const Pair& b) { return {a.x + b.x, a.y + b.y}; }
  friend Pair operator-(const Pair& a, const Pair& b) { return {a.x - b.x, a.y - b.y}; }
  template <class Factor>
  friend Pair operator*(const Factor& s, const Pair& a) {
    return {s * a.x, s * a.y};
  }
  friend Pair scaled(const Pair& a, const Pair& b) { return {a.x * b.x, a.y * b.y}; }
  friend Number dot(const Pair& a, const Pair& b) { return a.x * b.x + a.y * b.y; }
  friend Number cross(const Pair& a, const Pair& b) { return a.x * b.y - a.y * b.x; }
  friend Pair turned_right(const Pair& a) { return {a.y, -a.x}; }
};

/// The position of a point, or the velocity of a node.
template <template <class> class Places, class Number>
Pair<Number> place(const Places<Number>& places, int index) {
  return {places.x[index], places.y[index]};
}

/// Of field c, from columns that hold two for each field.
template <class Number>
Pair<Number> pair_of(const Columns<Number>& columns, int c, int index) {
  return {columns[2 * c][index], columns[2 * c + 1][index]};
}

template <class Number>
void add_to(Profile<Number>& profile, int node, const Pair<Number>& addend) {
  profile.x[node] += addend.x;
  profile.y[node] += addend.y;
}

/// The gradient of a linear function that rises by so much along each of two vectors.
template <class Number>
Pair<Number> gradient_from(const Pair<Number>& first, const Number& first_rise,
                           const Pair<Number>& second, const Number& second_rise) {
  return (1 / cross(first, second)) * turned_right(first_rise * second - second_rise * first);
}

/// Turns a vector along a wall, towards its higher node numbers, into the outward normal.
template <class Number>
Pair<Number> outward(int side, const Pair<Number>& along) {
  return (side == right || side == bottom ? 1.0 : -1.0) * turned_right(along);
}

}  // namespace kinemesh::plane
