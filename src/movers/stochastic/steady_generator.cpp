// The steady state of the linear generator, by steps that grow until the mesh begins to swing.
#include <algorithm>
#include <utility>

#include "kernels/monitor/monitor.hpp"
#include "kernels/movers/stochastic/generator.hpp"
#include "movers/steady.hpp"
#include "movers/steady_monitor.hpp"
#include "movers/stochastic/generator_step.hpp"

namespace kinemesh {

Adaptation settle_generator(const MoverRequest& request, const Target& target, Field mesh) {
  const Domain& domain = request.domain;
  SamplingSettings undivided;
  undivided.subdomains = {1, 1};
  GeneratorStep generator(domain, request.settings.boundary, undivided);
  SteadyMonitor monitor(request, target);
  const Array<> density("steady::density", domain.nodes);
  const Array<> moved("steady::moved", domain.nodes, 2);
  Array<> move("steady::move", domain.nodes, 2);
  Array<> last_move("steady::last_move", domain.nodes, 2);

  const double width = std::max(domain.width(0), domain.width(1));
  const double cell = std::min(cell_of(domain).x, cell_of(domain).y);
  const double crossing = width * width;  // the time in which the generator spans the domain
  constexpr int patience = 60;            // steps without a gain, after which the monitor is held
  double duration = cell * cell;
  double record_speed = HUGE_VAL;
  int record_step = 0;
  Adaptation state;
  while (true) {
    kernels::density_from_monitor(monitor.on(mesh), density);
    kernels::fill_ghosts(density);
    generator.advance({reach_of(duration, domain), 1, 0, 0}, density, mesh, moved);
    kernels::combine(1, moved, -1, mesh, move);
    const double share = retreat(mesh, moved);
    kernels::copy_mesh(moved, mesh);
    const double distance = kernels::bounds(move).magnitude();
    state.speed = distance / width * crossing / duration;
    ++state.steps;
    if (const auto end = end_of(state, share, request.settings, target)) return state.ended(*end);

    const bool swings = share < 1 || kernels::inner_product(move, last_move) < 0;
    duration = std::min((swings ? 0.5 : 1.2) * duration, crossing / 10);
    std::swap(move, last_move);
    if (state.speed < 0.9 * record_speed) {
      record_speed = state.speed;
      record_step = state.steps;
    } else if (state.steps > record_step + patience && !monitor.held()) {
      monitor.hold();
      state.tremble = distance / cell;
      state.holds_monitor = true;
    }
  }
}

}  // namespace kinemesh
