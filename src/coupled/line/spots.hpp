#pragma once

#include <array>
#include <vector>

#include "coupled/line/profile.hpp"
#include "formula/landmarks.hpp"

namespace kinemesh::line {

/// The places where a diffusion jumps or a source is narrow, and the walls whose value is about to
/// jump. The slopes do not show the kinks and the coming fronts there, so the places draw some
/// nodes by themselves.
class Spots {
 public:
  explicit Spots(const Model& model);

  /// Adds their pull to the monitor in each cell.
  template <class Number>
  void add_to(const Shape<Number>& shape, Column<Number>& monitor) const;

 private:
  struct Spot {
    double place;
    double reach;
    double weight;  ///< the integral of its pull
  };

  std::vector<Spot> at(double time) const;

  const Model& model_;
  std::vector<Spot> lasting_;
  std::array<std::vector<Jump>, 2> wall_jumps_;
};

}  // namespace kinemesh::line
