#include "api/set_up.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "api/arrays.hpp"
#include "base/spelling.hpp"
#include "curvilinear/pins.hpp"
#include "grid/mesh.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/core/runtime.hpp"
#include "kinemesh/error.hpp"
#include "monitor/smoother.hpp"
#include "problem/defaults.hpp"
#include "ranks/world.hpp"

namespace kinemesh::api {
namespace {

void require(bool condition, const std::string& message) {
  if (!condition) throw InputError(message);
}

int place_among(const std::vector<std::string>& words, const std::string& word, const char* name) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found != words.end()) return static_cast<int>(found - words.begin());
  throw InputError(
      fmt::format("{}: \"{}\" is not known here; {}", name, word, spelling_advice(word, words)));
}

GridNodes fetch_nodes(const Inputs& mesh) {
  require(mesh.size() == 2 || mesh.size() == 3,
          fmt::format("mesh: expected x and y, or x, y and z, not {} arrays", mesh.size()));
  const auto [nx, ny, nz] = mesh.front().extents;
  require(
      nx >= fewest_nodes && ny >= fewest_nodes && (mesh.size() == 2 ? nz == 1 : nz >= fewest_nodes),
      fmt::format("mesh: {} coordinates need as many indices, with at least {} nodes each",
                  mesh.size(), fewest_nodes));
  const Array<> nodes("set_up::nodes", Extent(nx, ny, nz), static_cast<int>(mesh.size()));
  CallerArrays({nodes.extent()}).take(mesh, "mesh", nodes);
  return {nodes.extent(), download(nodes), {}};
}

bool are_alike(const Domain& box, const std::vector<double>& given,
               const std::vector<double>& even) {
  const std::size_t count = even.size() / box.dimensions();
  for (std::size_t n = 0; n < even.size(); ++n) {
    const double width = box.width(static_cast<int>(n / count));
    if (!(width > 0) || std::abs(given[n] - even[n]) > 1e-11 * width + 1e-15 * std::abs(even[n]))
      return false;
  }
  return true;
}

/// From the first node to the last.
Domain box_round(const GridNodes& nodes) {
  Domain box;
  box.nodes = nodes.extent;
  const std::size_t count = nodes.extent.count();
  for (int axis = 0; axis < box.dimensions(); ++axis) {
    box.lower.at(axis) = nodes.coordinates[axis * count];
    box.upper.at(axis) = nodes.coordinates[(axis + 1) * count - 1];
  }
  return box;
}

/// If the nodes are spread evenly over one, but for rounding.
std::optional<Domain> as_box(const GridNodes& nodes) {
  const Domain box = box_round(nodes);
  if (are_alike(box, nodes.coordinates, even_nodes(box).coordinates)) return box;
  return std::nullopt;
}

Extent with_seams(const Extent& nodes, const MoverOptions& options) {
  return nodes.with_seam(0, options.periodic_x).with_seam(1, options.periodic_y);
}

/// The rectangle of which each rank has given its block.
void set_shared_domain(const GridNodes& block, const MoverOptions& options,
                       const std::shared_ptr<Ranks>& ranks, Problem& problem) {
  require(!on_any(ranks.get(), block.extent.is_solid()),
          "mesh: in 3D it is not distributed over ranks");
  require_alike(ranks.get(), block.extent.nx(), "mesh: the length of a row");
  std::vector<int> marks(ranks->count() + 1);
  std::vector<int> places(marks.size());
  std::iota(places.begin(), places.end(), 0);
  marks[ranks->rank() + 1] = block.extent.ny() - 1;
  ranks->gather(reinterpret_cast<char*>(&marks[1]), sizeof(int), places, Memory::host);
  std::partial_sum(marks.begin(), marks.end(), marks.begin());

  Domain& domain = problem.domain = box_round(block);
  for (const int axis : {0, 1}) {
    domain.lower.at(axis) = over_ranks<Min>(ranks.get(), domain.lower.at(axis));
    domain.upper.at(axis) = over_ranks<Max>(ranks.get(), domain.upper.at(axis));
  }
  problem.partition = std::make_shared<Partition>(ranks, Partition::Marks{{{}, marks, {}}});
  domain.nodes =
      problem.partition->divide(with_seams({block.extent.nx(), marks.back() + 1}, options));
  require(
      !on_any(ranks.get(), !are_alike(domain, block.coordinates, download(uniform_mesh(domain)))),
      "mesh: ranks share only an even rectangle, and each block must begin with the last row of "
      "the rank before");
}

void set_domain(const GridNodes& nodes, const MoverOptions& options, Problem& problem) {
  const std::optional<Domain> box = as_box(nodes);
  require(!(options.periodic_x || options.periodic_y) || (box && box->dimensions() == 2),
          "periodic_x, periodic_y: they need an even rectangle; an O-grid's seam is found without");
  if (box) {
    problem.domain = box->with(with_seams(box->nodes, options));
  } else {
    problem.grid = std::make_shared<Grid>(survey(nodes));
    problem.domain = problem.grid->box();
  }
}

