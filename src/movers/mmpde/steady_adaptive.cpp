#include <algorithm>
#include <cmath>

#include "linear/anderson.hpp"
#include "movers/mmpde/mmpde_step.hpp"
#include "movers/pace.hpp"
#include "movers/steady.hpp"
#include "movers/steady_monitor.hpp"
#include "movers/symmetry.hpp"

namespace kinemesh {
namespace {

Adaptation settle_on_one_grid(const MoverRequest& request, const Target& target, Symmetry& symmetry,
                              Field mesh) {
  const Extent nodes = request.domain.nodes;
  SteadyMonitor monitor(request, target);
  MmpdeStep equation(request, Motion::shift);
  Anderson anderson(nodes, 2);
  const Array<> moved("steady::moved", nodes, 2);
  Pace pace;
  Adaptation result;
  const auto solve = [&](double step) {
    const Field tensor = monitor.on(mesh);
    symmetry.observe(tensor);
    const Field shift = equation.solve(mesh, tensor, step);
    equation.restraints().show_to(symmetry);
    symmetry.impose(shift, moved);
    return shift;
  };
  const auto move = [&](ConstField shift) {
    const double share = equation.move(mesh, moved);
    kernels::copy_mesh(moved, mesh);
    monitor.follow(shift, share);
    return share;
  };
  // The long step is nearly Newton's, but leaves ripples a few cells long, which the next would
  // mistake for a large imbalance. A short step between them irons these out.
  constexpr double long_step = 4;
  const double short_step = std::min(0.1, 10 / std::sqrt(nodes.count()));
  while (true) {
    move(solve(short_step * pace.damping()));
    if (monitor.averaging()) anderson.forget();
    const Field shift = solve(long_step);
    result.speed = kernels::root_mean_square(shift);
    anderson.accelerate(pace.damping(), shift);
    const double share = move(shift);
    if (share < 1) anderson.forget();
    ++result.steps;
    if (const auto end = end_of(result, share, request.settings, target)) return result.ended(*end);
    if (!pace.stagnates_at(result.speed)) continue;
    anderson.forget();
    const double cells = result.speed * std::sqrt(nodes.count());
    if (!monitor.held() && pace.is_tremble(cells)) {
      monitor.hold();
      equation.restraints().hold_ties();
      result.tremble = cells;
      result.holds_monitor = true;
    } else {
      pace.slow_down();
    }
  }
}

}  // namespace

Adaptation settle_adaptively(const MoverRequest& request, const Target& target, Field mesh) {
  MoverRequest attempt = request;
  return widen_while_stalled(attempt, mesh, [&] {
    Symmetry symmetry(request);
    constexpr int fewest_to_coarsen = 41;
    return settle_from_coarse(attempt, target, fewest_to_coarsen, mesh,
                              [&](const MoverRequest& level, const Target& goal, Field nodes) {
                                return settle_on_one_grid(level, goal, symmetry, nodes);
                              });
  });
}

}  // namespace kinemesh
