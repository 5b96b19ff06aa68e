#include "formula/evaluator.hpp"

#include <cmath>

#include "grid/mesh.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/geometry/derivatives.hpp"

namespace kinemesh {

Evaluator::Evaluator(const std::vector<Expression>& outputs,
                     const std::vector<std::string>& field_names, Extent nodes, bool refines_walls,
                     const WideDerivatives* wide)
    : program_(outputs, field_names, nodes.dimensions()),
      refines_walls_(refines_walls),
      wide_(wide) {
  const auto count = static_cast<int>(field_names.size());
  if (program_.reads_gradients() || (wide != nullptr && program_.reads_hessians()))
    gradients_ = Array<>("gradients", nodes, nodes.dimensions() * count);
  if (program_.reads_hessians())
    hessians_ = Array<>("hessians", nodes, symmetric_entries(nodes.dimensions()) * count);
}

void Evaluator::evaluate(const State& state, Field results) const {
  if (wide_ != nullptr) {
    if (gradients_.components() > 0) wide_->gradients(state.mesh, state.fields, gradients_);
    if (program_.reads_hessians()) wide_->hessians(state.mesh, gradients_, hessians_);
  } else {
    if (program_.reads_gradients()) kernels::gradients(state.mesh, state.fields, gradients_);
    if (program_.reads_gradients() && refines_walls_)
      kernels::refine_wall_gradients(state.mesh, state.fields, gradients_);
    if (program_.reads_hessians()) kernels::hessians(state.mesh, state.fields, hessians_);
  }
  program_.evaluate(results.nodes(), {state.time, state.mesh, state.fields, gradients_, hessians_},
                    results);
}

void require(Allowed allowed, const std::string& origin, const State& state, ConstField values,
             const Box& box) {
  const kernels::Interval range = kernels::bounds(values, box);
  const double floor = floor_of(allowed, range.highest);
  if (range.lowest > floor && std::isfinite(range.highest)) return;
  const kernels::Node node = kernels::first_unusable(values, box, floor);
  throw unusable(allowed, origin, kernels::value_at(values, node), position_of(state.mesh, node),
                 state.time);
}

}  // namespace kinemesh
