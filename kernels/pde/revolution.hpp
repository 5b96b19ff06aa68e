// The control volumes of a body of revolution, with x as its radius. Each joins the middles of the
// four cells round its node. Volumes and faces are those of one radian.
//
// A volume is a cubic in time, which no stage would integrate exactly. It is replaced by the
// parabola through its values at the ends and the middle of the step, and the faces sweep up just
// that.
#pragma once

#include "kernels/core/math.hpp"
#include "kernels/pde/finite_volumes.hpp"

namespace kinemesh::kernels {

struct MovingPoint {
  Vector place;
  Vector velocity;
};

/// The rate at which the face between two points sweeps volume to its right.
KINEMESH_FUNCTION double revolved_sweep(const MovingPoint& from, const MovingPoint& to,
                                        StepSpan step) {
  const auto after = [&](double time) {
    const Vector a = from.place + time * from.velocity;
    const Vector b = to.place + time * to.velocity;
    return cross((2 * a.x + b.x) * from.velocity + (a.x + 2 * b.x) * to.velocity, b - a) / 6;
  };
  // The line through the two Gauss points has the same integral.
  const double reach = step.length / std::sqrt(12.0);
  const double early = after(step.to_middle - reach);
  const double late = after(step.to_middle + reach);
  return 0.5 * (early + late) - step.to_middle * (late - early) / (2 * reach);
}

/// Weights the faces of measure_faces() by their radii.
void revolve_faces(ConstField mesh, ConstField velocity, StepSpan step, Field faces);

void revolved_volumes(ConstField mesh, Field plane_areas, Field volumes);

/// On a line, the integral of x^power round each node.
void shell_volumes(ConstField mesh, int power, Field volumes);

/// The kernels of finite_volumes.hpp leave out the node's own flux, as the normals round a node sum
/// to zero. Here they sum to its plane area, so that part becomes a source. For terms or slopes.
void add_widening(const StageGeometry& geometry, Field terms);

}  // namespace kinemesh::kernels
