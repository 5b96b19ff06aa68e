#pragma once

#include <utility>

#include "kernels/geometry/transfer.hpp"
#include "monitor/smoother.hpp"
#include "movers/mover.hpp"

namespace kinemesh {

/// The time steps of a mesh that relaxes towards a monitor, which is smoothed in space and time.
/// The caller writes that to `monitor`, and then calls smooth() and advance().
struct Relaxation {
  Relaxation(const MoverRequest& request, int components)
      : smoother(request.domain.nodes, request.smoothing, components),
        monitor("relaxation::monitor", request.domain.nodes, components),
        last_monitor("relaxation::last_monitor", request.domain.nodes, components),
        carried("relaxation::carried", request.domain.nodes, components),
        proposal("relaxation::proposal", request.domain.nodes, request.domain.dimensions()),
        spare("relaxation::spare", request.domain.nodes, request.domain.dimensions()) {}

  /// `memory` is the weight of the last step's monitor.
  void smooth(double memory) const {
    smoother.apply(monitor);
    kernels::combine(1 - memory, monitor, memory, last_monitor, monitor);
  }

  /// Calls part(n, start, monitor at start, moved) so many times. It returns false if it is stuck.
  template <class Part>
  ConstField advance(ConstField mesh, int parts, const Part& part) {
    for (int n = 0; n < parts; ++n) {
      // The monitor stays where it is in space while the nodes move through it.
      if (n > 0) kernels::interpolate(mesh, monitor, proposal, carried);
      if (!part(n, n == 0 ? mesh : proposal, n == 0 ? monitor : carried, spare)) throw stall();
      std::swap(proposal, spare);
    }
    if (parts > 1 && retreat(mesh, proposal) == 0) throw stall();
    return proposal;
  }

  void accept(Array<>& mesh) {
    std::swap(mesh, proposal);
    std::swap(monitor, last_monitor);
  }

  Smoother smoother;
  Array<> monitor, last_monitor, carried, proposal, spare;
};

}  // namespace kinemesh
