#include "coupled/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "coupled/foresight.hpp"
#include "kinemesh/error.hpp"
#include "problem/wall_rows.hpp"

namespace kinemesh::coupled {
namespace {

/// Of a change: the unit of a field that awaits it. A tolerance holds only at the outputs, and its
/// estimate shows if this was too bold.
double share_of_foreseen(const Problem& problem) { return problem.accuracy.tolerance ? 0.5 : 1e-3; }

/// Whether the largest value has one of the other sign, and of its own order, close by.
bool zigzags(const Column<double>& values, Extent nodes) {
  constexpr int reach = 4;
  const int peak = peak_of(values);
  for (int node = 0; node < static_cast<int>(values.size()); ++node) {
    const bool is_close = std::abs(node % nodes.nx() - peak % nodes.nx()) <= reach &&
                          std::abs(node / nodes.nx() - peak / nodes.nx()) <= reach;
    if (is_close && values[node] / values[peak] < -0.02) return true;
  }
  return false;
}

}  // namespace

Solver::Solver(System& system, const Moment& start, double longest_step, double first_interval)
    : model_(system.model()),
      system_(system),
      integrator_(system, std::min(model_.span, 10 * first_interval), longest_step),
      now_(system.unpack(start.time, system.pack(start).data())),
      first_interval_(first_interval) {
  system_.check(now_);
  Column<double> units;
  for (const Column<double>& field : now_.profile.fields) {
    lowest_.push_back(*std::min_element(field.begin(), field.end()));
    highest_.push_back(*std::max_element(field.begin(), field.end()));
    units.push_back(range_of(field) > 0 ? range_of(field) : 1);
    first_magnitude_ = std::max(first_magnitude_, magnitude_of(field));
  }
  first_smallest_cell_ = system_.smallest_cell(now_.profile).size;
  system_.calibrate(now_, units);
  restart();
  measure_traces();
  system_.follow_pace(now_, integrator_.rates(), 0);
  if (model_.mover.tau_follows) restart();
}

Column<double> Solver::reconciled() {
  Column<double> y = system_.pack(now_);
  if (!model_.beyond_basic) return y;
  return integrator_.relax(now_.time, y, 1e-24 * first_interval_).value_or(y);
}

/// A start that is a mere trace of what is about to come, such as 1e-20 beside a source of 1, is
/// measured as a flat one is.
void Solver::measure_traces() {
  constexpr double trace = 1e-6;
  // At rest, a field's residuals are what it would gain over the run, in its units.
  const Column<double> y = system_.pack(now_);
  const Column<double> rest(y.size());
  Column<double> residuals(y.size());
  if (model_.has_elements() ||
      !system_.evaluate(now_.time, y.data(), rest.data(), residuals.data()))
    return;
  const Columns<double> gains = system_.unpack(now_.time, residuals.data()).profile.fields;
  Column<double> units = system_.units();
  Column<double> guesses = units;
  std::vector<int> suspects;
  for (int c = 0; c < static_cast<int>(model_.unknowns.size()); ++c) {
    if (is_flat(c) || model_.unknowns[c].is_algebraic || trace * magnitude_of(gains[c]) < 1)
      continue;
    suspects.push_back(c);
    guesses[c] *= magnitude_of(gains[c]);
  }
  if (suspects.empty()) return;
  system_.calibrate(now_, guesses);
  const Column<double> changes =
      foresee_changes(system_, integrator_, now_, suspects, first_interval_);
  for (const int c : suspects) {
    if (units[c] < trace * changes[c]) units[c] = share_of_foreseen(model_) * changes[c];
  }
  system_.calibrate(now_, units);
  restart();
}

/// A field that has had no range so far is measured by what is foreseen for it.
void Solver::measure_flat_fields(double end) {
  measured_until_ = end;
  std::vector<int> flat;
  for (int c = 0; c < model_.fields(); ++c) {
    if (is_flat(c)) flat.push_back(c);
  }
  if (flat.empty()) return;
  const double reach =
      std::min(end - now_.time, first_interval_ + (now_.time - model_.start_time()));
  Column<double> units = system_.units();
  const Column<double> changes = foresee_changes(system_, integrator_, now_, flat, reach);
  double largest = 0;
  for (const Column<double>& field : now_.profile.fields)
    largest = std::max(largest, magnitude_of(field));
  for (const int c : flat) {
    const double own = magnitude_of(now_.profile.fields[c]);
    const double size = own > 0 ? own : (largest > 0 ? largest : 1);
    units[c] = changes[c] > 0 ? share_of_foreseen(model_) * changes[c] : 1e-6 * size;
  }
  system_.calibrate(now_, units);
  restart();
}

bool Solver::outgrew_units() {
  bool outgrew = false;
  for (int c = 0; c < model_.fields(); ++c) {
    const Column<double>& field = now_.profile.fields[c];
    const auto [lowest, highest] = std::minmax_element(field.begin(), field.end());
    lowest_[c] = std::min(lowest_[c], *lowest);
    highest_[c] = std::max(highest_[c], *highest);
    outgrew = outgrew || highest_[c] - lowest_[c] > 2 * system_.units()[c];
  }
  return outgrew;
}

bool Solver::has_collapsed(double share) const {
  // On a line, the other methods may rightly squeeze their cells into a front of any width.
  if (model_.dimensions() == 1 && model_.form != Method::characteristics) return false;
  return system_.smallest_cell(now_.profile).size < share * first_smallest_cell_;
}

bool Solver::try_step(double end) {
  if (!integrator_.step_towards(end)) return false;
  Moment next = system_.unpack(integrator_.time(), integrator_.y());
  if (!system_.is_valid(next.profile)) return false;
  now_ = std::move(next);
  return true;
}

void Solver::cross_jump(double to) {
  now_.time = to;
  now_ = system_.unpack(to, reconciled().data());
  Column<double> units = system_.units();
  for (int c = 0; c < model_.fields(); ++c) {
    const double range = range_of(now_.profile.fields[c]);
    if (is_flat(c) && range > 0) units[c] = range;
  }
  system_.calibrate(now_, units);
  outgrew_units();
  stale_ = true;
}

void Solver::step_towards(double end) {
  if (stale_) {
    Column<double> units = system_.units();
    for (int c = 0; c < model_.fields(); ++c)
      units[c] = std::max(units[c], highest_[c] - lowest_[c]);
    system_.calibrate(now_, units);
    restart();
    doubling_ = now_.time - std::exchange(doubled_at_, now_.time);
  }
  if (end != measured_until_) measure_flat_fields(end);
  system_.start_from(now_);
  const double before = now_.time;
  for (int attempt = 1; !try_step(end); ++attempt, ++repeated_steps_) {
    if (attempt == 8) fail("no time step succeeds");
    // A fresh start also mends rates that have strayed, which IDA does not control.
    system_.tighten_positions();
    restart();
  }
  system_.relax_positions();
  system_.follow_with_monitor(now_);
  system_.follow_pace(now_, integrator_.rates(), now_.time - before);
  stale_ = outgrew_units();
  watch_for_stall(now_.time - before);
}

void Solver::watch_for_stall(double step) {
  if (has_collapsed(1e-6)) fail("a cell collapses");
  const auto is_huge = [&](const Column<double>& field) {
    return first_magnitude_ > 0 && magnitude_of(field) > 1e6 * first_magnitude_;
  };
  const Columns<double>& fields = now_.profile.fields;
  if (std::any_of(fields.begin(), fields.end(), is_huge) && doubling_ < 1e-13 * std::abs(now_.time))
    fail("the fields double faster than the clock can tell");
  if (model_.has_moving_walls()) {
    const Column<double>& x = now_.profile.x;
    if (x.back() - x.front() < 1e-4 * model_.domain.width(0))
      throw walls_meet(model_, left, now_.time);
    if (model_.domain.symmetry != SymmetryKind::slab && x.front() < 0)
      throw wall_meets_axis(model_, left, now_.time);
  }
  // Steps in 2D are too costly to wait for the driver's review. Nodes that chatter at a jump make
  // little headway, and lose every other step.
  constexpr int length = 200;
  stretch_.gain += step;
  if (model_.dimensions() == 1 || ++stretch_.steps < length) return;
  const int rejected = counts().rejected_steps;
  if (rejected - stretch_.rejected_before > length / 4 && stretch_.gain < 1e-3 * model_.span)
    fail(fmt::format("{} steps have gained only {:.2g}", length, stretch_.gain));
  stretch_ = {0, 0, rejected};
}

Integrator::Counts Solver::counts() const {
  Integrator::Counts result = integrator_.counts();
  result.rejected_steps += repeated_steps_;
  return result;
}

void Solver::keep(Checkpoint& checkpoint) {
  checkpoint.keep(system_, integrator_, now_.time, now_.profile.x, now_.profile.y,
                  now_.profile.fields, lowest_, highest_, first_magnitude_, first_smallest_cell_,
                  stale_, repeated_steps_, stretch_);
  if (checkpoint.restores()) restart();
}

std::vector<Scale> Solver::scales() const {
  std::vector<Scale> result;
  result.reserve(model_.fields());
  for (int c = 0; c < model_.fields(); ++c)
    result.push_back({{lowest_[c], highest_[c]}, 1e6 * system_.units()[c]});
  return result;
}

std::string Solver::hindrance() const {
  return "the error of the steps is largest at " +
         position(now_.profile, system_.node_of(integrator_.worst_variable()));
}

void Solver::fail(const std::string& symptom) const {
  const auto at = [&](const std::string& what, int node) {
    return fmt::format("{} at t = {:.6g}, {}; ", what, now_.time, position(now_.profile, node));
  };
  const int tightest = system_.smallest_cell(now_.profile).node;
  if (model_.form == Method::characteristics && has_collapsed(1e-3)) {
    throw Failure("stalled", at("nodes meet", tightest) +
                                 "characteristics cross there, as in a shock; try mesh.method = "
                                 "\"mfd\" with a little diffusion");
  }
  for (int c = 0; c < model_.fields(); ++c) {
    const Column<double>& field = now_.profile.fields[c];
    if (magnitude_of(field) <= 1e3 * first_magnitude_ || first_magnitude_ == 0) continue;
    if (magnitude_of(field) < system_.units()[c] / 4) continue;
    if (zigzags(field, model_.domain.nodes)) {
      throw Failure("blew up", at(symptom, tightest) + model_.names[c] +
                                   " oscillates from node to node; " + system_.advice());
    }
    throw Failure(
        "blew up",
        at(symptom, peak_of(field)) +
            fmt::format(
                "{} has grown to {:.2g} there, and may have no bound; try an earlier time.end",
                model_.names[c], field[peak_of(field)]));
  }
  system_.check(now_);
  if (const auto& trial = system_.last_unusable(); trial && trial->time >= now_.time)
    system_.check(*trial);
  // If Newton's method never converged, no error was estimated.
  const int variable = integrator_.worst_variable();
  const int worst = variable > 0 && !has_collapsed(1e-3) ? system_.node_of(variable) : tightest;
  throw Failure("stalled", at(symptom, worst) + system_.advice());
}

}  // namespace kinemesh::coupled
