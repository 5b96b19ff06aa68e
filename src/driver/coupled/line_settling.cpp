#include <algorithm>
#include <cmath>

#include "coupled/integrator.hpp"
#include "coupled/line/equidistribution.hpp"
#include "coupled/line/sampling.hpp"
#include "coupled/line/system.hpp"
#include "driver/coupled/coupled.hpp"
#include "driver/coupled/evolution.hpp"
#include "driver/start.hpp"
#include "problem/equations.hpp"

namespace kinemesh {
namespace {

line::Model at_rest(line::Model model) {
  model.form = line::Method::fixed;
  model.wall_speeds = {};
  if (model.time) model.unknowns = held_at_start(model.unknowns);
  return model;
}

/// The equations are solved on a mesh at rest, and de Boor's algorithm finds the next.
class LineSettling final : public Settling {
 public:
  LineSettling(RunContext& run, std::vector<Given> starts, const Column<double>& x)
      : run_(run),
        model_(coupled_model_of(run.problem)),
        resting_(at_rest(model_)),
        starts_(std::move(starts)),
        now_{model_.start_time(), {x, initial_values(x)}},
        system_(resting_, now_.profile, tolerance),
        integrator_(system_, 1, 1),
        copy_(model_),
        scales_(model_.unknowns.size()) {
    if (model_.is_steady()) add_noise();
    for (std::size_t c = 0; c < scales_.size(); ++c)
      scales_[c].values = bounds(now_.profile.fields[c]);
    check();
  }

  void add_noise() { kinemesh::add_noise(run_.problem, now_.profile); }
  const line::Profile<double>& profile() const { return now_.profile; }

  std::optional<double> relax(double length, bool is_stabilised) override {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::pde);
    if (!is_stabilised && !system_.is_even(now_.profile.x)) run_.fail_on_uneven_mesh(now_.time);
    if (const int order = is_stabilised ? 2 : model_.accuracy.order; order != order_) {
      const std::vector<FieldSummary> before = summarise();
      order_ = order;
      if (model_.is_steady()) restore_integrals(before);
    }
    length_ = length;
    system_.place(now_.profile.x);
    system_.calibrate(now_, units());
    const Column<double> before = system_.pack(now_);
    system_.equations().stabilise(
        is_stabilised ? std::optional(system_.shape_of(system_.unpack(now_.time, before.data())))
                      : std::nullopt);
    const std::optional<Column<double>> after = integrator_.relax(now_.time, before, length);
    if (!after) return std::nullopt;

    const Columns<double> found = system_.unpack(now_.time, after->data()).profile.fields;
    for (std::size_t c = 0; c < scales_.size(); ++c) scales_[c].include(bounds(found[c]));
    const Column<double> sizes = units();
    double change = 0;
    for (std::size_t c = 0; c < scales_.size(); ++c) {
      for (std::size_t i = 0; i < found[c].size(); ++i)
        change = std::max(change, std::abs(found[c][i] - now_.profile.fields[c][i]) / sizes[c]);
      now_.profile.fields[c] = found[c];
    }
    return change;
  }

  double follow(double share) override {
    const Stopwatch::Lap lap(run_.watch, Stopwatch::mesh);
    const std::vector<FieldSummary> before = summarise();
    const coupled::KnownFields fields(as_known(), model_.domain);
    const Column<double> goal =
        line::equidistribute(model_, fields, now_.time, model_.is_steady() ? 3 : 30, now_.profile.x)
            .x;
    Column<double>& x = now_.profile.x;
    const Column<double> widths = line::differences(x);
    double squares = 0;
    for (std::size_t i = 1; i < widths.size(); ++i) {
      const double way = share * (goal[i] - x[i]);
      squares += std::pow(2 * way / (widths[i - 1] + widths[i]), 2);
      x[i] += way;
    }
    now_.profile.fields = fields.checked(now_.time, x);
    if (model_.is_steady()) restore_integrals(before);
    return std::sqrt(squares / model_.cells());
  }

