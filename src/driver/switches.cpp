#include "driver/switches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/landmarks.hpp"
#include "formula/sharp.hpp"
#include "kernels/halo/ranks.hpp"
#include "kinemesh/error.hpp"

namespace kinemesh {
namespace {

bool is_prescribed(const Unknown& unknown, Extent nodes, int node) {
  const int indices[] = {node % nodes.nx(), nodes.begin(1) + node / nodes.nx()};
  for (int side = 0; side < (nodes.ny() > 1 ? 4 : 2); ++side) {
    const int axis = side / 2;
    if (!nodes.periodic(axis) && indices[axis] == side % 2 * (nodes[axis] - 1) &&
        unknown.boundary.at(side).kind == WallCondition::value)
      return true;
  }
  return false;
}

}  // namespace

Switches::Switches(const RunContext& run) : problem_(run.problem) {
  for (int c = 0; c < static_cast<int>(problem_.unknowns.size()); ++c) {
    const Unknown& unknown = problem_.unknowns[c];
    const Expression source = without_gradients(unknown.terms.source().expression, run.names);
    if (unknown.has_plain_rate() && may_jump(source, unknown.name))
      sources_.push_back({c, ScalarProgram(source, run.names)});
  }
}

void Switches::watch(const Snapshot& now) {
  for (Source& source : sources_) {
    const std::vector<double>& values = now.fields[source.unknown].second;
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const double top = over_ranks<Max>(now.nodes, *highest);
    source.range = std::max(source.range, top - over_ranks<Min>(now.nodes, *lowest));
  }
}

/// Across a jump, the source falls by as much over a short way as over a longer one.
bool Switches::holds_node(const Source& source, const Snapshot& now, std::size_t node) const {
  const auto shifted = [&](double shift) {
    return run(
        source.program.code(), now.x[node], now.y.empty() ? 0 : now.y[node], now.time,
        [&](int c) { return now.fields[c].second[node] + (c == source.unknown ? shift : 0); });
  };
  const double reach = 10 * problem_.time->tolerance * source.range +
                       1e-9 * std::abs(now.fields[source.unknown].second[node]);
  const double fall = shifted(-reach) - shifted(reach);
  return fall > 0.75 * std::abs(shifted(-4 * reach) - shifted(4 * reach));
}

void Switches::check(const Snapshot& now) const {
  together(now.nodes, [&] {
    for (const Source& source : sources_) {
      const Unknown& unknown = problem_.unknowns[source.unknown];
      for (std::size_t n = 0; n < now.x.size(); ++n) {
        if (is_prescribed(unknown, now.nodes, static_cast<int>(n)) || !holds_node(source, now, n))
          continue;
        throw Failure("stalled",
                      fmt::format("{}: at t = {:.6g}, {}, the solution sits on a switch of this "
                                  "source, which flips in every step; smooth the switch, as in "
                                  "u/(abs(u) + 1e-6) for u > 0",
                                  unknown.terms.source().origin, now.time, now.position(n)));
      }
    }
  });
}

std::optional<std::string> explain_switched_diffusion(const Snapshot& last,
                                                      const Problem& problem) {
  for (const Unknown& unknown : problem.unknowns) {
    for (const auto& [name, values] : last.fields) {
      const Formula diffusion = unknown.terms.diffusion(0);
      if (!may_jump(diffusion.expression, name)) continue;
      const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
      const std::vector<Jump> jumps =
          jumps_in({diffusion.expression}, name,
                   {over_ranks<Min>(last.nodes, *lowest), over_ranks<Max>(last.nodes, *highest)});
      if (jumps.empty()) continue;
      return fmt::format(
          "{0}: at t = {1:.6g} no step gets past its jump at {2} = {3:.6g}; smooth the switch, as "
          "in (1 + tanh({2}/0.01))/2 for {2} > 0",
          diffusion.origin, last.time, name, jumps.front().before);
    }
  }
  return std::nullopt;
}

}  // namespace kinemesh
