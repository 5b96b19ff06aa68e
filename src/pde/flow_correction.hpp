#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "formula/evaluator.hpp"
#include "formula/survey.hpp"
#include "pde/device_terms.hpp"
#include "pde/wall_data.hpp"

namespace kinemesh {

/// A scheme reads a flux at the nodes or between them, so on a distorted mesh it finds a divergence
/// in a flow that has none. This adds, face by face, what an integral over the face would give
/// more. A constant then stays constant, and nothing is gained or lost.
class FlowCorrection {
 public:
  /// For those unknowns with this scheme whose flux varies in space, without a divergence.
  FlowCorrection(Scheme scheme, const PdeSystem& system, const Region& region);

  const std::vector<int>& unknowns() const { return corrected_; }

  /// Adds the inflow of each control volume to rate(n), for the n-th of those unknowns.
  void add(const State& state, const WallData& walls, const std::function<Field(int)>& rate) const;

 private:
  std::vector<int> corrected_;
  std::optional<Program> program_;
  std::vector<Program> factors_;  ///< the rough ones of the fluxes
  Array<> sites_;                 ///< of the faces, then the means of those factors
  Array<> sides_;
  Array<> crossing_;
};

}  // namespace kinemesh
