#pragma once

#include <vector>

#include "pde/upwind/fan.hpp"

namespace kinemesh {

/// What the waves across both axes make of the upwind fields at one moment.
class UpwindRates {
 public:
  /// The fans must outlive it.
  UpwindRates(const PdeSystem& system, std::vector<Fan>& fans);

  /// Writes the rates of kernels/pde/finite_volumes.hpp, and returns the Courant number of a step
  /// of unit length.
  double rates(const State& state, const kernels::StageGeometry& geometry, const WallData& walls,
               ConstField start, Field result);

  /// Of an unknown's flux, in the last rates().
  double magnitude(int unknown) const;

  /// Throws InputError if a flux or a wave speed is not finite.
  void check(const State& state) const;

 private:
  Arguments arguments_at_nodes(const State& state) const;
  Passage passage(const Fan& fan, int axis, const State& state,
                  const kernels::StageGeometry& geometry) const;
  double rates_of(Fan& fan, const State& state, const kernels::StageGeometry& geometry,
                  const WallData& walls, ConstField start, Field result) const;

  std::vector<Fan>& fans_;
  Array<> means_;
  Array<> per_volumes_;
  Array<> courant_rates_;
  Array<> foreseen_;  ///< the unknowns after an Euler step
  Array<> gradients_;
  Array<> face_slopes_;
};

}  // namespace kinemesh
