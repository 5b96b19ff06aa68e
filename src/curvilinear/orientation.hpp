#pragma once

#include <array>
#include <utility>
#include <vector>

#include "kernels/core/field.hpp"

namespace kinemesh {

/// How a grid's indices are turned from those that the user gave, so that its cells are
/// right-handed and its cut is at the bottom. Users see only their own.
struct Orientation {
  Extent given;
  bool swaps = false;           ///< i and j
  std::array<bool, 3> flips{};  ///< each axis, after that

  int given_axis(int axis) const { return swaps && axis < 2 ? 1 - axis : axis; }
  int given_side(int side) const {
    return 2 * given_axis(side / 2) + (side % 2 != static_cast<int>(flips.at(side / 2)) ? 1 : 0);
  }

  Extent turned() const {
    Extent nodes = given;
    if (swaps) std::swap(nodes.axis(0), nodes.axis(1));
    return nodes;
  }

  /// Both take any number of components, one after another.
  template <class T>
  std::vector<T> turn(const std::vector<T>& values) const {
    std::vector<T> result(values.size());
    for (std::size_t n = 0; n < values.size(); ++n) result[n] = values[given_place(n)];
    return result;
  }
  template <class T>
  std::vector<T> turn_back(const std::vector<T>& values) const {
    std::vector<T> result(values.size());
    for (std::size_t n = 0; n < values.size(); ++n) result[given_place(n)] = values[n];
    return result;
  }

 private:
  std::size_t given_place(std::size_t place) const {
    const Extent nodes = turned();
    std::array<std::size_t, 2> index{};
    for (const int axis : {0, 1}) {
      const std::size_t along = place % nodes[axis];
      index.at(given_axis(axis)) = flips.at(axis) ? nodes[axis] - 1 - along : along;
      place /= nodes[axis];
    }
    return (place * given.ny() + index[1]) * given.nx() + index[0];
  }
};

}  // namespace kinemesh