void set_mover(const MoverOptions& options, Problem& problem) {
  const Extent nodes = problem.domain.nodes;
  MoverSettings& mover = problem.mover;
  const int dimensions = nodes.dimensions();
  const auto is_offered = [&](const MethodInfo& method) {
    const bool fits = method.works_in(dimensions) || method.is(MethodInfo::still);
    return !method.is_coupled() && !method.is(MethodInfo::own_clock) && fits &&
           (method.is(MethodInfo::seams) || !nodes.has_seams());
  };
  // The options' default stands for that of the dimension, if it does not work there.
  const MethodInfo& preset = method_named(MoverOptions().method, dimensions);
  const bool gives_way = options.method == preset.name && !preset.works_in(dimensions);
  mover.method = gives_way ? basic_method(dimensions).name : options.method;
  place_among(method_names(is_offered), mover.method, "method");
  const MethodInfo& method = problem.method();
  require(!nodes.is_divided() || method.is(MethodInfo::distributed),
          fmt::format(R"(method: "{}" is not distributed over ranks)", mover.method));
  tune_to_method(problem);
  if (method.is(MethodInfo::by_curvature)) problem.monitor.allow_for_motion();
  mover.tau = 1;
  if (options.tau) require_positive(*options.tau, "tau");
  mover.boundary = static_cast<WallNodes>(
      place_among({"slide", "fixed", "orthogonal"}, options.boundary, "boundary"));
  require(mover.boundary <= method.walls &&
              (options.coarsening == 1 || (method.has_key("coarsening") && dimensions == 2)),
          R"(boundary, coarsening: only the method "mmpde" has them all, in 2D)");
  require(options.coarsening >= 1, "coarsening: must be at least 1");
  mover.coarsening = options.coarsening;
  const Extent moved = coarsened(nodes, mover.coarsening);
  require(std::min(moved.nx(), moved.ny()) >= fewest_nodes,
          fmt::format("coarsening: it must leave {} nodes each way", fewest_nodes));

  if (!problem.grid || method.is(MethodInfo::still)) return;
  mover.pins = needed_pins(*problem.grid, mover.boundary, method.is(MethodInfo::holds_cuts));
  if (mover.pins.empty()) return;
  require(method.has_key("pin") && mover.coarsening == 1 && dimensions == 2,
          "mesh: it has sharp corners, which only \"mmpde\", \"variational\" and \"monge-ampere\" "
          "hold, in 2D and with no coarsening");
  complete_pins(*problem.grid, mover.pins);
}

void set_monitor(const MoverOptions& options, Problem& problem) {
  std::vector<std::string> kinds;
  for (const MonitorInfo& monitor : monitors()) {
    if (monitor.make != nullptr) kinds.emplace_back(monitor.name);
  }
  if (problem.domain.dimensions() == 2) kinds.emplace_back("tensor");
  place_among(kinds, options.monitor, "monitor");
  require(options.beta >= 0 && options.beta < 1, "beta: must be at least 0 and below 1");
  problem.monitor.kind = options.monitor;
  problem.monitor.sizing =
      options.monitor == "tensor" ? kernels::Sizing::determinant : problem.monitor.info().sizing;
  problem.monitor.beta = options.beta;
  problem.smoothing.passes =
      default_passes(coarsened(problem.domain.nodes, options.coarsening), Job::evolve);
  if (options.smoothing) {
    require(*options.smoothing >= 0 && std::isfinite(*options.smoothing),
            "smoothing: must be at least 0");
    problem.smoothing.passes.fill(*options.smoothing);
  }
}

}  // namespace

std::shared_ptr<Ranks> ranks_in(const MoverOptions& options) {
  return options.communicator ? ranks_of(*options.communicator) : nullptr;
}

const void* checked_instance(const Execution& execution, const Ranks* ranks) {
  keep_kokkos_running(ranks);
  if (execution.instance() != nullptr && execution.name() != backend().name) {
    throw InputError(fmt::format("execution: it is a {}, but the library runs on {}",
                                 execution.name(), backend().name));
  }
  return execution.instance();
}

Problem problem_on(const Inputs& mesh, const MoverOptions& options,
                   const std::shared_ptr<Ranks>& ranks) {
  Problem problem;
  GridNodes nodes;
  together(ranks.get(), [&] { nodes = fetch_nodes(mesh); });
  ranks ? set_shared_domain(nodes, options, ranks, problem) : set_domain(nodes, options, problem);
  together(ranks.get(), [&] {
    set_mover(options, problem);
    set_monitor(options, problem);
  });
  return problem;
}

void require_alike(Peers peers, double value, const char* name) {
  if (on_any(peers, over_ranks<Max>(peers, value) > value))
    throw InputError(fmt::format("{} must be the same on all ranks", name));
}

void require_positive(double value, const char* name) {
  if (value > 0 && std::isfinite(value)) return;
  throw InputError(fmt::format("{}: must be positive, not {}", name, value));
}

}  // namespace kinemesh::api
