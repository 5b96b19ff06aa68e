#pragma once

#include <vector>

#include "formula/evaluator.hpp"
#include "pde/device_terms.hpp"
#include "pde/moving_volumes.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

/// All that the upwind flux leaves, for explicit steps: diffusion, sources, prescribed fluxes
/// through walls, and the transport of central fields.
class OtherTerms {
 public:
  static bool exist_in(const std::vector<Unknown>& unknowns);

  explicit OtherTerms(const PdeSystem& system);

  /// Writes the rates of kernels/pde/finite_volumes.hpp. Returns their stiffness: the inverse of
  /// the longest explicit step that they allow.
  double rates(const State& state, const MovingVolumes& volumes, const WallData& walls,
               ConstField start, Field result);

 private:
  std::vector<Scheme> schemes_;
  bool has_central_differences_;
  Evaluator evaluator_;
  Array<> values_;  ///< the terms of each unknown, then how fast each source answers a change
};

}  // namespace kinemesh
