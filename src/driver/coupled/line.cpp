#include <fmt/format.h>

#include <cmath>

#include "coupled/line/error_transport.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"

namespace kinemesh {
namespace {

class LineEvolution final : public CoupledEvolution<line::System> {
 public:
  LineEvolution(RunContext& run, const line::Profile<double>& start)
      : CoupledEvolution(run, start) {
    if (!run.from) run.observer.trace(time(), start.x);
    if (model_.accuracy.estimator == Estimator::transport) transport_.emplace(system_, start);
  }

  ErrorField error() const override { return sent_.of(transport_.value(), state().mesh); }

  Snapshot snapshot() const override { return snapshot_of(shown(solver_.now()), model_, run_); }
  Imbalance imbalance(int unknown) const override {
    return system_.imbalance(solver_.now(), unknown);
  }

 private:
  line::Shape<double> current_shape() const { return system_.shape_of(solver_.now()); }

  void keep_own(Checkpoint& checkpoint) override {
    checkpoint.keep(traced_);
    if (transport_) checkpoint.keep(*transport_);
    // The run may have been given a later end.
    while (checkpoint.restores() && traced_ > 1 && traced_time(traced_ - 1) >= time()) --traced_;
  }

  void follow_error(bool has_arrived) override {
    if (!transport_) return;
    const Stopwatch::Lap lap(run_.watch, Stopwatch::estimate);
    transport_->follow(solver_.integrator(), has_arrived);
  }

  void take_in() override {
    for (; traced_ < traced_intervals && traced_time(traced_) < time(); ++traced_) {
      const Stopwatch::Lap writing(run_.watch, Stopwatch::output);
      run_.observer.trace(traced_time(traced_), solver_.at(traced_time(traced_)).profile.x);
    }
  }

  void report_on_end(Summary& summary) override {
    const line::Shape<double> shape = current_shape();
    if (time() > settings_.start) run_.observer.trace(time(), shape.nodes.x);
    summary.quality =
        quality_of(shape, model_.has_mesh_equation() ? system_.monitor()(shape)
                                                     : Column<double>(model_.cells(), 1));
    const Domain& domain = model_.domain;
    const double drift = std::max(std::abs(shape.nodes.x.front() - domain.lower[0]),
                                  std::abs(shape.nodes.x.back() - domain.upper[0]));
    if (!model_.periodic() && !model_.has_moving_walls() && drift > 1e-6 * domain.width(0)) {
      summary.notes.push_back(
          fmt::format("the end nodes have followed their characteristics to x = {:.6g} and {:.6g}",
                      shape.nodes.x.front(), shape.nodes.x.back()));
    }
  }

  double traced_time(int n) const {
    return settings_.start + settings_.span() * n / traced_intervals;
  }

  int traced_ = 1;
  std::optional<line::ErrorTransport> transport_;
  SentError sent_{model_};
};

}  // namespace

std::unique_ptr<Evolution> make_line_evolution(RunContext& run,
                                               const line::Profile<double>& start) {
  return std::make_unique<LineEvolution>(run, start);
}

}  // namespace kinemesh
