#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "driver/alternating/alternating.hpp"
#include "driver/alternating/known_monitor.hpp"
#include "driver/alternating/mesh_pace.hpp"
#include "driver/alternating/moving_walls.hpp"
#include "driver/alternating/step_size.hpp"
#include "driver/alternating/wall_values.hpp"
#include "driver/errors.hpp"
#include "driver/oscillations.hpp"
#include "grid/mesh.hpp"
#include "kinemesh/error.hpp"
#include "monitor/monitor.hpp"
#include "pde/stepper.hpp"
#include "problem/supply.hpp"

namespace kinemesh {
namespace {

class Alternation : public Evolution {
 public:
  Alternation(RunContext& run, std::unique_ptr<Mover> mover)
      : run_(run),
        problem_(run.problem),
        settings_(*problem_.time),
        mover_(std::move(mover)),
        monitor_(make_monitor({problem_.monitor, problem_.domain, run.names})),
        tensor_("monitor", problem_.domain.nodes, tensor_entries(problem_.domain.nodes)),
        givens_(problem_.givens, problem_.domain, problem_.grid.get()),
        known_values_("fields", problem_.domain.nodes, static_cast<int>(run.names.size())),
        walls_(problem_, problem_.domain.nodes),
        errors_(problem_),
        oscillations_(run),
        pace_(problem_),
        step_size_(first_steps(problem_)),
        time_(settings_.start) {
    first_imbalances_ = find_start(run, *mover_, known_values_);
    if (problem_.has_moving_walls()) {
      auto moving = std::make_unique<MovingWalls>(problem_, std::move(mover_));
      moving_walls_ = moving.get();
      mover_ = std::move(moving);
    }
    if (!problem_.unknowns.empty()) {
      stepper_ = make_stepper(
          {system_of(problem_), givens_, state(), problem_.region(), negligible_changes(problem_)});
      if (moving_walls_ != nullptr) moving_walls_->start_from(state());
      oscillations_.begin(state().fields);
    } else {
      foreseen_.emplace(run, givens_, problem_.domain.nodes);
    }
    first_magnitude_ = kernels::bounds(known_values_).magnitude();
    errors_.measure(state(), 0);
    update_monitor();
  }

  double time() const override { return time_; }

  State state() const override {
    return {time_, mover_->mesh(), stepper_ ? stepper_->fields() : known_values_,
            mover_->parameters()};
  }

  std::vector<Scale> scales() const override {
    return stepper_ ? stepper_->scales() : std::vector<Scale>();
  }

  void set_tolerance(double tolerance) override { tolerance_ = tolerance; }

  ErrorField error() const override {
    const ErrorTransport& transport = stepper_->transport().value();
    return {mover_->mesh(), transport.error(), transport.is_sound()};
  }

  void step_towards(double end) override {
    const double limit = step_limit();
    double length = step_size_.next(end - time_, limit);
    // One tau serves all attempts, so that the mesh moves less in a shorter one.
    std::optional<double> tau;
    if (problem_.mover.tau_follows) tau = pace_.tau(time_, length, coming_jump());
    while (!attempt(length, tau)) {
      ++run_.summary.rejected_steps;
      length = step_size_.next(end - time_, limit);
      if (length < std::max(1e-13 * std::abs(time_), 1e-13 * settings_.first_interval()))
        fail("no time step succeeds");
    }
    if (problem_.watch.stop) length = shortened_to_stop(length, tau);
    first_imbalances_.clear();
    mover_->accept();
    uneven_steps_ *= 0.9;
    if (stepper_) stepper_->accept();
    time_ = length == end - time_ ? end : time_ + length;
    errors_.measure(state(), length);
    update_monitor();
    // Ripples behind a shock zigzag only now and then.
    has_oscillated_ = has_oscillated_ || oscillates();
    if (moving_walls_ != nullptr) moving_walls_->require_room(time_);
  }

  void cross_jump(double to) override {
    time_ = to;
    stepper_->cross_jump(time_, mover_->mesh());
    if (moving_walls_ != nullptr) moving_walls_->start_from(state());
    errors_.measure(state(), 0);
    update_monitor();
  }

  bool steps_as_given() const override { return settings_.step.has_value(); }

