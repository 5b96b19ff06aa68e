#pragma once

#include <memory>

#include "kernels/linear/stencil.hpp"

namespace kinemesh {

/// A rough inverse of the diagonal blocks of a matrix.
class Preconditioner {
 public:
  virtual ~Preconditioner() = default;

  /// The matrix must outlive the calls of apply().
  virtual void prepare(const Stencil& matrix) = 0;
  virtual void apply(ConstField rhs, Field solution) = 0;
};

using PreconditionerFactory = std::unique_ptr<Preconditioner> (*)(const StencilShape& shape);

std::unique_ptr<Preconditioner> make_multigrid(const StencilShape& shape);
std::unique_ptr<Preconditioner> make_solid_multigrid();
/// In a plane: the 13-point incomplete LU factors of Huang (2001), section 4.
std::unique_ptr<Preconditioner> make_incomplete_factors(const StencilShape& shape);

/// Extends a preconditioner that knows only walls to periodic directions, if the shape has any.
std::unique_ptr<Preconditioner> across_seams(const StencilShape& shape, PreconditionerFactory make);

/// Or to the cut of a C-grid.
std::unique_ptr<Preconditioner> across_cut(const StencilShape& shape, int cut,
                                           PreconditionerFactory make);

/// The diagonal blocks of a matrix, on other nodes.
inline StencilShape diagonal_blocks_on(Extent nodes, const StencilShape& shape) {
  return {nodes, shape.unknowns,
          shape.coupling == Coupling::full ? Coupling::separate : shape.coupling};
}

}  // namespace kinemesh
