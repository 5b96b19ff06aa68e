#pragma once

#include <vector>

#include "movers/restraints.hpp"

namespace kinemesh {

/// The mesh PDE also has to hold walls that have no ends, and lets the cut of a C-grid slide.
class MmpdeRestraints : public Restraints {
 public:
  explicit MmpdeRestraints(const MoverRequest& request);

  /// Makes both sides of a cut slide alike.
  void match_monitor(Field monitor) const;
  void match_mesh(Field mesh) const;

  void impose(const kernels::MmpdeTerms& terms, ConstField mesh, double step, Field coefficients,
              Field rhs) const;

 private:
  int cut_ = 0;
  std::vector<Side> closed_walls_;
};

}  // namespace kinemesh