  void check() const override {
    if (stepper_) stepper_->check(time_, mover_->mesh());
  }

  Imbalance imbalance(int unknown) const override {
    return first_imbalances_.empty() ? stepper_->imbalance(unknown) : first_imbalances_[unknown];
  }

  std::string hindrance() const override {
    if (moving_walls_ != nullptr && is_held_by_walls_)
      return "a moving wall has become too steep or too rough for the mesh to follow; it must stay "
             "a graph over its first shape";
    if (stepper_ && step_limit() < step_size_.wanted())
      return "the upwind scheme's waves may cross only a few of the smallest cells in a step";
    if (!stepper_) return "mesh.tau sets their length";
    if (unsolved_lately_) return "the equations of longer ones cannot be solved";
    return "the error of the steps is largest at " +
           position_of(mover_->mesh(), stepper_->worst_node());
  }

  [[noreturn]] void fail(const std::string& symptom) const override {
    if (stepper_) stepper_->check_last_attempt();
    const std::string head = fmt::format("{} at t = {:.6g}", symptom, time_);
    if (kernels::bounds(state().fields).magnitude() > 10 * first_magnitude_) {
      const std::string place = position_of(mover_->mesh(), kernels::peak(state().fields));
      throw Failure("blew up", head + "; the fields are largest at " + place);
    }
    if (has_oscillated_) throw Failure("stalled", head + "; the fields oscillate");
    if (!unsolved_lately_ || is_held_by_walls_) throw Failure("stalled", head + "; " + hindrance());
    throw Failure("stalled", head +
                                 "; a term may have no finite derivative, as a root or a "
                                 "fractional power has none at zero");
  }

  Snapshot snapshot() const override { return snapshot_of(state(), run_); }

  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(*mover_, *monitor_, errors_, oscillations_, step_size_, time_,
                    first_magnitude_);
    if (problem_.mover.tau_follows) checkpoint.keep(pace_);
    if (problem_.accuracy.order > 2) checkpoint.keep(uneven_steps_);
    if (mover_->moves()) keep_monitor(checkpoint);
    stepper_ ? checkpoint.keep(*stepper_) : checkpoint.keep(known_values_);
    if (checkpoint.restores()) errors_.measure(state(), 0);
  }

  void report() override {
    Summary& summary = run_.summary;
    summary.errors = errors_.result();
    summary.newton_iterations = stepper_ ? stepper_->newton_iterations() : 0;
    if (settings_.step && summary.rejected_steps > 0 && summary.succeeded()) {
      summary.notes.push_back(
          fmt::format("the time step was halved {} times, where its equations could not be solved",
                      summary.rejected_steps));
    }
    report_on(*mover_, tensor_, run_);
  }

 private:
  /// Format 1 has three entries for a solid too, which say only how large the monitor is. That is
  /// all that its methods read.
  void keep_monitor(Checkpoint& checkpoint) {
    if (!tensor_.is_solid() || problem_.method().is(MethodInfo::by_curvature))
      return checkpoint.keep(tensor_);
    Array<> size("checkpoint::monitor", tensor_.extent(), tensor_components);
    kernels::density_from_monitor(tensor_, size.slice(0));
    checkpoint.keep(size);
    if (checkpoint.restores()) kernels::monitor_from_density(size.slice(0), tensor_);
  }

  bool oscillates() const {
    return stepper_ && oscillations_.inspect(time_, state().fields, stepper_->scales());
  }

  /// Of a wall's value, within the ten steps or so that the mesh needs to get ready.
  std::optional<double> coming_jump() const {
    return walls_.jump_within(time_, 10 * settings_.longest_step());
  }

  void update_monitor() {
    if (!mover_->moves()) return;
    const Stopwatch::Lap lap(run_.watch, Stopwatch::monitor);
    State seen = state();
    if (const auto jump = coming_jump()) {
      kernels::copy(seen.fields, known_values_);
      walls_.impose(*jump, seen.mesh, known_values_);
      seen.fields = known_values_;
    }
    monitor_->evaluate(seen, tensor_);
  }

  MonitorFunction given_monitor_at(double time) {
    return [this, time](ConstField mesh, Field tensor) {
      foreseen_->evaluate(*monitor_, time, mesh, tensor);
    };
  }

