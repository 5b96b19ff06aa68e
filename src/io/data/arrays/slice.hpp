#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/data/arrays/choice.hpp"

namespace kinemesh {

/// A part of an array: along each axis, all of it or a single index.
struct Slice {
  /// All of an array.
  explicit Slice(const ArrayShape& whole) : first(whole.size()), shape(whole) {}

  void fix(std::size_t axis, std::uint64_t index) {
    first.at(axis) = index;
    shape.at(axis) = 1;
  }

  /// A double, as a header's claims may overflow any integer.
  double count() const {
    double values = 1;
    for (const std::uint64_t length : shape) values *= length;
    return values;
  }

  /// Those longer than 1, the fastest first, as a field counts them.
  std::vector<std::size_t> free_axes() const {
    std::vector<std::size_t> axes;
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      if (shape[axis] != 1) axes.push_back(axis);
    }
    return axes;
  }

  ArrayShape first;
  ArrayShape shape;
};

}  // namespace kinemesh
