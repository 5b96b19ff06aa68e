#include <fmt/format.h>

#include <cmath>

#include "coupled/line/system.hpp"
#include "driver/coupled/evolution.hpp"
#include "driver/coupled/line.hpp"

namespace kinemesh {
namespace {

constexpr int traced_intervals = 200;

/// Follows the unknowns that have an exact solution through a run, with the trapezoidal rule.
class LineErrors {
 public:
  explicit LineErrors(const Problem& problem) : exact_(problem.exact_solutions(), problem.domain) {
    for (std::size_t c = 0; c < problem.unknowns.size(); ++c) {
      if (!problem.unknowns[c].exact) continue;
      components_.push_back(c);
      errors_.push_back({problem.unknowns[c].name});
    }
  }

  /// Takes in the state at the end of a step of this length.
  void measure(const line::Shape<double>& shape, double length) {
    if (errors_.empty()) return;
    const Columns<double> exact = exact_.checked(shape.time, shape.nodes.x);
    for (std::size_t n = 0; n < errors_.size(); ++n) {
      Column<double> squares = shape.nodes.values[components_[n]];
      for (std::size_t i = 0; i < squares.size(); ++i)
        squares[i] = std::pow(squares[i] - exact[n][i], 2);
      double sum = 0;
      for (int j = 0; j < shape.links.cells; ++j)
        sum += shape.widths[j] * (squares[j] + squares[j + 1]) / 2;
      errors_[n].l2 = std::sqrt(sum);
      errors_[n].max = std::sqrt(*std::max_element(squares.begin(), squares.end()));
      errors_[n].integrated_l2 += length * errors_[n].l2;
    }
  }

  const std::vector<SolutionError>& result() const { return errors_; }
  void keep(Checkpoint& checkpoint) { checkpoint.keep(errors_); }

 private:
  coupled::KnownFields exact_;
  std::vector<std::size_t> components_;
  std::vector<SolutionError> errors_;
};

class LineEvolution final : public CoupledEvolution<line::System> {
 public:
  LineEvolution(RunContext& run, const line::Profile<double>& start)
      : CoupledEvolution(run, start),
        givens_(run.problem.givens, run.problem.domain),
        errors_(run.problem) {
    errors_.measure(current_shape(), 0);
    if (!run.from) run.observer.trace(time(), start.x);
  }

  Snapshot snapshot() const override {
    coupled::Moment now = solver_.now();
    const Columns<double> given = givens_(now.time, now.profile.x);
    for (std::size_t n = 0; n < given.size(); ++n) {
      if (model_.givens[n].is_material) now.profile.fields[model_.unknowns.size() + n] = given[n];
    }
    return snapshot_of(system_.shape_of(now), model_, run_.problem);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(solver_, errors_, traced_); }

 private:
  line::Shape<double> current_shape() const { return system_.shape_of(solver_.now()); }

  void take_in(double step) override {
    errors_.measure(current_shape(), step);
    for (; traced_ < traced_intervals && traced_time(traced_) < time(); ++traced_) {
      const Stopwatch::Lap writing(run_.watch, Stopwatch::output);
      run_.observer.trace(traced_time(traced_), solver_.at(traced_time(traced_)).profile.x);
    }
  }

  void report_on_end(Summary& summary) override {
    const line::Shape<double> shape = current_shape();
    if (time() > settings_.start) run_.observer.trace(time(), shape.nodes.x);
    summary.errors = errors_.result();
    summary.quality =
        quality_of(shape, model_.has_mesh_equation() ? system_.monitor()(shape)
                                                     : Column<double>(model_.cells(), 1));
    const Domain& domain = model_.domain;
    const double drift = std::max(std::abs(shape.nodes.x.front() - domain.lower[0]),
                                  std::abs(shape.nodes.x.back() - domain.upper[0]));
    if (!model_.periodic() && drift > 1e-6 * domain.width(0)) {
      summary.notes.push_back(
          fmt::format("the end nodes have followed their characteristics to x = {:.6g} and {:.6g}",
                      shape.nodes.x.front(), shape.nodes.x.back()));
    }
  }

  double traced_time(int n) const {
    return settings_.start + settings_.span() * n / traced_intervals;
  }

  coupled::KnownFields givens_;
  LineErrors errors_;
  int traced_ = 1;
};

}  // namespace

std::unique_ptr<Evolution> make_line_evolution(RunContext& run,
                                               const line::Profile<double>& start) {
  return std::make_unique<LineEvolution>(run, start);
}

}  // namespace kinemesh
