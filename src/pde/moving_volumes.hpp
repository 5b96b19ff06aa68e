#pragma once

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/pde/control_volumes.hpp"
#include "kernels/pde/finite_volumes.hpp"
#include "kernels/pde/revolution.hpp"
#include "pde/device_terms.hpp"

namespace kinemesh {

/// During a time step the nodes travel in straight lines, at constant speeds.
struct TimeStep {
  double start;
  double length;
  ConstField from;
  ConstField to;
  double tolerance = 0;  ///< by which it will be judged, if at all
};

/// The control volumes at any moment of a time step.
class MovingVolumes {
 public:
  explicit MovingVolumes(const PdeSystem& system)
      : is_still_(system.is_still),
        mesh_("volumes::mesh", system.nodes, 2),
        velocity_("volumes::velocity", system.nodes, 2),
        faces_("volumes::faces", system.nodes, 2 * kernels::face_components),
        area_("volumes::area", system.nodes),
        area_curvature_("volumes::area_curvature", system.nodes),
        stage_area_("volumes::stage_area", system.nodes) {
    if (system.order > 2) wide_.emplace(system.shape(), SchemeOrder{system.order});
    if (!system.is_round) return;
    plane_area_ = Array<>("volumes::plane_area", system.nodes);
    for (Array<>& end : end_volumes_) end = Array<>("volumes::end", system.nodes);
  }

  void begin(const TimeStep& step) {
    step_ = step;
    kernels::velocity_between(step.from, step.to, step.length, velocity_);
    if (!is_round()) return kernels::node_areas(velocity_, area_curvature_);
    kernels::revolved_volumes(step.from, plane_area_, end_volumes_[0]);
    kernels::revolved_volumes(step.to, plane_area_, end_volumes_[1]);
    kernels::blend_meshes(step.from, step.to, 0.5, mesh_);
    kernels::revolved_volumes(mesh_, plane_area_, area_);
    const double weight = 2 / (step.length * step.length);
    kernels::combine(1, end_volumes_[0], 1, end_volumes_[1], area_curvature_);
    kernels::combine(1, area_curvature_, -2, area_, area_curvature_);
    kernels::scale(weight, area_curvature_, area_curvature_);
  }

  bool moves() const { return kernels::bounds(velocity_).magnitude() > 0; }

  void measure(double share_of_step) {
    kernels::blend_meshes(step_.from, step_.to, share_of_step, mesh_);
    kernels::measure_faces(mesh_, velocity_, faces_);
    if (wide_ && !(std::exchange(is_measured_, true) && is_still_))
      wide_->measure(mesh_, velocity_);
    if (!is_round()) return kernels::node_areas(mesh_, area_);
    span_ = {(0.5 - share_of_step) * step_.length, step_.length};
    kernels::revolve_faces(mesh_, velocity_, span_, faces_);
    kernels::revolved_volumes(mesh_, plane_area_, area_);
    kernels::combine(1 - share_of_step, end_volumes_[0], share_of_step, end_volumes_[1], area_);
    kernels::combine(1, area_, share_of_step * (share_of_step - 1) * step_.length * step_.length,
                     area_curvature_, area_);
  }

  /// The mesh alone, for a scheme that measures its own faces.
  void place_at_end() { kernels::blend_meshes(step_.from, step_.to, 1, mesh_); }

  /// Areas are parabolas in time. `excess` is the error of a Runge-Kutta stage in t^2.
  void integrate_areas(double excess) {
    kernels::combine(1, area_, excess, area_curvature_, stage_area_);
  }

  kernels::StageGeometry geometry() const {
    return {mesh_, faces_, area_, stage_area_, is_round() ? plane_area_ : area_, velocity_, span_};
  }

  /// Only above order 2.
  const WideGeometry& wide() const { return wide_.value(); }
  /// Whether the scheme can work on this mesh.
  bool is_even() const { return !wide_ || wide_->is_even(); }
  /// The volumes in which the scheme holds its amounts.
  ConstField held() const { return wide_ ? wide_->volumes() : stage_area_; }

  /// The same as geometry(), with the faces that one unknown may have of its own.
  kernels::StageGeometry geometry(int unknown) const {
    const auto own = own_faces_.find(unknown);
    kernels::StageGeometry result = geometry();
    if (own != own_faces_.end()) result.faces = own->second;
    return result;
  }

  /// A fresh copy of the faces, which that unknown uses from now on.
  Field own_faces(int unknown) {
    const auto own =
        own_faces_.try_emplace(unknown, "volumes::own_faces", faces_.extent(), faces_.components());
    kernels::copy(faces_, own.first->second);
    return own.first->second;
  }

 private:
  bool is_round() const { return plane_area_.components() > 0; }

  bool is_still_;
  bool is_measured_ = false;
  std::optional<WideGeometry> wide_;
  TimeStep step_{};
  kernels::StepSpan span_;
  Array<> mesh_;
  Array<> velocity_;
  Array<> faces_;
  std::map<int, Array<>> own_faces_;
  Array<> area_;
  Array<> area_curvature_;  ///< the coefficient of t^2 in the area
  Array<> stage_area_;
  Array<> plane_area_;
  std::array<Array<>, 2> end_volumes_;
};

}  // namespace kinemesh
