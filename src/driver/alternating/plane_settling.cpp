#include "driver/alternating/alternating.hpp"
#include "driver/start.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/geometry/remap.hpp"
#include "kernels/geometry/transfer.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/pde/inertia.hpp"
#include "monitor/monitor.hpp"
#include "pde/euler_stepper.hpp"
#include "problem/equations.hpp"

namespace kinemesh {
namespace {

Array<> initial_values(const Problem& problem, const Mover& mover) {
  const GivenFields starts(problem.fields_at_start(), problem.domain, problem.grid.get());
  Array<> values("fields", problem.domain.nodes, starts.count());
  starts.evaluate(problem.start_time(), mover.mesh(), values, mover.parameters());
  return values;
}

PdeSystem system_at_rest(const Problem& problem) {
  PdeSystem system = system_of(problem);
  system.moving_walls = {};
  system.transports_error = system.transports_error && problem.is_steady();
  if (problem.time) system.unknowns = held_at_start(system.unknowns);
  return system;
}

bool keeps_integral(const Unknown& unknown, const Extent& nodes) {
  for (int side = 0; side < side_count; ++side) {
    const BoundaryCondition& wall = unknown.boundary.at(side);
    const bool is_shut = wall.kind == WallCondition::flux && wall.data.expression.constant() == 0;
    if (!is_shut && !nodes.periodic(side / 2)) return false;
  }
  return unknown.has_plain_rate() && !unknown.terms.has(Role::source);
}

class PlaneSettling final : public Settling {
 public:
  PlaneSettling(RunContext& run, Mover& mover, std::unique_ptr<Mover> owned = {})
      : run_(run),
        problem_(run.problem),
        owned_(std::move(owned)),
        mover_(mover),
        time_(problem_.start_time()),
        givens_(problem_.givens, problem_.domain, problem_.grid.get()),
        values_(initial_values(problem_, mover)),
        stepper_(
            {system_at_rest(problem_), givens_, {time_, mover.mesh(), values_}, problem_.region()}),
        monitor_(make_monitor({problem_.monitor, problem_.domain, run.names})),
        tensor_("monitor", problem_.domain.nodes, tensor_entries(problem_.domain.nodes)),
        earlier_("settling::earlier", problem_.domain.nodes, 2) {
    if (problem_.is_steady()) add_noise();
    first_ = summarise();
  }

  /// At a start, that must wait until the mesh has settled.
  void add_noise() {
    kernels::copy(stepper_.fields(), values_);
    kinemesh::add_noise(problem_, mover_.mesh(), values_);
    take(values_);
  }

  std::optional<double> relax(double length, bool is_stabilised) override {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    stepper_.stabilise(is_stabilised);
    if (is_stabilised != is_stabilised_ && problem_.is_steady()) change_scheme();
    if (!stepper_.attempt({time_, length, mover_.mesh(), mover_.mesh()})) {
      if (!is_stabilised && !stepper_.is_even()) run_.fail_on_uneven_mesh(time_);
      return std::nullopt;
    }
    const double change = stepper_.change();
    stepper_.accept();
    return change;
  }

  double follow(double share) override {
    constexpr double relaxed = 5;  // so many tau
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    const std::vector<FieldSummary> before = summarise();
    monitor_->evaluate(state(), tensor_);
    kernels::copy_mesh(mover_.parameters(), earlier_);
    mover_.foresee({time_});
    mover_.propose(tensor_, share * relaxed * problem_.mover.tau);
    mover_.accept();
    kernels::interpolate(earlier_, stepper_.fields(), mover_.parameters(), values_);
    problem_.is_steady() ? restore_integrals(before) : restore_start();
    take(values_);
    return kernels::shift_in_cells(earlier_, mover_.parameters());
  }

