#pragma once

#include <string>
#include <vector>

#include "grid/sealed_state.hpp"
#include "kernels/core/field.hpp"

namespace kinemesh {

/// What a result file holds, without the values.
struct ResultContents {
  Extent nodes;  ///< a single row in 1D
  std::vector<double> times;
  std::vector<std::string> fields;
  std::vector<std::string> estimated{};  ///< those that have an estimated error

  bool is_line() const { return nodes.ny() == 1; }

  /// Of the values at one time, as a dataset holds them: the last axis first.
  std::vector<std::size_t> frame_shape() const {
    std::vector<std::size_t> shape;
    for (int axis = nodes.dimensions(); axis-- > 0;) shape.push_back(nodes[axis]);
    return shape;
  }
};

/// Where an unfinished run can go on from.
struct Restart {
  std::size_t times = 0;   ///< how many had been saved by then
  std::size_t traces = 0;  ///< the same, of the trajectories
  SealedState state;
  std::size_t readings = 0;  ///< of the series
};

}  // namespace kinemesh
