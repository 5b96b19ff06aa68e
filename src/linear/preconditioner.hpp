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

/// Extends one that knows only walls to the shape's seams, or to the cut of a C-grid.
std::unique_ptr<Preconditioner> make_preconditioner(const StencilShape& shape, int cut,
                                                    PreconditionerFactory make);

}  // namespace kinemesh
