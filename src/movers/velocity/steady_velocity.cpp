#include <cmath>
#include <utility>

#include "movers/pace.hpp"
#include "movers/steady.hpp"
#include "movers/velocity/velocity_step.hpp"

namespace kinemesh {
namespace {

/// The first moves blend the density from the mesh's own to the monitor's. The later ones correct
/// the drift, and the monitor's answer to the new nodes.
Adaptation settle(const MoverRequest& request, const VelocityLaw& law, const Target& target,
                  Field mesh) {
  constexpr double tolerance = 0.03;
  const Extent nodes = request.domain.nodes;
  const MonitorFunction evaluate = target.monitor_for(nodes);
  const Array<> monitor("steady::monitor", nodes, tensor_entries(nodes));
  const Array<> moved("steady::moved", nodes, mesh.components());
  VelocityStep step(request, law);
  Pace pace;
  Adaptation result;
  bool was_cut = false;
  while (true) {
    evaluate(mesh, monitor);
    step.weigh(mesh, monitor);
    step.solve(mesh, pace.damping(), {}, tolerance);
    result.speed = step.shift();
    const double safe = step.move(mesh, moved).safe;
    kernels::copy_mesh(moved, mesh);
    ++result.steps;
    // A move that had to be cut short has left a corner nearly flat. Once may be by chance.
    if (safe < 1 && std::exchange(was_cut, true)) return result.ended(Adaptation::End::stalled);
    if (const auto end = end_of(result, safe, request.settings, target)) return result.ended(*end);
    if (!pace.stagnates_at(result.speed)) continue;
    const double cells = result.speed * std::pow(nodes.count(), 1.0 / nodes.dimensions());
    if (pace.is_tremble(cells)) return result.left_trembling(cells);
    pace.slow_down();
  }
}

}  // namespace

Adaptation settle_by_velocity(MoverRequest& request, const VelocityLaw& law, const Target& target,
                              Field mesh) {
  return widen_while_stalled(request, mesh, [&] {
    return settle_from_coarse(request, target, law.fewest_to_coarsen, mesh,
                              [&](const MoverRequest& level, const Target& goal, Field nodes) {
                                return settle(level, law, goal, nodes);
                              });
  });
}

}  // namespace kinemesh
