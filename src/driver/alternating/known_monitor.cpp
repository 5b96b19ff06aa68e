#include "driver/alternating/known_monitor.hpp"

namespace kinemesh {

KnownMonitor::KnownMonitor(RunContext& run, const GivenFields& fields, Extent nodes)
    : watch_(run.watch),
      fields_(fields),
      values_("fields", nodes, fields.count()),
      walls_(run.problem, nodes) {
  if (!run.problem.grid) return;
  chart_.emplace(*run.problem.grid);
  placed_ = Array<>("placed_mesh", nodes, nodes.dimensions());
}

void KnownMonitor::evaluate(Monitor& monitor, double time, ConstField in_box, Field tensor) const {
  const Stopwatch::Lap lap(watch_, Stopwatch::monitor);
  if (chart_) chart_->place(in_box, placed_);
  const State state{time, chart_ ? placed_ : in_box, values_, in_box};
  fields_.evaluate(time, state.mesh, values_, in_box);
  walls_.impose(walls_.jump_within(time, 0).value_or(time), state.mesh, values_);
  monitor.evaluate(state, tensor);
}

}  // namespace kinemesh
