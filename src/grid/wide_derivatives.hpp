#pragma once

#include <array>

#include "grid/differences.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {

/// Derivatives at the nodes of a line or a plane, at an order above 2. They are laid out as those
/// of kernels/geometry/derivatives.hpp.
class WideDerivatives {
 public:
  /// The mesh's coordinates grow by `periods` across the seams.
  WideDerivatives(const Extent& nodes, int order, Triple periods);

  /// The first fields may grow across the seams too.
  void gradients(ConstField mesh, ConstField fields, Field result, Triple periods = {}) const;
  /// As the gradients of those.
  void hessians(ConstField mesh, ConstField gradients, Field result) const;

 private:
  Differences differences_;
  Triple periods_;
  Array<> values_;
  std::array<Array<>, 2> of_mesh_;
  std::array<Array<>, 2> of_field_;
  Array<> gradient_;
};

}  // namespace kinemesh
