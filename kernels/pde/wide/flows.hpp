// What crosses the faces of the wide schemes, and what that makes of a stage's equation. Each
// kernel serves the equation and its linearisation alike; an input that one lacks is all zeros.
#pragma once

#include "kernels/geometry/differences.hpp"
#include "kernels/pde/wall_gradients.hpp"

namespace kinemesh::kernels::wide {

enum Flow : int {
  flow_out,    ///< of the equation's terms
  flow_swept,  ///< of the stored quantity, by the moving face
  flow_components
};

/// What a diffusion lets through a face for each unit of a field's derivatives across and along it.
/// On a wall that prescribes the outward slope, it is only for each unit of that.
enum Conductance : int { by_across, by_along, by_slope, conductance_components };

void find_conductances(int axis, const Box& box, ConstField faces, ConstField diffusion,
                       const Walls& walls, ConstField sites, Field conductances);

/// At the nodes, but for the last two.
struct FlowParts {
  ConstField flux;  ///< may be empty
  ConstField u;
  ConstField along;  ///< the derivative of u along the faces
  ConstField stored;
  ConstField conductances;
  ConstField excess;   ///< a further flow, which may be the one that is written
  double swept_share;  ///< of the second flow that is taken off the first
};

struct FaceFormulas {
  int axis;
  LineFormula value;
  LineFormula slope;
};

/// Also lets the walls' data through, but for prescribed fluxes.
void find_flows(const FaceFormulas& formulas, const Box& box, ConstField faces,
                const FlowParts& parts, const Walls& walls, Field flows);

/// result = excess + the flux's part along the normal.
void add_normal_flux(const Box& box, ConstField faces, ConstField flux, ConstField excess,
                     Field result);

/// Copy from the faces on the walls across one axis to the rows of wall_gradients.hpp.
void gather_wall_sites(int axis, ConstField places, ConstField faces, Field sites);
void gather_on_walls(int axis, ConstField on_faces, Field rows);
/// The same from the nodes.
void gather_wall_values(int axis, ConstField at_nodes, Field rows);

/// Gives a field's gradient these outward parts on some walls' faces.
void impose_slopes(int axis, SideSet sides, int cut, ConstField sites, ConstField slopes,
                   Field gradient);

/// Puts in the flows that the walls prescribe, and joins those across a cut.
void close_flows(int axis, const Walls& walls, ConstField sites, ConstField faces,
                 double swept_share, Field flows);

/// Of one equation, at the nodes:
///
///   weight (volume source - outflow) + capacity inertia
///   inertia = weight (swept - start growth) - volume (stored - start - carried / held volume)
struct Balance {
  ConstField volumes;
  ConstField growth;
  ConstField outflows[2];  ///< the divergences of the flows across each axis
  ConstField swept[2];
  ConstField source;
  ConstField capacity;
  ConstField stored;
  ConstField start;
  ConstField carried;
  ConstField held_volumes;  ///< of the scheme that is being solved; the residual is divided by them
  double weight;
  double factor;  ///< by which it is multiplied
};

/// Also writes the inertia.
void balance(const Balance& parts, Field inertia, Field residual);

/// residual += factor x y / volumes.
void add_product(double factor, ConstField x, ConstField y, ConstField volumes, Field residual);

}  // namespace kinemesh::kernels::wide
