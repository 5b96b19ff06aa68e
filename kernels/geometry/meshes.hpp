// Kernels that make and measure meshes. A mesh has the components x, y and, if solid, z.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"

namespace kinemesh::kernels {

void lay_out_evenly(Triple lower, Triple upper, Field mesh);

/// result = from + share (to - from), with its ghosts. A coordinate that is the same in both,
/// as on a wall, keeps its bits.
void blend_meshes(ConstField from, ConstField to, double share, Field result);

inline void copy_mesh(ConstField source, Field result) { blend_meshes(source, source, 0, result); }

/// With its ghosts, and exactly zero where a coordinate stays.
void velocity_between(ConstField from, ConstField to, double duration, Field velocity);

/// Each node's share of the area: a quarter of each cell that touches it, or on a line half.
void node_areas(ConstField mesh, Field areas);

/// The integral of (u - v)^2, by the nodes' shares of the area.
double squared_distance(ConstField areas, ConstField u, ConstField v);

struct Norms {
  double l2;
  double root_mean_square;
};
/// Of u, by those shares.
Norms norms_of(ConstField areas, ConstField u);

/// The root mean square of the way from one plane mesh to another, counted in cells.
double shift_in_cells(ConstField from, ConstField to);

double smallest_jacobian(ConstField mesh);

/// The lowest share of its Jacobian that any corner of any cell keeps, at any moment of the
/// straight way from one mesh to the other. It is not positive if the mesh tangles.
double jacobian_retained(ConstField from, ConstField to);

struct CellSums {
  double size;                ///< of cell area times the monitor's largest eigenvalue
  double squared_size;        ///< of its square
  double squared_distortion;  ///< of the square of |G J|^2 / (d det(G J)^(2/d)) in d dimensions
};

/// `uniform` gives the edges of the uniform cell, against which J is measured.
CellSums sum_over_cells(ConstField mesh, ConstField monitor, Triple uniform);

}  // namespace kinemesh::kernels
