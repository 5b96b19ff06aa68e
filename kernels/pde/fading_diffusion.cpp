#include "kernels/pde/fading_diffusion.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/core/vector.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

KOKKOS_INLINE_FUNCTION Node way_through(int face) {
  const int outward = 2 * (face % 2) - 1;
  return face < 2 ? Node{outward, 0} : Node{0, outward};
}

}  // namespace

void measure_added_conductances(ConstField faces, ConstField terms, Field added) {
  for_each(
      "fading_diffusion::measure", added.values(), KOKKOS_LAMBDA(int i, int j, int face) {
        const Node way = way_through(face);
        const int p = i + min(way[0], 0);
        const int q = j + min(way[1], 0);
        const int first = face_components * (face / 2);
        const Vector across = vector_at(faces, p, q, first + face_across);
        const double own = dot(across, vector_at(terms, i, j, term_diffusion));
        const double other = dot(across, vector_at(terms, i + way[0], j + way[1], term_diffusion));
        added(i, j, face) =
            added_conductance(own, other, faces(p, q, first + face_sweep), 0.5 * (own + other));
      });
}

void measure_secant_conductances(ConstField faces, const OnFaces& flux, ConstField u, Field added) {
  for_each(
      "fading_diffusion::measure_secant", added.values(), KOKKOS_LAMBDA(int i, int j, int face) {
        const Node way = way_through(face);
        const int axis = face / 2;
        const int p = i + min(way[0], 0);
        const int q = j + min(way[1], 0);
        const double flow =
            std::fabs(dot(vector_at(flux.across[axis], p, q),
                          vector_at(faces, p, q, face_components * axis + face_normal)));
        const double rise = std::fabs(u(i + way[0], j + way[1]) - u(i, j));
        const double wanted = 0.5 * std::fabs(faces(p, q, face_components * axis + face_sweep));
        added(i, j, face) = max(wanted - flow / (rise + 1e-300), 0.0);
      });
}

void measure_upwinding(ConstField block, ConstField stage_area, double weight, Field added) {
  for_each(
      "fading_diffusion::measure_upwinding", added.values(), KOKKOS_LAMBDA(int i, int j, int face) {
        const Node way = way_through(face);
        const int p = i + way[0];
        const int q = j + way[1];
        const bool is_wall =
            block.extent().axis(face / 2).outward(face < 2 ? i : j) == way[face / 2];
        const double excess = max(block(i, j, point(way[0], way[1])) * stage_area(i, j),
                                  block(p, q, point(-way[0], -way[1])) * stage_area(p, q));
        added(i, j, face) = is_wall ? 0 : max(excess, 0.0) / weight;
      });
}

void add_conductances(ConstField added, ConstField stage_area, const StageEquation& equation,
                      Field residual, Field block) {
  for_each(
      "fading_diffusion::add", residual.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        for (int face = 0; face < added_components; ++face) {
          const Node way = way_through(face);
          const double coupling = equation.weight * added(i, j, face) / stage_area(i, j);
          residual(i, j) +=
              coupling * (equation.u(i + way[0], j + way[1]) - equation.u(i, j)) / equation.scale;
          block(i, j, point(0, 0)) += coupling;
          block(i, j, point(way[0], way[1])) -= coupling;
        }
      });
}

}  // namespace kinemesh::kernels
