#include "kernels/pde/wide/geometry.hpp"

#include "kernels/core/loop.hpp"
#include "kernels/geometry/geometry.hpp"
#include "kernels/pde/gradient_flux.hpp"

namespace kinemesh::kernels::wide {
namespace {

/// A field whose divergence is 1 in a plane, and x in a round body.
struct Measure {
  double round;

  KOKKOS_INLINE_FUNCTION Vector at(Vector place) const {
    return {0.5 * place.x * (round * place.x + (1 - round)), 0.5 * (1 - round) * place.y};
  }
  KOKKOS_INLINE_FUNCTION Vector rate(Vector place, Vector velocity) const {
    return {(round * place.x + 0.5 * (1 - round)) * velocity.x, 0.5 * (1 - round) * velocity.y};
  }
};

}  // namespace

void complete_corners(bool is_round, Field corners) {
  const Measure measure{is_round ? 1.0 : 0.0};
  for_each(
      "wide::corners", corners.extent().padded(), KOKKOS_LAMBDA(int i, int j, int) {
        const Vector place = vector_at(corners, i, j, motion_place);
        corners(i, j, corner_swirl) =
            cross(measure.at(place), vector_at(corners, i, j, motion_velocity));
        corners(i, j, corner_moment) = 0.5 * place.x * place.x;
      });
}

double measure_faces(int axis, const Box& box, bool is_round, ConstField mesh,
                     const FaceParts& parts, Field faces) {
  const Measure measure{is_round ? 1.0 : 0.0};
  const double orientation = 1 - 2 * axis;
  for_each(
      "wide::faces", box,
      KOKKOS_LAMBDA(int i, int j, int) {
        const Vector place = vector_at(parts.motion, i, j, motion_place);
        const Vector edge = vector_at(parts.edges, i, j, motion_place);
        const Vector revolved{parts.edges(i, j, corner_moment), place.x * edge.y};
        store(faces, i, j,
              orientation * turned_right(measure.round * revolved + (1 - measure.round) * edge),
              face_normal);
        const double growth =
            cross(measure.rate(place, vector_at(parts.motion, i, j, motion_velocity)), edge) +
            cross(measure.at(place), vector_at(parts.edges, i, j, motion_velocity));
        faces(i, j, face_sweep) = orientation * (growth - parts.edges(i, j, corner_swirl));
      },
      KOKKOS_LAMBDA(int i, int j, int) {
        const Geometry<2> local{{vector_at(parts.across, i, j), vector_at(parts.along, i, j)}};
        store(faces, i, j, local.gradient({1, 0}), face_by_across);
        store(faces, i, j, local.gradient({0, 1}), face_by_along);
      });
  // A wall's face is judged by the first link.
  const Axis line = mesh.extent().axis(axis);
  const int last = line.periodic ? line.count : line.count - 2;
  return reduce_one<Min>(
      "wide::evenness", box, KOKKOS_LAMBDA(int i, int j, int) {
        const int p = axis == 0 ? clamp(i, 0, last) : i;
        const int q = axis == 1 ? clamp(j, 0, last) : j;
        const Vector link = vector_at(mesh, p + 1 - axis, q + axis) - vector_at(mesh, p, q);
        const Vector along = vector_at(parts.along, i, j);
        const double plain = orientation * cross(link, along);
        return plain > 0 ? orientation * cross(vector_at(parts.across, i, j), along) / plain : 0;
      });
}

void measure_face_volumes(int axis, bool is_round, const FaceParts& parts, Field faces) {
  const Measure measure{is_round ? 1.0 : 0.0};
  const double orientation = 1 - 2 * axis;
  for_each(
      "wide::face_volumes", faces.nodes().with(axis, faces.extent().axis(axis).padded()),
      KOKKOS_LAMBDA(int i, int j, int) {
        faces(i, j, face_volume) =
            orientation * cross(measure.at(vector_at(parts.motion, i, j, motion_place)),
                                vector_at(parts.edges, i, j, motion_place));
      });
}

void face_gradients(const Box& box, ConstField faces, ConstField across, ConstField along,
                    Field gradients) {
  for_each(
      "wide::face_gradients", box.times(across.components()), KOKKOS_LAMBDA(int i, int j, int c) {
        store(gradients, i, j,
              across(i, j, c) * vector_at(faces, i, j, face_by_across) +
                  along(i, j, c) * vector_at(faces, i, j, face_by_along),
              2 * c);
      });
}

void hessian_flows(const Box& box, ConstField faces, ConstField gradient, Field flows) {
  for_each(
      "wide::hessian_flows", box, KOKKOS_LAMBDA(int i, int j, int) {
        store(flows, Index<2>{i, j},
              hessian_share(vector_at(faces, i, j, face_normal), vector_at(gradient, i, j)));
      });
}

void per_volume(ConstField a, ConstField b, ConstField volumes, Field result) {
  for_each(
      "wide::per_volume", result.values(), KOKKOS_LAMBDA(int i, int j, int c) {
        result(i, j, c) = (a(i, j, c) + b(i, j, c)) / volumes(i, j);
      });
}

void gather_sites(const Box& box, ConstField places, ConstField faces, Field sites) {
  for_each(
      "wide::gather_sites", box, KOKKOS_LAMBDA(int i, int j, int) {
        store(sites, i, j, vector_at(places, i, j), 0);
        store(sites, i, j, vector_at(faces, i, j, face_normal), 2);
      });
}

void gather_ends(int axis, const Box& box, ConstField corners, Field ends) {
  for_each(
      "wide::gather_ends", box, KOKKOS_LAMBDA(int i, int j, int) {
        store(ends, i, j, vector_at(corners, i - axis, j - (1 - axis)), 2 * axis);
        store(ends, i, j, vector_at(corners, i, j), 2 - 2 * axis);
      });
}

}  // namespace kinemesh::kernels::wide
