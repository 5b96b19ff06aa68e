#include "movers/stochastic/interface_sampler.hpp"

#include <algorithm>

#include "kernels/core/mirror.hpp"
#include "kernels/halo/ranks.hpp"
#include "kernels/halo/window.hpp"

namespace kinemesh {
namespace {

/// The paths from which a site first judges its variance.
constexpr int pilot_paths = 2 * kernels::path_streams;

/// The nodes, in so many rows, as an array with the components i and j.
Array<int> upload_nodes(const std::string& label, const std::vector<kernels::Node>& nodes,
                        int rows) {
  std::vector<int> indices;
  indices.reserve(2 * nodes.size());
  for (const kernels::Node node : nodes) indices.push_back(node[0]);
  for (const kernels::Node node : nodes) indices.push_back(node[1]);
  if (nodes.empty()) return {};
  return upload(label, {static_cast<int>(nodes.size()) / rows, rows}, indices);
}

}  // namespace

InterfaceSampler::InterfaceSampler(const Domain& domain, const SamplingSettings& settings,
                                   const Decomposition& decomposition)
    : settings_(settings),
      cell_(cell_of(domain)),
      drift_("paths::drift", kernels::drift_extent(domain.nodes)),
      offsets_("paths::offsets", kernels::table_extent(domain.nodes)),
      wall_moves_("paths::wall_moves", offsets_.extent()),
      site_nodes_(upload_nodes("paths::sites", decomposition.sites, 1)),
      paths_("paths::counts", site_nodes_.extent(), 2),
      sums_("paths::sums", {kernels::path_streams, site_nodes_.nx()}, kernels::path_sums) {
  const auto& gaps = decomposition.gaps;
  if (gaps.empty()) return;
  std::vector<kernels::Node> nodes;
  std::vector<double> weights;
  nodes.reserve((1 + kernels::gap_sources) * gaps.size());
  for (const auto& gap : gaps) nodes.push_back(gap.node);
  for (int n = 0; n < kernels::gap_sources; ++n) {
    for (const auto& gap : gaps) {
      nodes.push_back(gap.sources.at(n));
      weights.push_back(gap.weights.at(n));
    }
  }
  gap_nodes_ = upload_nodes("paths::gaps", nodes, 1 + kernels::gap_sources);
  gap_weights_ = upload("paths::gap_weights", {gap_nodes_.nx(), kernels::gap_sources}, weights);
}

Sampling InterfaceSampler::sample(const PathStep& step, ConstField density, ConstField mesh,
                                  Field moves) const {
  const kernels::PathRule rule{cell_,
                               (1.0 / step.substeps) * step.reach,
                               step.substeps,
                               settings_.control_variate,
                               static_cast<std::uint32_t>(settings_.seed),
                               static_cast<std::uint32_t>(step.number),
                               static_cast<std::uint32_t>(step.part)};
  const kernels::EvenMesh even{
      {kernels::value_at(mesh, {0, 0}, 0), kernels::value_at(mesh, {0, 0}, 1)}, cell_};
  kernels::tabulate(density, mesh, moves, even, {drift_, offsets_, wall_moves_});
  const double standard_error = estimate(rule, mesh, moves);
  if (settings_.stride > 1) {
    // A gap joins the interpolant as fast as a node relaxes, so a short step makes a short move.
    const double pull = std::min(1.0, step.reach.x + step.reach.y);
    const int reach = kernels::gap_sources * std::min(settings_.stride, mesh.ny() - 1);
    const Window<double> near_mesh = mesh_window(mesh, reach);
    // A source may lie on the closing row.
    if (moves.periodic(1)) Halo{Halo::untouched}.fill_along(1, moves);
    kernels::interpolate_moves({gap_nodes_, gap_weights_}, pull, even, near_mesh,
                               Window<double>::around(moves, reach), moves);
  }

  const double paths = over_ranks<Sum>(mesh.extent(), kernels::count_paths(sites()));
  return {paths, paths * step.substeps,
          std::max(over_ranks<Max>(mesh.extent(), standard_error), 0.0)};
}

double InterfaceSampler::estimate(const kernels::PathRule& rule, ConstField mesh,
                                  Field moves) const {
  // No cell lies on the closing row.
  if (mesh.periodic(1)) Halo{Halo::untouched}.fill_along<float>(1, drift_);
  const double reach = kernels::longest_stray(rule) + 1;  // for the cubic at a path's end
  const auto drift = Window<float>::around(drift_, reach);
  const auto offsets = Window<float>::around(offsets_, reach);
  const auto wall_moves = Window<float>::around(wall_moves_, reach);
  kernels::restart_paths(settings_.paths.value_or(pilot_paths), sites());
  const int most_paths = settings_.paths.value_or(most_chosen_paths);
  kernels::Estimates estimates{};
  do {  // each rank goes on for as long as its own sites ask
    kernels::run_paths(rule, {drift, offsets, wall_moves}, mesh, sites());
    estimates =
        kernels::estimate_moves(settings_.tolerance, most_paths, cell_, mesh, sites(), moves);
  } while (estimates.wanting);
  return estimates.standard_error;
}

}  // namespace kinemesh
