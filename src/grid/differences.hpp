#pragma once

#include <array>
#include <vector>

#include "grid/difference_formulas.hpp"
#include "kernels/geometry/differences.hpp"

namespace kinemesh {

/// The formulas of difference_formulas.hpp on the device, for a line or a plane.
class Differences {
 public:
  Differences(const Extent& nodes, SchemeOrder scheme, const std::array<Centres, 2>& centres = {});

  /// The nodes, with the ghosts that a source needs.
  const Extent& extent() const { return extent_; }

  /// This rank's part of `box`, with the faces across an axis in place of its nodes.
  Box faces(int axis, Box box) const;
  Box faces(int axis) const { return faces(axis, extent_.held()); }

  const kernels::LineFormula& formula(Difference kind, int axis) const {
    return formulas_.at(axis)[static_cast<int>(kind)].on_device;
  }

  /// Along the other axis it covers the nodes, or with `on_faces` the faces. The source must have
  /// its seams joined.
  void apply(Difference kind, int axis, ConstField source, Field result,
             bool on_faces = false) const;

 private:
  struct Formula {
    kernels::LineFormula on_device;
    Array<> near_walls;
  };

  static Formula upload_formula(const DifferenceFormula& formula, Difference kind, int axis);

  Extent extent_;
  std::array<std::vector<Formula>, 2> formulas_;
};

}  // namespace kinemesh
