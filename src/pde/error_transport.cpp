#include "pde/error_transport.hpp"

#include "kernels/pde/inertia.hpp"

namespace kinemesh {

ErrorTransport::ErrorTransport(const PdeSystem& system)
    : fields_(static_cast<int>(system.field_names.size())),
      is_still_(system.is_still),
      geometry_(system.shape(), {system.order + 2, true}),
      finer_(system, {system.order + 2, true}) {
  const auto array = [&](const char* name) {
    return Array<>(std::string("error_transport::") + name, system.nodes,
                   static_cast<int>(system.unknowns.size()));
  };
  for (Moment* moment : {&present_, &trial_})
    *moment = {array("error"), array("stored"), array("rate")};
  carried_ = array("carried");
  residual_ = array("residual");
  for (Array<>& increment : increments_) increment = array("increment");
}

void ErrorTransport::begin(const State& state, double length) {
  finer_.begin(state);
  kernels::copy(present_.error, trial_.error);
  trial_.is_sound = present_.is_sound;
  // The last step's rate serves, though the nodes have changed their speeds.
  kernels::scale(Tableau::gamma * length, present_.rate, increments_[0]);
}

void ErrorTransport::advance(int number, const Stage& stage, Newton& newton, ConstField lack) {
  const bool is_last = number == Tableau::stages - 1;
  kernels::copy(present_.stored, carried_);
  for (int s = 0; s < number; ++s) {
    kernels::combine(1, carried_, esdirk34.a.at(number).at(s) / Tableau::gamma, increments_.at(s),
                     carried_);
  }
  if (is_last) kernels::combine(1, carried_, 1, lack, carried_);
  solve(stage, newton, 0.05);

  finer_.store(trial_.error, trial_.stored);
  for (int c = 0; c < carried_.components(); ++c)
    kernels::multiply_values(trial_.stored.slice(c), stage.volumes.held(), trial_.stored.slice(c));
  const double factor = is_last ? 1 / stage.weight : 1;
  kernels::combine(factor, trial_.stored, -factor, carried_,
                   is_last ? trial_.rate : increments_.at(number));
}

void ErrorTransport::settle(const Stage& stage, Newton& newton) {
  finer_.begin({stage.time, stage.volumes.geometry().mesh, stage.fields});
  solve(stage, newton, 1e-4);
  accept();
}

void ErrorTransport::solve(const Stage& stage, Newton& newton, double tolerance) {
  const kernels::StageGeometry compact = stage.volumes.geometry();
  if (!std::exchange(is_measured_, true) || !is_still_)
    geometry_.measure(compact.mesh, compact.velocity);
  trial_.is_sound = trial_.is_sound && geometry_.is_even();
  if (!trial_.is_sound) return;

  WideResidual::Scaling scaling{newton.units(), {}};
  for (int c = 0; c < carried_.components(); ++c) scaling.factors.push_back(newton.factor(c));
  Stage visible = stage;
  visible.fields = stage.fields.slice(0, fields_);
  finer_.write(visible, geometry_, scaling, true, residual_, carried_);
  trial_.is_sound = newton.improve(residual_, trial_.error, tolerance);
}

}  // namespace kinemesh
