#pragma once

#include <array>

#include "grid/differences.hpp"
#include "grid/domain.hpp"
#include "kernels/pde/wide/geometry.hpp"

namespace kinemesh {

/// What a wide scheme must know of the domain.
struct DomainShape {
  Extent nodes;
  Triple periods{};  ///< by which the coordinates grow across the seams
  bool is_round = false;
  std::array<bool, side_count> on_axis{};  ///< the walls of a round body that are its axis
};

/// The faces and volumes of a wide scheme on a moving mesh. The sweeps round a node add up to the
/// rate at which its volume grows, and the normals to zero.
class WideGeometry {
 public:
  WideGeometry(const DomainShape& shape, SchemeOrder scheme);

  /// Without a velocity, the mesh is at rest.
  void measure(ConstField mesh, ConstField velocity = {});

  const Differences& differences() const { return differences_; }
  const Extent& extent() const { return differences_.extent(); }

  /// Across one axis, with the components of kernels::wide::Face.
  ConstField faces(int axis) const { return faces_.at(axis); }
  ConstField face_places(int axis) const { return face_motion_.at(axis).slice(0, 2); }
  ConstField corners() const { return corners_.slice(0, 2); }
  /// The mesh's derivatives along an axis.
  ConstField node_slopes(int axis) const { return node_slopes_.at(axis); }
  /// They are also the weights of a quadrature of the scheme's order.
  ConstField volumes() const { return sums_.slice(1); }
  ConstField growth() const { return sums_.slice(0); }

  /// Whether neighbouring cells are so alike that the formulas make sense.
  bool is_even() const { return is_even_; }

 private:
  /// Returns the evenness of kernels::wide::measure_faces().
  double measure_faces(int axis);

  bool is_round_;
  Halo halo_;
  Differences differences_;
  Array<> motion_;
  std::array<Array<>, 2> face_motion_;
  std::array<Array<>, 2> node_slopes_;
  std::array<Array<>, 2> faces_;
  Array<> corners_;
  Array<> edges_;
  Array<> slopes_;  ///< of the mesh on the faces: across them, and along them
  Array<> sums_;
  bool is_even_ = true;
};

}  // namespace kinemesh
