// A line with upwind fields: the host moves its nodes, and the scheme of a plane takes each step.
#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "coupled/line/equidistribution.hpp"
#include "coupled/line/pursuit.hpp"
#include "driver/alternating/step_size.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "pde/upwind/strip.hpp"

namespace kinemesh {
namespace {

constexpr double share_of_way = 0.5;  // that the nodes go in a step

/// A field that is flat but for rounding draws no nodes.
Column<double> units_of(const Columns<double>& fields, const std::vector<Scale>& so_far = {}) {
  Column<double> units;
  for (std::size_t c = 0; c < fields.size(); ++c) {
    const auto [lowest, highest] = std::minmax_element(fields[c].begin(), fields[c].end());
    Scale scale{{*lowest, *highest}};
    if (c < so_far.size()) scale.include(so_far[c].values);
    units.push_back(scale.size() > 0 ? scale.values.width() + 1e-5 * scale.size() : 1);
  }
  return units;
}

void impose_wall_values(const Problem& problem, line::Profile<double>& start) {
  for (std::size_t c = 0; c < problem.unknowns.size() && !problem.domain.nodes.periodic(0); ++c) {
    for (const int side : {left, right}) {
      if (!problem.unknowns[c].is_set_on(side)) continue;
      const std::size_t node = side == left ? 0 : start.x.size() - 1;
      const Expression& value = problem.unknowns[c].boundary.at(side).data.expression;
      double& own = start.fields[c][node];
      own =
          value.with({{"x", start.x[node]}, {"t", problem.start_time()}}).constant().value_or(own);
    }
  }
}

class UpwindLine final : public Evolution {
 public:
  UpwindLine(RunContext& run, const line::Profile<double>& start)
      : run_(run),
        settings_(*run.problem.time),
        model_(coupled_model_of(run.problem)),
        pursuit_(model_),
        strip_(run.problem, start.x, start.fields),
        copy_(run.problem),
        errors_(run.problem),
        step_size_(first_steps(run.problem)),
        now_{settings_.start, start} {
    if (!run.from) run.observer.trace(time(), start.x);
    take_in(0);
  }

  double time() const override { return now_.time; }
  State state() const override { return copy_.of(now_); }
  std::vector<Scale> scales() const override { return stepper().scales(); }
  void set_tolerance(double /*tolerance*/) override {}
  ErrorField error() const override { return {}; }

  void step_towards(double end) override {
    const double limit = step_limit(settings_, time(), stepper().courant_step());
    const Column<double> density = this->density();
    double length = step_size_.next(end - time(), limit);
    while (!is_accurate(length, attempt(length, density))) {
      ++run_.summary.rejected_steps;
      length = step_size_.next(end - time(), limit);
      if (length < 1e-13 * std::max(std::abs(time()), settings_.first_interval()))
        fail("no time step succeeds");
    }
    if (const auto at_end = run_.problem.watch.stop ? read_stop() : StopReading{}; at_end.holds) {
      length = locate_stop(length, run_.last_stop, at_end, [&](double shorter) {
        return attempt(shorter, density) ? read_stop() : StopReading{false, NAN};
      });
    }
    strip_.accept();
    if (length == end - time()) tried_.time = end;
    trace_step();
    now_ = tried_;
    take_in(length);
  }

  void cross_jump(double to) override {
    stepper().cross_jump(now_.time = to, strip_.mesh());
    take_in(0);
  }

  bool steps_as_given() const override { return settings_.step.has_value(); }
  void check() const override { stepper().check(time(), strip_.mesh()); }
  Imbalance imbalance(int unknown) const override {
    return time() > settings_.start ? stepper().imbalance(unknown) : Imbalance{};
  }

  std::string hindrance() const override {
    if (step_limit(settings_, time(), stepper().courant_step()) < step_size_.wanted())
      return "the upwind scheme's waves may cross only a few of the smallest cells in a step";
    return "the error of the steps is largest at " +
           position_of(state().mesh, stepper().worst_node());
  }

  [[noreturn]] void fail(const std::string& symptom) const override {
    stepper().check_last_attempt();
    throw Failure("stalled", fmt::format("{} at t = {:.6g}; {}", symptom, time(), hindrance()));
  }

