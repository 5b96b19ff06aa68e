// A run in which mesh and fields advance as one system, on the host.
#include <fmt/format.h>

#include <cmath>

#include "coupled/plane/cells.hpp"
#include "coupled/plane/system.hpp"
#include "driver/coupled/evolution.hpp"
#include "driver/coupled/plane.hpp"
#include "driver/errors.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/halo/halo.hpp"
#include "monitor/monitor.hpp"

namespace kinemesh {
namespace {

class PlaneEvolution final : public CoupledEvolution<plane::System> {
 public:
  PlaneEvolution(RunContext& run, const coupled::Profile<double>& start)
      : CoupledEvolution(run, start),
        mesh_("mesh", model_.domain.nodes, 2),
        fields_("fields", model_.domain.nodes, model_.fields()),
        errors_(run.problem) {
    take_in(0);
  }

  Snapshot snapshot() const override { return snapshot_of(state(), run_); }

  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(solver_, errors_, easing_, eased_since_);
    if (checkpoint.restores()) take_in(0);
  }

 private:
  void report_on_end(Summary& summary) override {
    summary.errors = errors_.result(state());
    const Array<> tensor("monitor", model_.domain.nodes, tensor_components);
    fill_identity(tensor);
    if (model_.has_mesh_equation()) {
      make_monitor({model_.monitor, model_.domain, run_.names})->evaluate(state(), tensor);
    }
    if (easing_)
      summary.notes.push_back(fmt::format("from t = {:.3g}, {}", eased_since_, *easing_));
    summary.quality = measure_quality(model_.domain, mesh_, tensor);
    if (const double drift = drift_from_walls(); drift > 1e-6 * model_.domain.length()) {
      summary.notes.push_back(fmt::format(
          "the outermost nodes have followed their characteristics, up to {:.3g} from their walls",
          drift));
    }
  }

  State state() const { return {time(), mesh_, fields_}; }

  /// Errors and quality are measured by the same kernels as those of the other methods.
  void take_in(double step) override {
    const coupled::Profile<double>& profile = solver_.now().profile;
    send({profile.x, profile.y}, mesh_);
    send(profile.fields, fields_);
    errors_.measure(state(), step);
    if (easing_ || !model_.has_mesh_equation()) return;
    easing_ = easing_on(profile, model_.domain.nodes);
    eased_since_ = time();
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

  Array<> mesh_;
  Array<> fields_;
  SolutionErrors errors_;
  std::optional<std::string> easing_;
  double eased_since_ = 0;
};

}  // namespace

coupled::Profile<double> fetch_mesh(ConstField mesh) {
  return {download(mesh.slice(0)), {}, download(mesh.slice(1))};
}

void send(const Columns<double>& columns, Field field) {
  Mirror<double> mirror(field);
  for (int c = 0; c < field.components(); ++c) {
    for (int j = 0; j < field.ny(); ++j)
      std::copy_n(&columns[c][j * field.nx()], field.nx(), mirror.row_to_write(j, c));
  }
  mirror.push();
  kernels::fill_ghosts(field);
}

std::optional<std::string> easing_on(const coupled::Profile<double>& mesh, Extent nodes) {
  const std::optional<int> node = plane::corner_held_open(plane::Grid(nodes), mesh);
  if (!node) return std::nullopt;
  return fmt::format("the monitor was eased where cells would have collapsed, as at {}",
                     position(mesh, *node));
}

std::unique_ptr<Evolution> make_coupling(RunContext& run, ConstField mesh) {
  const Problem& problem = run.problem;
  coupled::Profile<double> start = fetch_mesh(mesh);
  start.fields = coupled::KnownFields(problem.fields_at_start(), problem.domain)
                     .checked(problem.start_time(), start.x, start.y);
  return std::make_unique<PlaneEvolution>(run, start);
}

}  // namespace kinemesh
