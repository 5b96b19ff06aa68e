// The left side of an equation with a capacity c and a storage m, in one stage:
//
//   c (stage_area (m - start) - carried - weight swept(m)) = weight rate(u)
//
// where swept(m) is what the moving faces bring in. With c = 1, the integral of m is conserved.
#pragma once

#include "kernels/pde/finite_volumes.hpp"

namespace kinemesh::kernels {

struct Inertia {
  ConstField capacity;
  ConstField storage;
  ConstField start;
  ConstField carried;
  ConstField wall_sweeps;  ///< of wall_gradients.hpp
  double weight;
  double factor;  ///< by which the equation is multiplied
};

/// Adds it to the residual. `pace` takes what multiplies c there.
void add_inertia(const StageGeometry& geometry, const Inertia& inertia, Field pace, Field residual);

/// A capacity that varies acts on the Jacobian as a source does. This adds its derivatives to those
/// of the source, which has the given weight.
void add_capacity_slopes(const StageGeometry& geometry, ConstField pace, double weight,
                         ConstField of_capacity, Field of_source);

/// `derivative` is the storage's by an unknown, which is measured in `scale`.
void add_inertia_jacobian(const StageGeometry& geometry, const Inertia& inertia,
                          ConstField derivative, double scale, Field block);

/// Adds what moving walls bring in to a rate.
void add_wall_sweeps(ConstField wall_sweeps, ConstField u, ConstField start, Field rate);

/// result = x y, and result = x / y or else zero.
void multiply_values(ConstField x, ConstField y, Field result);
void divide_unless_zero(ConstField x, ConstField y, Field result);
void take_magnitudes(Field x);

}  // namespace kinemesh::kernels
