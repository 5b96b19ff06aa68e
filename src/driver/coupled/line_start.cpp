#include <algorithm>
#include <cmath>

#include "coupled/line/equidistribution.hpp"
#include "coupled/line/sampling.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "formula/landmarks.hpp"
#include "formula/sharp.hpp"
#include "kernels/geometry/transfer.hpp"

namespace kinemesh {
namespace {

/// The fields at the start, with the unknowns' jumps rounded off; none if they have no jump.
std::optional<std::vector<Given>> rounded_start(const Problem& problem, double width) {
  constexpr std::size_t most_jumps = 20;
  std::vector<Given> fields = problem.fields_at_start();
  const double lower = problem.domain.lower[0];
  const double upper = problem.domain.upper[0];
  const double margin = 1e-6 * (upper - lower);  // a jump on a wall is no front
  bool is_rounded = false;
  for (std::size_t c = 0; c < problem.unknowns.size(); ++c) {
    auto* formula = std::get_if<Formula>(&fields[c].values);
    if (formula == nullptr) continue;
    const Expression start = formula->expression.with({{"t", problem.start_time()}});
    const std::vector<Expression> parts = start.terms();
    if (std::any_of(parts.begin(), parts.end(), is_field)) continue;
    // A bounded function that is steep enough jumps too, as erf(x/sqrt(t)) does at first.
    const auto [lowest, highest] = bounds_of(start, problem.region());
    if (!may_jump(start, "x") && !std::isfinite(highest - lowest)) continue;
    const std::vector<Jump> jumps = jumps_in({start}, "x", {lower + margin, upper - margin});
    if (jumps.empty() || jumps.size() > most_jumps) continue;
    formula->expression = with_jumps_rounded(start, jumps, width);
    is_rounded = true;
  }
  return is_rounded ? std::optional(fields) : std::nullopt;
}

/// To the scheme's order, where the mesh has them.
void refine_samples(const line::Model& model, const line::Profile<double>& profile,
                    Snapshot& snapshot) {
  const Extent nodes = model.domain.nodes;
  const Array<> mesh = upload("samples::mesh", nodes, profile.x);
  const Array<> fields("samples::fields", nodes, static_cast<int>(profile.fields.size()));
  send(profile.fields, fields);
  // A lone point is doubled, since the search starts from each one's share of the list.
  Column<double> places = model.sample_points;
  places.push_back(places.back());
  const Extent list(static_cast<int>(places.size()), 1);
  const Array<> found("samples::found", list, fields.components());
  kernels::interpolate(mesh, fields, upload("samples::places", list, places), found, 1e-3,
                       model.accuracy.patch_points());
  for (int c = 0; c < found.components(); ++c) {
    const Column<double> values = download(found.slice(c));
    for (std::size_t n = 0; n < snapshot.samples[c].size(); ++n) {
      if (!std::isnan(snapshot.samples[c][n])) snapshot.samples[c][n] = values[n];
    }
  }
}

class LineMesh : public FirstMesh {
 public:
  explicit LineMesh(RunContext& run)
      : FirstMesh(run),
        model_(coupled_model_of(run.problem)),
        starts_(run.problem.fields_at_start()),
        start_(std::in_place, starts_, domain_),
        x_(line::even_mesh(domain_)) {}

  Adaptation adapt(const MonitorSettings& monitor) override {
    if (model_.form == line::Method::fixed) return {};
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    model_.monitor = monitor;
    line::Equidistribution found = equidistribute();
    x_ = std::move(found.x);
    // At a jump or a kink of the monitor, the quadrature itself is no more accurate than this.
    constexpr double tolerated_defect = 0.1;
    if (found.defect < tolerated_defect)
      return {Adaptation::End::steady, found.steps, found.defect};
    auto graded = run_.problem.time ? line::graded_mesh(model_, *start_, time_) : std::nullopt;
    if (!graded) return {Adaptation::End::out_of_steps, found.steps, found.defect};
    x_ = std::move(*graded);
    return {Adaptation::End::steady, found.steps, found.defect};
  }

  void finish(const MonitorSettings& /*monitor*/) override {
    const line::Shape<double> shape(time_, profile(), model_.periodic());
    run_.summary.quality =
        quality_of(shape, model_.moves() ? line::mean_monitor(model_, *start_, time_, x_)
                                         : Column<double>(model_.cells(), 1));
    run_.save(snapshot_of({time_, profile()}, model_, run_));
  }

  std::unique_ptr<Settling> settling() override { return make_line_settling(run_); }

  std::unique_ptr<Evolution> set_off() override {
    return make_line_evolution(run_, settled_start(run_, starts_, x_));
  }

 private:
  ConstField mesh() const override {
    on_device_ = upload("mesh", domain_.nodes, x_);
    domain_.halo().fill(on_device_);
    return on_device_;
  }

  /// No mesh is at rest round a jump, and nodes that rush through one leave ripples. A start is
  /// therefore rounded off, over the least width for which the mesh settles.
  line::Equidistribution equidistribute() {
    const Problem& problem = run_.problem;
    const int most_steps = problem.mover.max_steps;
    for (double width = 1e-5 * domain_.width(0);; width *= 2) {
      const auto start = model_.has_mesh_equation() ? rounded_start(problem, width) : std::nullopt;
      if (!start) return line::equidistribute(model_, *start_, time_, most_steps);
      start_.emplace(starts_ = *start, domain_);
      line::Equidistribution found =
          line::equidistribute(model_, *start_, time_, std::min(most_steps, 100));
      if (found.defect < 0.01 || width > domain_.spacing(0) / 4) return found;
    }
  }

  line::Profile<double> profile() const { return {x_, start_->checked(time_, x_)}; }

  line::Model model_;
  std::vector<Given> starts_;  ///< with their jumps rounded off
  std::optional<coupled::KnownFields> start_;
  Column<double> x_;
  mutable Array<> on_device_;
};

}  // namespace

std::unique_ptr<FirstMesh> make_line_mesh(RunContext& run) {
  return std::make_unique<LineMesh>(run);
}

Snapshot snapshot_of(const coupled::Moment& moment, const line::Model& model, RunContext& run) {
  line::Profile<double> profile = moment.profile;
  Snapshot snapshot{moment.time, model.domain.nodes, profile.x, {}, {}};
  for (int c = 0; c < model.fields(); ++c)
    snapshot.fields.emplace_back(model.names[c], profile.fields[c]);
  if (!model.watch.saved.empty()) run.instruments.complete(DeviceCopy(model).of(moment), snapshot);
  for (std::size_t c = model.fields(); c < snapshot.fields.size(); ++c)
    profile.fields.push_back(snapshot.fields[c].second);
  snapshot.sample_points = model.sample_points;
  snapshot.samples =
      line::sample(model, {moment.time, profile, model.periodic()}, model.sample_points);
  if (model.accuracy.order > 2 && !model.sample_points.empty())
    refine_samples(model, profile, snapshot);
  return snapshot;
}

Quality quality_of(const line::Shape<double>& shape, const Column<double>& monitor) {
  const Column<double>& widths = shape.widths;
  const double cells = shape.links.cells;
  double sum = 0;
  double squares = 0;
  for (std::size_t j = 0; j < widths.size(); ++j) {
    sum += monitor[j] * widths[j];
    squares += std::pow(monitor[j] * widths[j], 2);
  }
  const double length = shape.nodes.x.back() - shape.nodes.x.front();
  return {*std::min_element(widths.begin(), widths.end()) * cells / length,
          std::sqrt(squares * cells) / sum, 1, line::neighbour_ratio(widths, shape.links)};
}

}  // namespace kinemesh
