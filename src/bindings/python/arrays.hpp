// NumPy arrays, whose last axis is i.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <vector>

#include "kernels/core/field.hpp"

namespace kinemesh::python {

namespace py = pybind11;

using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;

inline Doubles array_of(Extent nodes, const double* values) {
  std::vector<py::ssize_t> shape;
  for (int axis = nodes.dimensions(); axis-- > 0;) shape.push_back(nodes[axis]);
  return Doubles(shape, values);
}

inline Doubles array_of(const std::vector<double>& values) {
  return Doubles(static_cast<py::ssize_t>(values.size()), values.data());
}

/// Of an array with one to three axes.
inline Extent extent_of(const py::array& array) {
  const auto along = [&](int axis) {
    return axis < array.ndim() ? static_cast<int>(array.shape(array.ndim() - 1 - axis)) : 1;
  };
  return {along(0), along(1), along(2)};
}

}  // namespace kinemesh::python
