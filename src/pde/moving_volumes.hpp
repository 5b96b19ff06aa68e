#pragma once

#include <map>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/finite_volumes.hpp"

namespace kinemesh {

/// During a time step the nodes travel in straight lines, at constant speeds.
struct TimeStep {
  double start;
  double length;
  ConstField from;
  ConstField to;
};

/// The control volumes at any moment of a time step.
class MovingVolumes {
 public:
  explicit MovingVolumes(Extent nodes)
      : mesh_("volumes::mesh", nodes, 2),
        velocity_("volumes::velocity", nodes, 2),
        faces_("volumes::faces", nodes, 2 * kernels::face_components),
        area_("volumes::area", nodes),
        area_curvature_("volumes::area_curvature", nodes),
        stage_area_("volumes::stage_area", nodes) {}

  void begin(const TimeStep& step) {
    step_ = step;
    kernels::velocity_between(step.from, step.to, step.length, velocity_);
    kernels::node_areas(velocity_, area_curvature_);
  }

  bool moves() const { return kernels::bounds(velocity_).magnitude() > 0; }

  void measure(double share_of_step) {
    kernels::blend_meshes(step_.from, step_.to, share_of_step, mesh_);
    kernels::measure_faces(mesh_, velocity_, faces_);
    kernels::node_areas(mesh_, area_);
  }

  /// Areas are parabolas in time. `excess` is the error of a Runge-Kutta stage in t^2.
  void integrate_areas(double excess) {
    kernels::combine(1, area_, excess, area_curvature_, stage_area_);
  }

  kernels::StageGeometry geometry() const { return {mesh_, faces_, area_, stage_area_}; }

  /// The same, with the faces that one unknown may have of its own.
  kernels::StageGeometry geometry(int unknown) const {
    const auto own = own_faces_.find(unknown);
    return {mesh_, own == own_faces_.end() ? faces_ : own->second, area_, stage_area_};
  }

  /// A fresh copy of the faces, which that unknown uses from now on.
  Field own_faces(int unknown) {
    const auto own =
        own_faces_.try_emplace(unknown, "volumes::own_faces", faces_.extent(), faces_.components());
    kernels::copy(faces_, own.first->second);
    return own.first->second;
  }

 private:
  TimeStep step_{};
  Array<> mesh_;
  Array<> velocity_;
  Array<> faces_;
  std::map<int, Array<>> own_faces_;
  Array<> area_;
  Array<> area_curvature_;  ///< the coefficient of t^2 in the area
  Array<> stage_area_;
};

}  // namespace kinemesh
