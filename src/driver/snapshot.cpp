#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "curvilinear/chart.hpp"
#include "driver/alternating/alternating.hpp"
#include "grid/mesh.hpp"
#include "grid/remap.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

/// Over the grid, or over the even mesh on which the samples lie.
double integral_of(ConstField samples, const Problem& problem) {
  const Conservation conservation(samples.extent());
  if (problem.grid) return conservation.integral(Chart(*problem.grid).nodes(), samples);
  return conservation.integral(uniform_mesh(problem.domain.with(samples.extent())), samples);
}

std::vector<double> conserved(const Given& given, ConstField mesh, ConstField interpolated,
                              RunContext& run) {
  const auto samples = std::get<SharedSamples>(given.values).on_device();
  const Array<> values("conserved_field", mesh.extent());
  kernels::copy(interpolated, values);
  kernels::fill_ghosts(values);
  const double integral = integral_of(samples->values, run.problem);
  const double missing =
      Conservation(mesh.extent()).restore(integral, kernels::bounds(samples->values), mesh, values);
  if (std::abs(missing) > 1e-12 * std::abs(integral)) {
    const std::string note = fmt::format(
        "{} could not keep all of its integral without new extrema, since the area changes as "
        "nodes slide along a curved wall",
        given.name);
    std::vector<std::string>& notes = run.summary.notes;
    if (std::count(notes.begin(), notes.end(), note) == 0) notes.push_back(note);
  }
  return download(values);
}

}  // namespace

Snapshot snapshot_of(const State& state, RunContext& run) {
  Snapshot snapshot{state.time, state.mesh.extent(), {}, {}, {}};
  for (int axis = 0; axis < state.mesh.components(); ++axis)
    snapshot.coordinate(axis) = download(state.mesh.slice(axis));
  const auto unknowns = static_cast<int>(run.problem.unknowns.size());
  for (int c = 0; c < state.fields.components(); ++c) {
    const Given* given = c < unknowns ? nullptr : &run.problem.givens[c - unknowns];
    const ConstField values = state.fields.slice(c);
    snapshot.fields.emplace_back(run.names[c], given != nullptr && given->is_conserved
                                                   ? conserved(*given, state.mesh, values, run)
                                                   : download(values));
  }
  run.instruments.complete(state, snapshot);
  return snapshot;
}

}  // namespace kinemesh
