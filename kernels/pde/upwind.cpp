#include "kernels/pde/upwind.hpp"

#include "kernels/core/tensor.hpp"
#include "kernels/core/walls.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

/// The one nearer to zero; zero if their signs differ.
KOKKOS_INLINE_FUNCTION double minmod(double a, double b) {
  return max(min(a, b), 0.0) + min(max(a, b), 0.0);
}

/// The change from a node to a face, given the differences of u across that face and the opposite.
KOKKOS_INLINE_FUNCTION double koren(double near, double far, double reach) {
  return minmod(minmod(reach * near, far), (1.0 / 6) * (2 * near + far));
}

/// Ghosts give a wall node no slope, which would delay all that flows in by half a cell. Only at a
/// prescribed flux is that harmless, and there it keeps a draining node from undershooting.
void reconstruct_on_walls(int axis, ConstField mesh, const Walls& walls, ConstField u,
                          const Sides<Field>& states) {
  if (u.periodic(axis)) return;
  for_each(
      "upwind::reconstruct_on_walls", u.extent().walls_across(axis),
      KOKKOS_LAMBDA(int p, int q, int) {
        const int far = axis == 0 ? p : q;
        const int n = axis == 0 ? q : p;
        const int side = 2 * axis + far;
        if (walls.conditions[side] == WallCondition::flux) return;
        const int i = axis == 0 ? far * (u.nx() - 1) : n;
        const int j = axis == 0 ? n : far * (u.ny() - 1);
        const int di = (1 - axis) * (1 - 2 * far);  // inward
        const int dj = axis * (1 - 2 * far);
        const Vector link = vector_at(mesh, i + di, j + dj) - vector_at(mesh, i, j);
        const double expected = walls.conditions[side] == WallCondition::value
                                    ? u(i + 2 * di, j + 2 * dj) - u(i + di, j + dj)
                                    : -walls.data(n, side) * std::sqrt(dot(link, link));
        double& state = far ? states.after(i + di, j + dj) : states.before(i, j);
        state = u(i, j) + 0.5 * minmod(u(i + di, j + dj) - u(i, j), expected);
      });
}

}  // namespace

void face_means(int axis, ConstField nodal, Field means) {
  for_each(
      "upwind::face_means", faces_across(axis, nodal.extent()).times(nodal.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        means(i, j, c) = 0.5 * (nodal(i, j, c) + nodal(i + 1 - axis, j + axis, c));
      });
}

void reconstruct(int axis, ConstField mesh, const Walls& walls, ConstField u, double reach,
                 const Sides<Field>& states) {
  const int di = 1 - axis;
  const int dj = axis;
  for_each(
      "upwind::reconstruct", faces_across(axis, u.extent()), KOKKOS_LAMBDA(int i, int j, int) {
        const double before = u(i, j);
        const double after = u(i + di, j + dj);
        states.before(i, j) = before + koren(after - before, before - u(i - di, j - dj), reach);
        states.after(i, j) =
            after - koren(after - before, u(i + 2 * di, j + 2 * dj) - after, reach);
      });
  reconstruct_on_walls(axis, mesh, walls, u, states);
}

void bound_signals(int axis, ConstField faces, ConstField nodal_waves, ConstField mean_waves,
                   Field signals) {
  const int first = face_components * axis;
  for_each(
      "upwind::bound_signals", faces_across(axis, faces.extent()),
      KOKKOS_LAMBDA(int i, int j, int) {
        const Vector normal = vector_at(faces, i, j, first + face_normal);
        const double sweep = faces(i, j, first + face_sweep);
        double backward = 0;
        double forward = 0;
        const auto enclose = [&](const ConstField& waves, int p, int q) {
          const double drift = dot(vector_at(waves, p, q, wave_drift), normal) - sweep;
          // Rounding, or a system that is not hyperbolic, can make the form negative.
          const double spread =
              std::sqrt(std::fabs(dot(normal, tensor_at(waves, p, q, wave_spread) * normal)));
          backward = Min::join(backward, drift - spread);
          forward = Max::join(forward, drift + spread);
        };
        enclose(nodal_waves, i, j);
        enclose(mean_waves, i, j);
        enclose(nodal_waves, i + 1 - axis, j + axis);
        signals(i, j, signal_backward) = backward;
        signals(i, j, signal_forward) = forward;
      });
}

void hll_flux(int axis, ConstField faces, ConstField signals, const Sides<ConstField>& states,
              const Sides<ConstField>& fluxes, Field crossing) {
  const int first = face_components * axis;
  for_each(
      "upwind::hll_flux", faces_across(axis, faces.extent()), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector normal = vector_at(faces, i, j, first + face_normal);
        const double sweep = faces(i, j, first + face_sweep);
        const double before =
            dot(vector_at(fluxes.before, i, j), normal) - sweep * states.before(i, j);
        const double after =
            dot(vector_at(fluxes.after, i, j), normal) - sweep * states.after(i, j);
        const double backward = signals(i, j, signal_backward);
        const double forward = signals(i, j, signal_forward);
        // Where no wave moves, both sides count alike.
        const double share = (forward + DBL_MIN) / (forward - backward + 2 * DBL_MIN);
        const double jump = states.after(i, j) - states.before(i, j);
        crossing(i, j) = after + share * (before - after + backward * jump);
      });
}

void net_inflow(ConstField faces, ConstField crossing, ConstField start, Field rate) {
  for_each(
      "upwind::net_inflow", rate.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const double outflow = (crossing(i, j, 0) - crossing(i - 1, j, 0)) +
                               (crossing(i, j, 1) - crossing(i, j - 1, 1));
        rate(i, j) = -outflow - start(i, j) * growth_at(faces, i, j);
      });
}

double courant_rate(const StageGeometry& geometry, ConstField signals) {
  const ConstField faces = geometry.faces;
  const ConstField area = geometry.area;
  return reduce_one<Max>(
      "upwind::courant_rate", area.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const auto fastest = [&](int p, int q, int axis) {
          return max(signals(p, q, signal_components * axis + signal_forward),
                     -signals(p, q, signal_components * axis + signal_backward));
        };
        const double crossing =
            fastest(i - 1, j, 0) + fastest(i, j, 0) + fastest(i, j - 1, 1) + fastest(i, j, 1);
        // A volume that shrinks with the flow sees no wave, and still must not vanish in a stage.
        return max(0.5 * crossing, 2 * std::fabs(growth_at(faces, i, j))) / area(i, j);
      });
}

}  // namespace kinemesh::kernels