  State state() const override {
    return {time_, mover_.mesh(), stepper_.fields(), mover_.parameters()};
  }
  Snapshot snapshot() const override { return snapshot_of(state(), run_); }
  Imbalance imbalance(int unknown) const override { return stepper_.imbalance(unknown); }
  ErrorField error() override {
    stepper_.find_error();
    const ErrorTransport& transport = stepper_.transport().value();
    return {mover_.mesh(), transport.error(), transport.is_sound()};
  }
  void check() const override { stepper_.check(time_, mover_.mesh()); }

  void report() override {
    run_.summary.newton_iterations = stepper_.newton_iterations();
    if (mover_.moves()) monitor_->evaluate(state(), tensor_);
    report_on(mover_, tensor_, run_);
  }

 private:
  std::vector<FieldSummary> summarise() const {
    return problem_.is_steady() ? run_.instruments.summarise(state(), order())
                                : std::vector<FieldSummary>();
  }

  void take(ConstField values) {
    kernels::copy(values, stepper_.unknowns());
    kernels::fill_ghosts(stepper_.unknowns());
  }

  /// That of the last step, whose integrals are the ones conserved.
  int order() const { return is_stabilised_ ? 2 : problem_.accuracy.order; }

  void change_scheme() {
    const std::vector<FieldSummary> before = summarise();
    is_stabilised_ = !is_stabilised_;
    kernels::copy(stepper_.fields(), values_);
    restore_integrals(before);
    take(values_);
  }

  /// Where walls let nothing out, the steady state depends on them.
  void restore_integrals(const std::vector<FieldSummary>& before) const {
    Volumes quadrature(problem_, order());
    const ConstField volumes = quadrature.of(mover_.mesh());
    const double total = kernels::mean(volumes) * volumes.extent().distinct_count();
    for (int c = 0; c < static_cast<int>(before.size()); ++c) {
      // A long step magnifies what the solver leaves, and that must not add up.
      FieldSummary wanted = before[c];
      if (keeps_integral(problem_.unknowns[c], problem_.domain.nodes))
        wanted.integral = first_[c].integral;
      const Field u = values_.slice(c);
      const auto [factor, shift] = restoring(wanted, kernels::weighted_sum(volumes, u), total);
      kernels::scale_and_shift(factor, shift, u);
    }
  }

  void restore_start() const {
    const Array<> initial = initial_values(problem_, mover_);
    for (int c = 0; c < static_cast<int>(problem_.unknowns.size()); ++c) {
      if (!problem_.unknowns[c].is_algebraic) kernels::copy(initial.slice(c), values_.slice(c));
    }
  }

  RunContext& run_;
  const Problem& problem_;
  std::unique_ptr<Mover> owned_;
  Mover& mover_;
  double time_;
  GivenFields givens_;
  Array<> values_;
  EulerStepper stepper_;
  std::unique_ptr<Monitor> monitor_;
  Array<> tensor_;
  Array<> earlier_;  ///< the parameters before a move
  bool is_stabilised_ = false;
  std::vector<FieldSummary> first_;  ///< of the guess
};

}  // namespace

std::vector<Imbalance> find_start(RunContext& run, Mover& mover, Field fields) {
  const Problem& problem = run.problem;
  std::vector<Imbalance> imbalances(problem.unknowns.size());
  if (!problem.has_algebraic_fields()) {
    kernels::copy(initial_values(problem, mover), fields);
    kernels::fill_ghosts(fields);
    add_noise(problem, mover.mesh(), fields);
    return imbalances;
  }
  PlaneSettling settling(run, mover);
  if (!run.from) {
    settle_start(settling, run);
    settling.add_noise();
    meet_constraints(settling, run);
  }
  kernels::copy(settling.state().fields, fields);
  kernels::fill_ghosts(fields);
  for (int c = 0; c < static_cast<int>(imbalances.size()); ++c) {
    if (problem.unknowns[c].floats()) imbalances[c] = settling.imbalance(c);
  }
  return imbalances;
}

std::unique_ptr<Settling> make_plane_settling(RunContext& run, std::unique_ptr<Mover> mover) {
  Mover& used = *mover;
  return std::make_unique<PlaneSettling>(run, used, std::move(mover));
}

}  // namespace kinemesh
