#include <cmath>
#include <utility>

#include "linear/anderson.hpp"
#include "monitor/smoother.hpp"
#include "movers/pace.hpp"
#include "movers/steady.hpp"
#include "movers/variational/descent.hpp"

namespace kinemesh {
namespace {

Adaptation settle_on_one_grid(const MoverRequest& request, const Target& target, Symmetry& symmetry,
                              Field mesh) {
  constexpr double damping = 0.8;  // since the components of a shift are found apart
  constexpr double far = 0.2;      // of a cell
  constexpr int patience = 4;
  const Extent nodes = request.domain.nodes;
  const int dimensions = nodes.dimensions();
  const double cells = std::pow(nodes.cell_count(), 1.0 / dimensions);
  const MonitorFunction evaluate = target.monitor_for(nodes);
  const Array<> metric("steady::metric", nodes, tensor_entries(nodes));
  const Smoother smoother(nodes, request.smoothing, metric.components());
  const Array<> moved("steady::moved", nodes, dimensions);
  const Array<> last_shift("steady::last_shift", nodes, dimensions);
  Descent descent(request);
  Anderson anderson(nodes, dimensions);
  Pace pace(patience);
  Adaptation result;
  double way = 0;  // in cells, since the multigrids were built
  while (true) {
    evaluate(mesh, metric);
    form_metric(request.monitor, metric);
    smoother.apply(metric);
    finish_metric(request, mesh, metric);
    symmetry.observe(metric);
    const Field shift = descent.solve(mesh, metric);
    descent.restraints().show_to(symmetry);
    symmetry.impose(shift, moved);
    const double last_speed = std::exchange(result.speed, kernels::root_mean_square(shift));
    // Nodes on their way to a narrow feature do not slow down, and Anderson would send them back.
    bool travels = false;
    if (result.speed * cells > far && result.speed > 0.85 * last_speed) {
      anderson.forget();
      travels = kernels::inner_product(shift, last_shift) >
                0.8 * result.speed * last_speed * static_cast<double>(nodes.count());
    }
    kernels::copy(shift, last_shift);
    anderson.accelerate(damping * pace.damping(), shift);
    const double share = descent.move(mesh, 1, moved);
    kernels::copy_mesh(moved, mesh);
    way += result.speed * cells;
    if (way > 1) {
      descent.refresh();
      way = 0;
    }
    if (share < 1) anderson.forget();
    ++result.steps;
    if (const auto end = end_of(result, share, request.settings, target)) return result.ended(*end);
    if ((travels && share == 1) || !pace.stagnates_at(result.speed)) continue;
    if (pace.damping() < 1) return result.left_trembling(result.speed * cells);
    anderson.forget();
    pace.slow_down();
  }
}

}  // namespace

Adaptation settle_by_descent(const MoverRequest& request, const Target& target, Field mesh) {
  constexpr int fewest_to_coarsen = 17;
  MoverRequest attempt = request;
  return widen_while_stalled(attempt, mesh, [&] {
    Symmetry symmetry(request);
    return settle_from_coarse(attempt, target, fewest_to_coarsen, mesh,
                              [&](const MoverRequest& level, const Target& goal, Field nodes) {
                                return settle_on_one_grid(level, goal, symmetry, nodes);
                              });
  });
}

}  // namespace kinemesh
