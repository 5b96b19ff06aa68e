#include "pde/wide/geometry.hpp"

#include "kernels/core/algebra.hpp"

namespace kinemesh {
namespace {

using namespace kernels::wide;

std::array<Centres, 2> centres_of(const DomainShape& shape) {
  const auto& on_axis = shape.on_axis;
  return {Centres{{on_axis[left], on_axis[right]}, 1}, Centres{{on_axis[bottom], on_axis[top]}, 1}};
}

}  // namespace

WideGeometry::WideGeometry(const DomainShape& shape, SchemeOrder scheme)
    : is_round_(shape.is_round),
      halo_{Halo::untouched, shape.periods},
      differences_(shape.nodes, scheme, centres_of(shape)),
      motion_("wide::motion", extent(), motion_components),
      corners_("wide::corners", extent(), corner_components),
      edges_("wide::edges", extent(), corner_components),
      slopes_("wide::mesh_slopes", extent(), 4),
      sums_("wide::volumes", shape.nodes, 2) {
  for (const int axis : {0, 1}) {
    face_motion_.at(axis) = Array<>("wide::face_motion", extent(), motion_components);
    node_slopes_.at(axis) = Array<>("wide::node_slopes", extent(), 2);
    faces_.at(axis) = Array<>("wide::faces", extent(), face_components);
  }
}

void WideGeometry::measure(ConstField mesh, ConstField velocity) {
  kernels::copy(mesh, motion_.slice(motion_place, 2));
  const Field speeds = motion_.slice(motion_velocity, 2);
  velocity.components() > 0 ? kernels::copy(velocity, speeds) : kernels::fill(0, speeds);
  halo_.fill(motion_);
  for (const int axis : {0, 1}) {
    differences_.apply(Difference::face_value, axis, motion_, face_motion_.at(axis));
    halo_.fill(face_motion_.at(axis));
    differences_.apply(Difference::node_slope, axis, motion_.slice(0, 2), node_slopes_.at(axis));
    Halo{Halo::untouched}.fill_along(1 - axis, Field(node_slopes_.at(axis)));
  }
  const Field corners = corners_.slice(0, motion_components);
  differences_.apply(Difference::face_value, 1, face_motion_[0], corners, true);
  halo_.fill(corners);
  complete_corners(is_round_, corners_);

  const double evenness = std::min(measure_faces(0), measure_faces(1));
  for (const int axis : {0, 1}) {
    differences_.apply(Difference::divergence, axis, faces_.at(axis).slice(face_sweep, 2),
                       slopes_.slice(2 * axis, 2));
  }
  kernels::combine(1, slopes_.slice(0, 2), 1, slopes_.slice(2, 2), sums_);
  kernels::join_seams(sums_);
  is_even_ = evenness > 0.1 && kernels::bounds(volumes()).lowest > 0;
}

double WideGeometry::measure_faces(int axis) {
  const FaceParts parts{face_motion_.at(axis), edges_, slopes_.slice(0, 2), slopes_.slice(2, 2)};
  const Field faces = faces_.at(axis);
  const Halo seams{Halo::untouched};
  differences_.apply(Difference::divergence, 1 - axis, corners_, edges_, true);
  seams.fill_along(axis, edges_.slice(motion_place, 2));
  differences_.apply(Difference::face_slope, axis, motion_.slice(0, 2), slopes_.slice(0, 2));
  differences_.apply(Difference::face_value, axis, node_slopes_.at(1 - axis), slopes_.slice(2, 2));
  const double evenness = kernels::wide::measure_faces(axis, differences_.faces(axis), is_round_,
                                                       motion_, parts, faces);
  seams.fill_along(axis, faces.slice(face_sweep));
  measure_face_volumes(axis, is_round_, parts, faces);
  return evenness;
}

}  // namespace kinemesh
