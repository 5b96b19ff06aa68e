// A run in which mesh and fields advance as one system, on the host.
#include <fmt/format.h>

#include <cmath>

#include "coupled/plane/cells.hpp"
#include "coupled/plane/system.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "driver/start.hpp"
#include "kernels/core/mirror.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

class PlaneEvolution final : public CoupledEvolution<plane::System> {
 public:
  PlaneEvolution(RunContext& run, const coupled::Profile<double>& start)
      : CoupledEvolution(run, start) {
    take_in();
  }

  Snapshot snapshot() const override { return snapshot_of(state(), run_); }
  ErrorField error() const override { throw std::logic_error("only a twin estimates its error"); }
  Imbalance imbalance(int /*unknown*/) const override { return {}; }

 private:
  void keep_own(Checkpoint& checkpoint) override {
    checkpoint.keep(easing_, eased_since_);
    if (checkpoint.restores()) take_in();
  }

  void report_on_end(Summary& summary) override {
    const Array<> tensor("monitor", model_.domain.nodes, tensor_components);
    fill_identity(tensor);
    if (model_.has_mesh_equation()) {
      make_monitor({model_.monitor, model_.domain, run_.names})->evaluate(state(), tensor);
    }
    if (easing_)
      summary.notes.push_back(fmt::format("from t = {:.3g}, {}", eased_since_, *easing_));
    summary.quality = measure_quality(model_.domain, state().mesh, tensor);
    if (const double drift = drift_from_walls(); drift > 1e-6 * model_.domain.length()) {
      summary.notes.push_back(fmt::format(
          "the outermost nodes have followed their characteristics, up to {:.3g} from their walls",
          drift));
    }
  }

  void take_in() override {
    if (model_.method().has_elements() && model_.moves()) watch_winding();
    if (easing_ || !model_.has_mesh_equation()) return;
    easing_ = easing_on(solver_.now().profile, model_.domain.nodes);
    eased_since_ = time();
  }

  /// The walls hold the outer elements while a rotation takes the inner ones round.
  void watch_winding() {
    const Domain& domain = model_.domain;
    const coupled::Profile<double>& mesh = solver_.now().profile;
    const auto length = [&](std::size_t from, std::size_t to) {
      return std::hypot((mesh.x[to] - mesh.x[from]) / domain.width(0),
                        (mesh.y[to] - mesh.y[from]) / domain.width(1));
    };
    const std::size_t nx = domain.nodes.nx();
    double lines = 0;  // of the uniform mesh, each has the length 1
    for (std::size_t node = 0; node < mesh.x.size(); ++node) {
      if (node % nx > 0) lines += length(node - 1, node);
      if (node >= nx) lines += length(node - nx, node);
    }
    if (lines < 2 * (domain.nodes.nx() + domain.nodes.ny())) return;
    run_.warn("the flow has wound the elements up",
              fmt::format(" by t = {:.3g}; their slivers reach the walls, where the fields may "
                          "lose most of their mass; try the default mesh.method",
                          time()));
  }

  double drift_from_walls() const {
    const Domain& domain = model_.domain;
    double drift = 0;
    for (int side = 0; side < side_count; ++side) {
      const double wall = (side % 2 == 0 ? domain.lower : domain.upper).at(side / 2);
      for (const int node : coupled::nodes_on_wall(domain.nodes, side))
        drift = std::max(drift, std::abs(solver_.now().profile.along(side / 2)[node] - wall));
    }
    return drift;
  }

  std::optional<std::string> easing_;
  double eased_since_ = 0;
};

}  // namespace

coupled::Profile<double> fetch_mesh(ConstField mesh) {
  return {download(mesh.slice(0)), {}, download(mesh.slice(1))};
}

void add_noise(const Problem& problem, coupled::Profile<double>& start) {
  const Array<> mesh("mesh", problem.domain.nodes, problem.domain.dimensions());
  const Array<> fields("fields", problem.domain.nodes, static_cast<int>(start.fields.size()));
  send({start.x, start.y}, mesh);
  send(start.fields, fields);
  add_noise(problem, mesh, fields);
  for (int c = 0; c < fields.components(); ++c) start.fields[c] = download(fields.slice(c));
}

std::optional<std::string> easing_on(const coupled::Profile<double>& mesh, Extent nodes) {
  const std::optional<int> node = plane::corner_held_open(plane::Numbering(nodes), mesh);
  if (!node) return std::nullopt;
  return fmt::format("the monitor was eased where cells would have collapsed, as at {}",
                     position(mesh, *node));
}

std::unique_ptr<Evolution> make_coupling(RunContext& run, ConstField mesh) {
  const Problem& problem = run.problem;
  coupled::Profile<double> start = fetch_mesh(mesh);
  start.fields = coupled::KnownFields(problem.fields_at_start(), problem.domain)
                     .checked(problem.start_time(), start.x, start.y);
  add_noise(problem, start);
  return std::make_unique<PlaneEvolution>(run, start);
}

}  // namespace kinemesh
