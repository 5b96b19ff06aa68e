#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pde/wide/terms.hpp"

namespace kinemesh {

/// The wide counterpart of pde/flow_correction.hpp. The part of a flux that varies in space is
/// integrated along each face, and the scheme's own formula turns those integrals into flows. Where
/// it has no divergence, these then have none.
class SolenoidalFlows {
 public:
  SolenoidalFlows(const PdeSystem& system, const Extent& extent);

  /// Finds what that adds to the flows, for the fields as they are now.
  void measure(const State& state, const WideGeometry& geometry, const WideTerms::Reading& fields);

  /// No components for an unknown without such a flux.
  ConstField excess(int unknown, int axis) const;

 private:
  std::vector<int> corrected_;
  std::optional<Program> at_nodes_;     ///< the factors that are functions of x, y and t
  std::optional<Program> along_faces_;  ///< their flows through each face
  std::optional<Program> excess_;
  Array<> factors_;
  Array<> integrals_;
  Array<> sites_;  ///< of a face: its ends or its place and normal, then the factors twice
  std::array<Array<>, 2> excesses_;
};

}  // namespace kinemesh