  double step_limit() const {
    return kinemesh::step_limit(settings_, time_, stepper_ ? stepper_->courant_step() : HUGE_VAL);
  }

  /// False if the step's equations cannot be solved.
  bool solve(double length, std::optional<double> tau) {
    step_ = {time_, length, mover_->mesh(), {}, settings_.step ? 0 : tolerance_};
    {
      const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
      mover_->foresee(
          {time_, stepper_ ? MonitorFunction() : given_monitor_at(time_ + length), tau});
      step_.to = mover_->propose(tensor_, length);
    }
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    if (!stepper_) {
      givens_.evaluate(time_ + length, step_.to, known_values_);
      return true;
    }
    is_held_by_walls_ = moving_walls_ != nullptr && moving_walls_->folds();
    if (is_held_by_walls_) return false;
    if (!stepper_->attempt(step_)) {
      // A front that passes a corner may squeeze the cells for a moment only.
      if (!stepper_->is_even() && ++uneven_steps_ > 8) run_.fail_on_uneven_mesh(time_);
      unsolved_lately_ = true;
      return false;
    }
    if (moving_walls_ != nullptr) moving_walls_->arrive_at(attempted());
    return true;
  }

  State attempted() const {
    return {time_ + step_.length, step_.to, stepper_ ? stepper_->attempted() : known_values_};
  }

  /// Over what the tolerance allows. A wall's errors add up, so it gets a tenth.
  double error_of_step() {
    if (settings_.step) return 0;
    const double of_fields =
        stepper_->error(tolerance_, growth_after(settings_, time_ + step_.length));
    const double of_walls = moving_walls_ != nullptr ? 10 * moving_walls_->error() / tolerance_ : 0;
    is_held_by_walls_ = of_walls > of_fields;
    return is_held_by_walls_ ? of_walls : of_fields;
  }

  bool attempt(double length, std::optional<double> tau) {
    if (!solve(length, tau)) {
      step_size_.failed(length);
      return false;
    }
    if (!stepper_) return true;
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    const double error = error_of_step();
    if (error > 0.1) unsolved_lately_ = false;
    if (!step_size_.judge(length, error)) return false;
    if (problem_.mover.tau_follows) pace_.take_in(step_, stepper_->fields(), stepper_->attempted());
    return true;
  }

  double shortened_to_stop(double length, std::optional<double> tau) {
    const StopReading at_end = run_.instruments.read(attempted()).stop;
    if (!at_end.holds) return length;
    return locate_stop(length, run_.last_stop, at_end, [&](double shorter) {
      return solve(shorter, tau) ? run_.instruments.read(attempted()).stop
                                 : StopReading{false, NAN};
    });
  }

  RunContext& run_;
  const Problem& problem_;
  const TimeSettings& settings_;
  double tolerance_ = settings_.tolerance;
  std::unique_ptr<Mover> mover_;
  MovingWalls* moving_walls_ = nullptr;  ///< the mover, if it is such
  std::unique_ptr<Monitor> monitor_;
  Array<> tensor_;
  GivenFields givens_;
  Array<> known_values_;  ///< the fields, if none is unknown; else room for what the monitor sees
  std::optional<KnownMonitor> foreseen_;  ///< at the end of a step; only if no field is unknown
  std::unique_ptr<Stepper> stepper_;
  WallValues walls_;
  SolutionErrors errors_;
  Oscillations oscillations_;
  MeshPace pace_;
  StepSize step_size_;
  double time_;
  TimeStep step_{};                          ///< as last tried
  std::vector<Imbalance> first_imbalances_;  ///< until a step has been taken
  double first_magnitude_ = 0;
  double uneven_steps_ = 0;  ///< that were rejected lately
  bool is_held_by_walls_ = false;
  bool has_oscillated_ = false;
  bool unsolved_lately_ = false;  ///< a step, since the error last limited one
};

}  // namespace

std::unique_ptr<Evolution> make_alternation(RunContext& run, std::unique_ptr<Mover> mover) {
  return std::make_unique<Alternation>(run, std::move(mover));
}

}  // namespace kinemesh