  Snapshot snapshot() const override { return snapshot_of(now_, model_, run_); }

  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(now_.time, now_.profile.x, strip_, errors_, step_size_);
    if (checkpoint.restores()) take_in(0);
  }

  void report() override {
    run_.summary.errors = errors_.result();
    run_.summary.newton_iterations = stepper().newton_iterations();
    run_.summary.quality = quality_of(shape(), density());
  }

 private:
  Stepper& stepper() const { return strip_.stepper(); }
  line::Shape<double> shape() const { return {time(), now_.profile, model_.periodic()}; }
  StopReading read_stop() const { return run_.instruments.read(copy_.of(tried_)).stop; }

  Column<double> density() const {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::monitor);
    return pursuit_.density(shape(), units_of(now_.profile.fields, scales()));
  }

  /// False if the step's equations cannot be solved.
  bool attempt(double length, const Column<double>& density) {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    const double share = model_.moves() ? std::min(share_of_way, length / model_.mover.tau) : 0;
    tried_ = {time() + length, {line::Pursuit::moved(now_.profile.x, density, share), {}}};
    if (!strip_.attempt(time(), length, tried_.profile.x)) return false;
    if (run_.problem.watch.stop) tried_.profile.fields = Strip::rows_of(stepper().attempted());
    return true;
  }

  bool is_accurate(double length, bool is_solved) {
    if (!is_solved) step_size_.failed(length);
    return is_solved &&
           step_size_.judge(
               length, stepper().error(settings_.tolerance, growth_after(settings_, tried_.time)));
  }

  /// The nodes travel in straight lines.
  void trace_step() const {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::output);
    const auto traces_by = [&](double time) {
      return static_cast<int>(traced_intervals * (time - settings_.start) / settings_.span() +
                              1e-6);
    };
    for (int n = traces_by(time()) + 1; n <= traces_by(tried_.time); ++n) {
      const double at = settings_.start + settings_.span() * n / traced_intervals;
      const double share = (at - time()) / (tried_.time - time());
      Column<double> x = now_.profile.x;
      for (std::size_t i = 0; i < x.size(); ++i) x[i] += share * (tried_.profile.x[i] - x[i]);
      run_.observer.trace(at, x);
    }
  }

  void take_in(double length) {
    now_.profile.fields = Strip::rows_of(stepper().fields());
    if (errors_.exist()) errors_.measure(state(), length);
  }

  RunContext& run_;
  const TimeSettings& settings_;
  line::Model model_;
  line::Pursuit pursuit_;
  Strip strip_;
  DeviceCopy copy_;
  SolutionErrors errors_;
  StepSize step_size_;
  coupled::Moment now_;
  coupled::Moment tried_;
};

class UpwindStart final : public FirstMesh {
 public:
  explicit UpwindStart(RunContext& run) : FirstMesh(run), x_(line::even_mesh(domain_)) {}

  /// No mesh is at rest round a jump, so it takes a fixed number of ever shorter steps.
  Adaptation adapt(const MonitorSettings& /*monitor*/) override {
    constexpr int steps = 40;
    const line::Model model = coupled_model_of(run_.problem);
    if (!model.moves()) return {};
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    const coupled::KnownFields known(run_.problem.fields_at_start(), domain_);
    const line::Pursuit pursuit(model);
    for (int step = 0; step < steps; ++step) {
      line::Profile<double> start{x_, known.checked(time_, x_)};
      impose_wall_values(model, start);
      const Column<double> density =
          pursuit.density({time_, start, model.periodic()}, units_of(start.fields));
      x_ = line::Pursuit::moved(x_, density, share_of_way * (steps - step) / steps);
    }
    return {Adaptation::End::steady, steps};
  }

  std::unique_ptr<Evolution> set_off() override {
    line::Profile<double> start = settled_start(run_, run_.problem.fields_at_start(), x_);
    impose_wall_values(run_.problem, start);
    return std::make_unique<UpwindLine>(run_, start);
  }

 private:
  ConstField mesh() const override { return on_device_ = upload("mesh", domain_.nodes, x_); }

  Column<double> x_;
  mutable Array<> on_device_;
};

}  // namespace

std::unique_ptr<FirstMesh> make_upwind_line(RunContext& run) {
  return std::make_unique<UpwindStart>(run);
}

}  // namespace kinemesh
