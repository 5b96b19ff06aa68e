#include "driver/run_context.hpp"

#include <algorithm>

#include "coupled/points.hpp"

#include <fmt/format.h>

namespace kinemesh {
namespace {

void turn_back(const Orientation& orientation, Snapshot& snapshot) {
  snapshot.nodes = orientation.given;
  for (const int axis : {0, 1, 2})
    snapshot.coordinate(axis) = orientation.turn_back(snapshot.coordinate(axis));
  for (auto& [name, values] : snapshot.fields) values = orientation.turn_back(values);
}

}  // namespace

std::string Snapshot::position(std::size_t node) const { return coupled::position(*this, node); }

void RunContext::warn(const std::string& topic, const std::string& details) {
  for (const std::string& note : summary.notes) {
    if (note.rfind(topic, 0) == 0) return;
  }
  observer.warn(summary.notes.emplace_back(topic + details));
}

void RunContext::save(Snapshot snapshot) {
  const Stopwatch::Lap lap(watch, Stopwatch::output);
  const Domain& domain = problem.domain;
  for (const int axis : {0, 1}) {
    if (domain.nodes.periodic(axis) && !problem.grid)
      snapshot.periods.at(axis) = {domain.lower.at(axis), domain.upper.at(axis)};
  }
  const std::vector<std::string>& saved = problem.watch.saved;
  for (std::size_t c = snapshot.fields.size(); c-- > 0;) {
    if ((c < names.size() && !problem.is_hidden(c)) ||
        std::count(saved.begin(), saved.end(), snapshot.fields[c].first) > 0)
      continue;
    snapshot.fields.erase(snapshot.fields.begin() + c);
    if (c < snapshot.samples.size()) snapshot.samples.erase(snapshot.samples.begin() + c);
  }
  if (problem.grid) turn_back(problem.grid->orientation, snapshot);
  for (const EstimatedError& error : summary.estimated_errors)
    snapshot.estimated_errors.emplace_back(error.field, error.l2);
  observer.save(snapshot);
}

void RunContext::fail_on_uneven_mesh(double time) {
  summary.mesh_was_uneven = true;
  throw uneven_mesh(problem, time);
}

bool RunContext::record(const State& state) {
  const Stopwatch::Lap lap(watch, Stopwatch::output);
  const auto [series, stop] = instruments.read(state);
  summary.series.clear();
  for (std::size_t n = 0; n < series.size(); ++n)
    summary.series.emplace_back(problem.watch.series[n].name, series[n]);
  if (!series.empty() && !from) observer.record(state.time, series);
  last_stop = stop;
  return stop.holds;
}

std::string explain(const Adaptation& adaptation, const Problem& problem) {
  if (adaptation.end == Adaptation::End::stalled) return stall().what();
  const MoverSettings& settings = problem.mover;
  if (problem.domain.dimensions() == 1) {
    return fmt::format(
        "after {} steps a cell's share of the monitor is still off by {:.2g} %; try more "
        "monitor.smoothing, or more domain.nodes",
        adaptation.steps, 100 * adaptation.speed);
  }
  return fmt::format(
      "after {} steps the speed of the mesh is still {:.2g}, not below {:.2g}; try {}, or "
      "more mesh.max_steps",
      adaptation.steps, adaptation.speed, settings.steady_speed,
      settings.control == StepControl::paper ? "a smaller mesh.step_cap"
                                             : "more monitor.smoothing");
}

std::string explain_widening(const Adaptation& adaptation) {
  return fmt::format("the smoothing was raised {} times over, since cells folded with less",
                     adaptation.widening);
}

std::string explain_reach(const Adaptation& adaptation) {
  return fmt::format(
      "the nodes went only {:.0f} % of their way, since cells would fold where the grid bends; try "
      "more monitor.smoothing, or a monitor with less contrast",
      100 * adaptation.reach);
}

}  // namespace kinemesh
