#include "kernels/pde/control_volumes.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {

template <int Axis>
void measure_faces_across(ConstField mesh, ConstField velocity, Field faces) {
  constexpr int di = 1 - Axis;
  constexpr int dj = Axis;
  constexpr double orientation = Axis == 0 ? 1 : -1;
  for_each(
      Axis == 0 ? "control_volumes::faces_i" : "control_volumes::faces_j",
      faces_across(Axis, mesh.extent()), KOKKOS_LAMBDA(int i, int j, int) {
        // A face is the mean of the four cell edges beside it, and so is its sweep.
        Vector tangent{0, 0};
        double sweep = 0;
        const auto add_edge = [&](int p, int q) {
          const Vector edge = vector_at(mesh, p + dj, q + di) - vector_at(mesh, p, q);
          tangent = tangent + edge;
          sweep += cross(vector_at(velocity, p + dj, q + di) + vector_at(velocity, p, q), edge);
        };
        add_edge(i - dj, j - di);
        add_edge(i, j);
        add_edge(i + di - dj, j + dj - di);
        add_edge(i + di, j + dj);

        const Vector normal = (0.25 * orientation) * turned_right(tangent);
        const Vector link = vector_at(mesh, i + di, j + dj) - vector_at(mesh, i, j);
        const Vector per_link = (1 / dot(link, normal)) * normal;
        const Vector skew = -orientation * turned_right(link);
        store(faces, i, j, normal, face_normal);
        faces(i, j, face_sweep) = 0.125 * orientation * sweep;
        store(faces, i, j, scaled(normal, per_link), face_across);
        store(faces, i, j, scaled(skew, per_link), face_along);
      });
}

void measure_faces(ConstField mesh, ConstField velocity, Field faces) {
  measure_faces_across<0>(mesh, velocity, faces.slice(0, face_components));
  measure_faces_across<1>(mesh, velocity, faces.slice(face_components, face_components));
  join_seams(faces);
}

}  // namespace kinemesh::kernels
