// Kernels for terms that vary too much between the nodes to be read there.
#pragma once

#include "kernels/core/field.hpp"
#include "kernels/core/vector.hpp"
#include "kernels/formula/scalar_code.hpp"

namespace kinemesh::kernels {

/// What each of a cell's four corners receives, i first, and the bound of quadrature.hpp.
inline constexpr int load_components = 5;

/// Integrates a formula of x, y and t over each cell, and shares the integral among the corners by
/// their bilinear weights. `widths` are the domain's. In a body of revolution the formula
/// includes the radius. Returns the sum of the bounds.
double integrate_cells(ScalarCode formula, double time, ConstField mesh, Vector widths,
                       double allowance, bool is_round, Field loads);

/// The loads on each node, over its area.
void gather_loads(ConstField loads, ConstField area, Field means);

/// For the link to the next node along each axis: the mean of 1 / D along it, and the mean of D at
/// its two ends.
enum LinkComponent : int { link_resistivity, link_diffusion, link_components };

/// The fields are held at their means on each link.
void measure_links(ScalarCode resistivity, double time, ConstField mesh, ConstField fields,
                   Field links);

/// Scales the diffusive coefficients of one direction in `faces`, so that the mean of two nodes' D
/// acts as the harmonic mean between them.
void weigh_faces(int direction, ConstField links, Field faces);

/// The mean of a formula of x, y and t along each face, to rounding. `sites` are as in
/// face_flow.hpp.
void average_on_faces(const Box& faces, ScalarCode formula, double time, ConstField sites,
                      Field means);

}  // namespace kinemesh::kernels
