#pragma once

#include <memory>

#include "kernels/linear/stencil.hpp"

namespace kinemesh {

/// A rough inverse of a matrix.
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
std::unique_ptr<Preconditioner> make_block_multigrid(const StencilShape& shape);
/// In a plane: the 13-point incomplete LU factors of Huang (2001), section 4, of the diagonal
/// blocks.
std::unique_ptr<Preconditioner> make_incomplete_factors(const StencilShape& shape);

/// The exact inverse of a plane matrix, with its seams or its cut, by sparse LU factors on the
/// host. Each rank has them all.
std::unique_ptr<Preconditioner> make_exact_factors(const StencilShape& shape, int cut);

/// Extends one that knows only walls to the shape's seams, or to the cut of a C-grid.
std::unique_ptr<Preconditioner> make_preconditioner(const StencilShape& shape, int cut,
                                                    PreconditionerFactory make);

}  // namespace kinemesh
