#include <cmath>

#include "coupled/line/equidistribution.hpp"
#include "coupled/line/sampling.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "formula/landmarks.hpp"
#include "formula/sharp.hpp"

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

class LineMesh : public FirstMesh {
 public:
  explicit LineMesh(RunContext& run)
      : run_(run),
        model_(coupled_model_of(run.problem)),
        time_(run.problem.start_time()),
        at_start_(std::in_place, run.problem.fields_at_start(), model_.domain),
        x_(line::even_mesh(model_.domain)) {}

  Adaptation adapt(const MonitorSettings& monitor) override {
    if (model_.method == line::Method::fixed) return {};
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    model_.monitor = monitor;
    line::Equidistribution found = equidistribute();
    x_ = std::move(found.x);
    // At a jump or a kink of the monitor, the quadrature itself is no more accurate than this.
    constexpr double tolerated_defect = 0.1;
    if (found.defect < tolerated_defect)
      return {Adaptation::End::steady, found.steps, found.defect};
    auto graded = run_.problem.time ? line::graded_mesh(model_, *at_start_, time_) : std::nullopt;
    if (!graded) return {Adaptation::End::out_of_steps, found.steps, found.defect};
    x_ = std::move(*graded);
    return {Adaptation::End::steady, found.steps, found.defect};
  }

  std::vector<Misfit> misfits() const override {
    const Array<> mesh = upload("mesh", model_.domain.nodes, x_);
    model_.domain.halo().fill(mesh);
    return misfits_of(model_.domain, {run_.problem.fields_at_start(), model_.domain}, time_, mesh);
  }

  void finish(const MonitorSettings& /*monitor*/) override {
    const line::Shape<double> shape(time_, profile(), model_.periodic());
    run_.summary.quality =
        quality_of(shape, model_.moves() ? line::mean_monitor(model_, *at_start_, time_, x_)
                                         : Column<double>(model_.cells(), 1));
    run_.save(snapshot_of(shape, model_, run_.problem));
  }

  std::unique_ptr<Evolution> set_off() override { return make_line_evolution(run_, profile()); }

 private:
  /// No mesh is at rest round a jump, and nodes that rush through one leave ripples. A start is
  /// therefore rounded off, over the least width for which the mesh settles.
  line::Equidistribution equidistribute() {
    const Problem& problem = run_.problem;
    const int most_steps = problem.mover.max_steps;
    for (double width = 1e-5 * model_.domain.width(0);; width *= 2) {
      const auto start = model_.has_mesh_equation() ? rounded_start(problem, width) : std::nullopt;
      if (!start) return line::equidistribute(model_, *at_start_, time_, most_steps);
      at_start_.emplace(*start, model_.domain);
      line::Equidistribution found =
          line::equidistribute(model_, *at_start_, time_, std::min(most_steps, 100));
      if (found.defect < 0.01 || width > model_.domain.spacing(0) / 4) return found;
    }
  }

  line::Profile<double> profile() const { return {x_, at_start_->checked(time_, x_)}; }

  RunContext& run_;
  line::Model model_;
  double time_;
  std::optional<coupled::KnownFields> at_start_;
  Column<double> x_;
};

}  // namespace

std::unique_ptr<FirstMesh> make_line_mesh(RunContext& run) {
  return std::make_unique<LineMesh>(run);
}

Snapshot snapshot_of(const line::Shape<double>& shape, const line::Model& model,
                     const Problem& problem) {
  Snapshot snapshot{shape.time, model.domain.nodes, shape.nodes.x, {}, {}};
  for (int c = 0; c < model.fields(); ++c)
    snapshot.fields.emplace_back(model.names[c], shape.nodes.values[c]);
  snapshot.sample_points = problem.sample_points;
  snapshot.samples = line::sample(model, shape, problem.sample_points);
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