  State state() const override { return copy_.of(now_); }
  Snapshot snapshot() const override { return snapshot_of(now_, model_, run_); }
  Imbalance imbalance(int unknown) const override { return system_.imbalance(now_, unknown); }
  ErrorField error() override {
    line::ErrorTransport transport(system_, now_.profile);
    transport.settle(now_, length_);
    return sent_.of(transport, state().mesh);
  }
  void check() const override { system_.check(now_); }

  void report() override {
    const coupled::KnownFields fields(as_known(), model_.domain);
    run_.summary.quality =
        quality_of(system_.shape_of(now_),
                   model_.moves() ? line::mean_monitor(model_, fields, now_.time, now_.profile.x)
                                  : Column<double>(model_.cells(), 1));
    run_.summary.newton_iterations = integrator_.counts().newton_iterations;
  }

 private:
  static constexpr double tolerance = 1e-6;

  static kernels::Interval bounds(const Column<double>& values) {
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    return {*lowest, *highest};
  }

  Columns<double> initial_values(const Column<double>& x) const {
    return coupled::KnownFields(starts_, model_.domain).checked(model_.start_time(), x);
  }

  /// A field that should be zero holds the rounding errors of the others.
  Column<double> units() const {
    double largest = 0;
    for (const Scale& scale : scales_) largest = std::max(largest, scale.size());
    Column<double> sizes(model_.fields(), 1);
    for (std::size_t c = 0; c < scales_.size() && largest > 0; ++c) {
      const double own = scales_[c].size();
      sizes[c] =
          scales_[c].values.width() + 1e-5 * own + (own < 1e-14 * largest ? 1e-7 * largest : 0);
    }
    return sizes;
  }

  /// The fields that have been solved for, as cubics, and all others as they are at the start.
  std::vector<Given> as_known() const {
    const Column<double> fine = line::refined(now_.profile.x, std::max(4, 8192 / model_.cells()));
    const Columns<double> values = line::sample(model_, system_.shape_of(now_), fine);
    std::vector<Given> fields = starts_;
    for (std::size_t c = 0; c < model_.unknowns.size(); ++c) {
      if (model_.is_steady() || model_.unknowns[c].is_algebraic)
        fields[c].values = Samples{{static_cast<int>(fine.size()), 1}, values[c], {{fine}}};
    }
    return fields;
  }

  std::vector<FieldSummary> summarise() const {
    return run_.instruments.summarise(state(), order_);
  }

  void restore_integrals(const std::vector<FieldSummary>& before) {
    const std::vector<FieldSummary> after = summarise();
    const double volume =
        kernels::mean(Volumes(model_, order_).of(state().mesh)) * model_.domain.nodes.distinct(0);
    for (std::size_t c = 0; c < before.size(); ++c) {
      const auto [factor, shift] = restoring(before[c], after[c].integral, volume);
      for (double& value : now_.profile.fields[c]) value = factor * value + shift;
    }
  }

  RunContext& run_;
  line::Model model_;
  line::Model resting_;
  std::vector<Given> starts_;
  coupled::Moment now_;
  line::System system_;
  Integrator integrator_;
  DeviceCopy copy_;
  SentError sent_{model_};
  std::vector<Scale> scales_;
  double length_ = 0;                  ///< of the last step
  int order_ = model_.accuracy.order;  ///< of its scheme, whose integrals are the ones conserved
};

}  // namespace

line::Profile<double> settled_start(RunContext& run, std::vector<Given> starts,
                                    const Column<double>& x) {
  const Problem& problem = run.problem;
  if (!problem.has_algebraic_fields()) {
    line::Profile<double> start{
        x,
        coupled::KnownFields(std::move(starts), problem.domain).checked(problem.start_time(), x)};
    add_noise(problem, start);
    return start;
  }
  LineSettling settling(run, std::move(starts), x);
  settle_start(settling, run);
  settling.add_noise();
  meet_constraints(settling, run);
  return settling.profile();
}

std::unique_ptr<Settling> make_line_settling(RunContext& run) {
  return std::make_unique<LineSettling>(run, run.problem.fields_at_start(),
                                        line::even_mesh(run.problem.domain));
}

}  // namespace kinemesh
