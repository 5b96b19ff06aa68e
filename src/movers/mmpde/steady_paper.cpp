#include <algorithm>
#include <cmath>

#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "monitor/smoother.hpp"
#include "movers/mmpde/mmpde_step.hpp"
#include "movers/steady.hpp"

namespace kinemesh {

Adaptation settle_as_in_paper(const MoverRequest& request, const Target& target, Field mesh) {
  constexpr double error_tolerance = 1e-2;
  const MoverSettings& settings = request.settings;
  const Extent nodes = request.domain.nodes;
  const MonitorFunction evaluate = target.monitor_for(nodes);
  const Smoother smoother(nodes, request.smoothing);
  MmpdeStep equation(request, Motion::displacement);
  const Array<> monitor("steady::monitor", nodes, tensor_components);
  const Array<> blended("steady::blended", nodes, tensor_components);
  const Array<> moved("steady::moved", nodes, 2);

  double step = std::min(1e-3, settings.step_cap);
  Adaptation result;
  while (true) {
    evaluate(mesh, monitor);
    smoother.apply(monitor);
    const double memory = result.steps == 0 ? 0 : request.smoothing.memory;
    kernels::combine(1 - memory, monitor, memory, blended, blended);
    result.speed = kernels::root_mean_square(equation.solve(mesh, blended, step)) / step;
    const double share = equation.move(mesh, moved);
    kernels::copy_mesh(moved, mesh);
    ++result.steps;
    if (const auto end = end_of(result, share, settings, target)) return result.ended(*end);
    const double growth = 0.84 * std::sqrt(error_tolerance / equation.estimate_error());
    step = std::min(settings.step_cap, step * std::clamp(growth, 0.1, 4.0));
  }
}

}  // namespace kinemesh
