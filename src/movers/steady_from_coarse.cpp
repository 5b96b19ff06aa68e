#include <algorithm>

#include "grid/resampler.hpp"
#include "movers/steady.hpp"

namespace kinemesh {
namespace {

/// The same problem on half the cells, to be solved roughly.
MoverRequest coarser(MoverRequest request) {
  request.domain.nodes = coarsened(request.domain.nodes, 2);
  request.settings.steady_speed = std::max(request.settings.steady_speed, 1e-3);
  request.settings.max_steps = std::min(request.settings.max_steps, 30);
  // The same width of smoothing, as far as that leaves a few cells.
  for (double& passes : request.smoothing.passes)
    passes = std::max(passes / 4, std::min(passes, 4.0));
  return request;
}

}  // namespace

Adaptation settle_from_coarse(const MoverRequest& request, const Target& target,
                              int fewest_to_coarsen, Field mesh, const SettleOnOneGrid& settle) {
  const Extent nodes = request.domain.nodes;
  const int fewest = std::min({nodes.nx(), nodes.ny(), nodes[nodes.dimensions() - 1]});
  if (fewest >= fewest_to_coarsen && request.settings.pins.empty()) {
    const MoverRequest coarse = coarser(request);
    const Array<> start = uniform_mesh(coarse.domain);
    const Target quietly{target.monitor_for, [&](double) { return target.proceed(0); }};
    const Adaptation rough = settle_from_coarse(coarse, quietly, fewest_to_coarsen, start, settle);
    const Array<> refined("steady::refined", nodes, mesh.components());
    Resampler(coarse.domain.nodes, nodes, mesh.components(), Filter::tent).apply(start, refined);
    request.domain.halo().fill(refined);
    if (rough.end != Adaptation::End::stalled && kernels::smallest_jacobian(refined) > 0) {
      kernels::copy_mesh(refined, mesh);
    }
    if (rough.end == Adaptation::End::interrupted) return rough;
  }
  return settle(request, target, mesh);
}

}  // namespace kinemesh
