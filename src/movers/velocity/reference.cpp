#include "movers/velocity/reference.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/movers/velocity/winding.hpp"

namespace kinemesh {

Reference::Reference(const MoverRequest& request, bool unwinds)
    : domain_(request.domain), formulas_(request.settings.reference) {
  if (unwinds || !formulas_.empty())
    values_ = Array<>("velocity::reference", domain_.nodes, domain_.dimensions());
  if (formulas_.empty()) return;
  std::vector<Expression> expressions;
  expressions.reserve(formulas_.size());
  for (const Formula& formula : formulas_) expressions.push_back(formula.expression);
  evaluator_.emplace(expressions, std::vector<std::string>{}, domain_.nodes);
}

ConstField Reference::over(ConstField mesh, double start, double step, double tau) const {
  if (values_.components() == 0) return {};
  if (!evaluator_) return unwinding(mesh, -std::expm1(-step / tau));
  const State state{start + step / 2, mesh};
  evaluator_->evaluate(state, values_);
  for (int c = 0; c < values_.components(); ++c)
    require(Allowed::finite, formulas_[c].origin, state, values_.slice(c), values_.nodes());
  kernels::scale(step, values_, values_);
  kernels::join_seams(values_);
  return values_;
}

// Of the way back to the uniform mesh, the potential leaves the part that keeps the shares. That is
// a step of steepest descent towards optimal transport, stable while it is below 2 / compression.
ConstField Reference::unwinding(ConstField mesh, double share) const {
  constexpr double tolerated = 0.15;  // a short run keeps the paper's velocity
  const Triple spacings = domain_.spacings();
  const double excess = kernels::winding(mesh, spacings) / tolerated - 1;
  if (excess <= 0) return {};
  const double part = share * std::min(excess, 1.0) / kernels::compression(mesh, spacings);
  kernels::lay_out_evenly(domain_.lower, domain_.upper, values_);
  kernels::combine(part, values_, -part, mesh, values_);
  kernels::join_seams(values_);
  return values_;
}

}  // namespace kinemesh
