#include "kernels/pde/revolution.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/control_volumes.hpp"

namespace kinemesh::kernels {
namespace {

/// Of the cell whose lowest corner is node (i, j). Beyond a wall, that is the middle of an edge.
KOKKOS_INLINE_FUNCTION Vector middle_of(const ConstField& field, int i, int j) {
  return 0.25 * ((vector_at(field, i, j) + vector_at(field, i + 1, j + 1)) +
                 (vector_at(field, i + 1, j) + vector_at(field, i, j + 1)));
}

}  // namespace

void revolve_faces(ConstField mesh, ConstField velocity, StepSpan step, Field faces) {
  for (const int axis : {0, 1}) {
    const Field own = faces.slice(face_components * axis, face_components);
    for_each(
        "revolution::faces", faces_across(axis, mesh.extent()), KOKKOS_LAMBDA(int i, int j, int) {
          const int p = i - axis;
          const int q = j - (1 - axis);
          const MovingPoint from{middle_of(mesh, p, q), middle_of(velocity, p, q)};
          const MovingPoint to{middle_of(mesh, i, j), middle_of(velocity, i, j)};
          const double radius = 0.5 * (from.place.x + to.place.x);
          unrolled<face_components>([&](int c) { own(i, j, c) *= radius; });
          own(i, j, face_sweep) = (1 - 2 * axis) * revolved_sweep(from, to, step);
        });
  }
  join_seams(faces);
}

void revolved_volumes(ConstField mesh, Field plane_areas, Field volumes) {
  for_each(
      "revolution::volumes", mesh.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector a = middle_of(mesh, i - 1, j - 1);
        const Vector b = middle_of(mesh, i, j - 1);
        const Vector c = middle_of(mesh, i, j);
        const Vector d = middle_of(mesh, i - 1, j);
        const double first = 0.5 * cross(b - a, c - a);
        const double second = 0.5 * cross(c - a, d - a);
        plane_areas(i, j) = first + second;
        volumes(i, j) = (first * (a.x + b.x + c.x) + second * (a.x + c.x + d.x)) / 3;  // Pappus
      });
}

void shell_volumes(ConstField mesh, int power, Field volumes) {
  for_each_index<1>(
      "revolution::shells", mesh.nodes(), KOKKOS_LAMBDA(Index<1> node) {
        const double a = 0.5 * (mesh(node.moved(0, -1)) + mesh(node));
        const double b = 0.5 * (mesh(node.moved(0, 1)) + mesh(node));
        volumes(node) = (b - a) * (power == 1 ? (a + b) / 2 : (a * a + a * b + b * b) / 3);
      });
}

void add_widening(const StageGeometry& geometry, Field terms) {
  for_each(
      "revolution::widening", terms.nodes(), KOKKOS_LAMBDA(int i, int j, int) {
        terms(i, j, term_source) -=
            terms(i, j, term_flux) * geometry.plane_area(i, j) / geometry.area(i, j);
      });
}

}  // namespace kinemesh::kernels
