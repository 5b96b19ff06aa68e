#pragma once

#include <optional>
#include <vector>

#include "formula/evaluator.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// The displacement of the nodes in a step, whose curl the flow is to have.
class Reference {
 public:
  /// It is the user's velocity. Without one it may turn a mesh back that is winding up.
  Reference(const MoverRequest& request, bool unwinds);

  /// Empty if there is none. The mesh answers in the time `tau`.
  ConstField over(ConstField mesh, double start, double step, double tau) const;

 private:
  ConstField unwinding(ConstField mesh, double share) const;

  Domain domain_;
  std::vector<Formula> formulas_;
  std::optional<Evaluator> evaluator_;
  Array<> values_;  ///< none if there can be no reference
};

}  // namespace kinemesh
