#pragma once

#include <array>
#include <memory>
#include <vector>

#include "kernels/pde/gradient_flux.hpp"
#include "kernels/pde/wall_gradients.hpp"
#include "pde/device_terms.hpp"

namespace kinemesh {

/// The fields whose second derivatives are read.
std::vector<int> curved_fields(const PdeSystem& system);
/// The part of a side's row that this rank has.
Box held_row(const Extent& nodes, int side);

/// The terms of a system and their derivatives in one state, at all sites that have any.
class TermValues {
 public:
  explicit TermValues(const PdeSystem& system);

  const TermLayout& layout() const { return terms_->layout(); }

  /// Only second derivatives need more of the geometry than its mesh.
  void evaluate(const State& state, const kernels::StageGeometry& geometry) const;
  /// Enough for the storages, which read no derivative.
  void evaluate_at_nodes(const State& state) const;
  /// Throws InputError, naming the formula, if a term cannot be used.
  void check(const State& state) const;

  /// From a place of the layout on; no components for a place that it lacks.
  Field at_nodes(int place, int count = 1) const { return part(at_nodes_, place, count); }
  Field on_walls(int place) const { return part(on_walls_, place, 1); }
  ConstField on_wall_faces(int place, int count) const {
    return part(on_wall_faces_, place, count);
  }
  kernels::OnFaces on_faces(int place, int count) const {
    return kernels::OnFaces{{on_faces_[0], on_faces_[1]}}.slice(place, count);
  }

  kernels::OnFaces face_slopes() const { return {{face_slopes_[0], face_slopes_[1]}}; }
  ConstField wall_sites() const { return wall_sites_; }
  ConstField wall_values(int field) const { return wall_values_.slice(field); }
  bool reads_gradients() const { return terms_->reads_gradients(); }
  kernels::SideSet given_slopes(int unknown) const;

 private:
  static Field part(Field all, int place, int count) {
    return place < 0 ? Field() : all.slice(place, count);
  }
  void evaluate_on_walls(const State& state) const;
  void evaluate_on_faces(const State& state, int axis) const;

  std::vector<Unknown> unknowns_;
  std::shared_ptr<const DeviceTerms> terms_;
  bool is_general_;
  std::vector<int> curved_;

  Array<> at_nodes_;
  Array<> gradients_;
  Array<> hessians_;
  Array<> areas_;  ///< for check()

  std::array<Array<>, 2> face_slopes_;
  std::array<Array<>, 2> on_faces_;
  Array<> face_values_;
  Array<> face_gradients_;

  Array<> wall_sites_;
  Array<> wall_values_;
  Array<> wall_gradients_;
  Array<> on_walls_;
  Array<> on_wall_faces_;
};

}  // namespace kinemesh
