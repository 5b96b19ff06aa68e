#include "movers/stochastic/generator_step.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/core/mirror.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/halo/parcels.hpp"
#include "kernels/movers/stochastic/generator.hpp"

namespace kinemesh {
namespace {

/// Rounds of the first-order Runge-Kutta-Legendre method (Meyer, Balsara and Aslam, 2014). A round
/// of s stages is stable over s (s + 1) / 2 steps of Euler's method, which it is if s = 1.
struct Schedule {
  explicit Schedule(Vector reach) {
    constexpr double euler_reach = 0.45;  // at 1/2 a chequerboard would not decay
    constexpr double most_rounds = 8;     // these follow any mode's decay to 2 % of its start
    const double steps = std::max(1.0, std::ceil((reach.x + reach.y) / euler_reach));
    rounds = static_cast<int>(std::min(steps, most_rounds));
    stages = static_cast<int>(std::ceil((std::sqrt(1 + 8 * steps / rounds) - 1) / 2));
  }

  /// For n from 1 to `stages`.
  kernels::Substep stage(int n) const {
    return {(n - 1.0) / n, (2.0 * n - 1) / n * 2 / (stages * (stages + 1.0) * rounds)};
  }

  int rounds;
  int stages;
};

/// Takes `mesh` through the step by calls of stage(coefficients, latest, earlier), each of which
/// writes `earlier` and joins its seams.
template <class Advance>
void integrate(Vector reach, ConstField mesh, Field moved, Field spare, const Advance& stage) {
  const Schedule schedule(reach);
  Field latest = moved;
  Field earlier = spare;
  if (schedule.rounds * schedule.stages % 2 == 1) std::swap(latest, earlier);  // to end in `moved`
  kernels::copy_mesh(mesh, latest);
  for (int round = 0; round < schedule.rounds; ++round) {
    for (int n = 1; n <= schedule.stages; ++n) {
      stage(schedule.stage(n), latest, earlier);
      std::swap(latest, earlier);
    }
  }
}

}  // namespace

GeneratorStep::GeneratorStep(const Domain& domain, WallNodes walls,
                             const SamplingSettings& sampling)
    : domain_(domain),
      walls_(walls),
      blocks_are_independent_(blocks_hold_subdomains(domain.nodes, sampling.subdomains)),
      weights_("generator::weights", domain.nodes, side_count),
      moves_("generator::moves", domain.nodes, 2),
      spare_("generator::spare", domain.nodes, 2) {
  const Decomposition decomposition(domain.nodes, sampling.subdomains, sampling.stride);
  solved_ = upload("generator::solved", domain.nodes, decomposition.solved);
  if (sampling.subdomains != std::array{1, 1}) sampler_.emplace(domain, sampling, decomposition);
  if (domain.nodes.periodic(0)) return;
  const Extent sides = domain.nodes.undivided().resized(0, 2);
  sides_ = Array<>("generator::sides", sides, 3);
  moved_sides_ = Array<>("generator::moved_sides", sides, 4);
}

void GeneratorStep::slide_walls(Vector reach, ConstField density, ConstField mesh,
                                Field moved) const {
  const auto slide = [&](int across, ConstField rho, ConstField from, Field to, Field spare) {
    integrate(reach, from, to, spare,
              [&](kernels::Substep stage, ConstField latest, Field earlier) {
                kernels::advance_walls(across, stage, rho, reach, latest, earlier);
                domain_.halo(Halo::untouched).fill_along(1 - across, earlier);
              });
  };
  if (!mesh.periodic(1)) {
    slide(1, density, mesh, moved, spare_);
    kernels::record_wall_moves(mesh, moved, moves_);
  }
  if (mesh.periodic(0)) return;
  kernels::take_sides(mesh, sides_.slice(0, 2));
  kernels::take_sides(density, sides_.slice(2));
  gather_blocks<double>(mesh.extent(), sides_);
  domain_.halo().fill(sides_);
  slide(0, sides_.slice(2), sides_.slice(0, 2), moved_sides_.slice(0, 2), moved_sides_.slice(2, 2));
  kernels::record_side_moves(sides_, moved_sides_, moves_);
}

Sampling GeneratorStep::advance(const PathStep& step, ConstField density, ConstField mesh,
                                Field moved) {
  if (walls_ == WallNodes::slide) slide_walls(step.reach, density, mesh, moved);
  const Sampling sampling = sampler_ ? sampler_->sample(step, density, mesh, moves_) : Sampling{};
  Halo{Halo::untouched}.fill_along<double>(1, moves_);
  const Halo seams = domain_.halo(Halo::untouched);
  kernels::weigh_neighbours(density, solved_, step.reach, weights_);
  integrate(step.reach, mesh, moved, spare_,
            [&](kernels::Substep stage, ConstField latest, Field earlier) {
              kernels::advance_subdomains(stage, weights_, moves_, latest, earlier);
              seams.fill_along(0, earlier);
              if (!blocks_are_independent_) seams.fill_along(1, earlier);
            });
  domain_.halo().fill(moved);
  return sampling;
}

}  // namespace kinemesh
