#include "kernels/pde/control_volumes.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh::kernels {

/// Writes a face's normal and sweep, and returns the normal. Both are the means of those of the
/// four cell edges beside it.
template <int Axis>
KOKKOS_INLINE_FUNCTION Vector measure_face(const ConstField& mesh, const ConstField& velocity,
                                           int i, int j, const Field& faces) {
  constexpr int di = 1 - Axis;
  constexpr int dj = Axis;
  constexpr double orientation = Axis == 0 ? 1 : -1;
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
  store(faces, i, j, normal, face_normal);
  faces(i, j, face_sweep) = 0.125 * orientation * sweep;
  return normal;
}

template <int Axis>
void measure_faces_across(ConstField mesh, ConstField velocity, Field faces) {
  for_each(
      Axis == 0 ? "control_volumes::faces_i" : "control_volumes::faces_j",
      faces_across(Axis, mesh.extent()), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector normal = measure_face<Axis>(mesh, velocity, i, j, faces);
        const Vector link = vector_at(mesh, i + 1 - Axis, j + Axis) - vector_at(mesh, i, j);
        const Vector per_link = (1 / dot(link, normal)) * normal;
        const Vector skew = (Axis == 0 ? -1.0 : 1.0) * turned_right(link);
        store(faces, i, j, scaled(normal, per_link), face_across);
        store(faces, i, j, scaled(skew, per_link), face_along);
      });
}

template <int Axis>
void measure_normals_across(ConstField mesh, ConstField velocity, Field faces) {
  for_each(
      Axis == 0 ? "control_volumes::normals_i" : "control_volumes::normals_j",
      faces_and_walls_across(Axis, mesh.extent()),
      KOKKOS_LAMBDA(int i, int j, int) { measure_face<Axis>(mesh, velocity, i, j, faces); });
}

void measure_faces(ConstField mesh, ConstField velocity, Field faces) {
  measure_faces_across<0>(mesh, velocity, faces.slice(0, face_components));
  measure_faces_across<1>(mesh, velocity, faces.slice(face_components, face_components));
  join_seams(faces);
}

void measure_normals(int axis, ConstField mesh, ConstField velocity, Field faces) {
  (axis == 0 ? measure_normals_across<0> : measure_normals_across<1>)(mesh, velocity, faces);
}

void face_means(int axis, ConstField nodal, Field means) {
  const ConstField next = nodal.ahead(axis);
  for_each(
      "control_volumes::face_means", faces_across(axis, nodal.extent()).times(nodal.components()),
      KOKKOS_LAMBDA(int i, int j, int c) {
        means(i, j, c) = 0.5 * (nodal(i, j, c) + next(i, j, c));
      });
}

}  // namespace kinemesh::kernels
