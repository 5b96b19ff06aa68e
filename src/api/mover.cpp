#include "kinemesh/mover.hpp"

#include <utility>

#include "api/set_up.hpp"
#include "api/supplied_monitor.hpp"
#include "driver/alternating/alternating.hpp"
#include "grid/mesh.hpp"
#include "grid/remap.hpp"
#include "kernels/core/runtime.hpp"
#include "kernels/geometry/transfer.hpp"
#include "kernels/halo/halo.hpp"

namespace kinemesh {
namespace {

constexpr double exactly = 1e-9;  // of a cell, in the search for a node

/// Allocates only when the count changes.
Field with_components(Array<>& array, const char* label, Extent nodes, int count) {
  if (array.components() != count) array = Array<>(label, nodes, count);
  return array;
}

}  // namespace

class MeshMover::Implementation {
 public:
  Implementation(const Inputs& mesh, const MoverOptions& options, Execution execution,
                 const std::shared_ptr<Ranks>& ranks)
      : execution_(std::move(execution)),
        problem_(api::problem_on(mesh, options, ranks)),
        nodes_(problem_.domain.nodes),
        tau_(options.tau),
        arrays_(api::orientation_of(problem_)),
        mover_(new_mover()),
        monitor_(api::make_supplied_monitor(problem_, nodes_)),
        tensor_("monitor", nodes_, tensor_entries(nodes_)),
        scratch_("api::scratch", nodes_, nodes_.dimensions()),
        last_mesh_("api::last_mesh", nodes_, nodes_.dimensions()) {
    if (problem_.grid) last_parameters_ = uniform_mesh(problem_.domain);
    kernels::copy_mesh(mover_->mesh(), last_mesh_);
    fill_identity(tensor_);
  }

  OnInstance queue() const { return OnInstance(execution_.instance()); }

  void step(double duration, const Inputs& values) {
    together(nodes_, [&] { api::require_positive(duration, "the step's duration"); });
    api::require_alike(nodes_, duration, "the step's duration");
    monitor_->evaluate(take(values), tensor_);
    mover_->foresee({time_});
    mover_->propose(tensor_, duration / tau_.value_or(duration));
    remember(duration);
    mover_->accept();
  }

  void adapt(const Inputs& values, const std::function<bool()>& proceed) {
    const State given = take(values);
    Target target;
    target.monitor_for = [&](Extent nodes) -> MonitorFunction {
      const std::shared_ptr<Monitor> monitor = api::make_supplied_monitor(problem_, nodes);
      const auto carried = std::make_shared<Array<>>("api::values", nodes, values_.components());
      return [given, monitor, carried](ConstField mesh, Field tensor) {
        kernels::interpolate(given.parameters, given.fields, mesh, *carried, exactly);
        kernels::fill_ghosts(*carried);
        monitor->evaluate({0, mesh, *carried}, tensor);
      };
    };
    target.proceed = [&](double) {
      bool stops = false;
      together(nodes_, [&] { stops = proceed && !proceed(); });
      return !on_any(nodes_, stops);
    };
    std::unique_ptr<Mover> adapted = new_mover();
    const Adaptation result = adapted->adapt(target);
    if (result.end == Adaptation::End::interrupted)
      throw Failure("interrupted", "the adaptation was stopped");
    if (result.end == Adaptation::End::stalled) throw stall();
    if (result.end != Adaptation::End::steady)
      throw Failure("not converged", explain(result, problem_));
    target.monitor_for(nodes_)(adapted->parameters(), tensor_);
    remember(0);
    mover_ = std::move(adapted);
  }

  void nodes(const Outputs& coordinates) const {
    arrays_.give(mover_->mesh(), coordinates, "nodes");
  }

  void velocities(const Outputs& components) const {
    last_duration_ > 0
        ? kernels::velocity_between(last_mesh_, mover_->mesh(), last_duration_, scratch_)
        : kernels::fill(0, scratch_);
    arrays_.give(scratch_, components, "velocities");
  }

  void remap(const Outputs& fields, bool conservative) {
    if (conservative && nodes_.is_solid()) throw InputError("remap: it is conservative only in 2D");
    const auto count = static_cast<int>(fields.size());
    api::require_alike(nodes_, conservative ? -count : count, "remap: the arguments");
    const Field before = with_components(before_, "api::before", nodes_, count);
    const Field after = with_components(after_, "api::after", nodes_, count);
    if (count == 0) return;
    arrays_.take(api::as_inputs(fields), "remap", before);
    kernels::interpolate(problem_.grid ? last_parameters_ : last_mesh_, before,
                         mover_->parameters(), after, exactly);
    kernels::fill_ghosts(after);
    for (int c = 0; c < count && conservative; ++c) {
      if (!conservation_) conservation_.emplace(nodes_);
      conservation_->restore(conservation_->integral(last_mesh_, before.slice(c)),
                             kernels::bounds(before.slice(c)), mover_->mesh(), after.slice(c));
    }
    arrays_.give(after, fields, "remap");
  }

  MeshQuality quality() const {
    const Quality quality = quality_of(*mover_, tensor_, problem_);
    return {quality.min_jacobian, quality.equidistribution, quality.alignment};
  }

 private:
  std::unique_ptr<Mover> new_mover() const {
    return make_mover(
        {problem_.domain, problem_.mover, problem_.smoothing, problem_.grid, problem_.monitor});
  }

  State take(const Inputs& values) {
    const int count = api::count_for(problem_.monitor, values);
    api::require_alike(nodes_, count, "the number of values");
    with_components(values_, "api::values", nodes_, count);
    arrays_.take(values, "values", values_);
    const State state{time_, mover_->mesh(), values_, mover_->parameters()};
    api::prepare_values(problem_, arrays_, state, values_, scratch_.slice(0));
    return state;
  }

  /// The mesh that is about to be left, after a move of that duration.
  void remember(double duration) {
    kernels::copy_mesh(mover_->mesh(), last_mesh_);
    if (problem_.grid) kernels::copy_mesh(mover_->parameters(), last_parameters_);
    last_duration_ = duration;
    time_ += duration;
  }

  Execution execution_;
  Problem problem_;
  Extent nodes_;
  std::optional<double> tau_;
  api::CallerArrays arrays_;
  std::unique_ptr<Mover> mover_;
  std::unique_ptr<Monitor> monitor_;
  Array<> values_;
  Array<> tensor_;
  Array<> scratch_;
  Array<> last_mesh_;
  Array<> last_parameters_;  ///< only on a curvilinear grid
  Array<> before_;           ///< a remap's fields
  Array<> after_;
  std::optional<Conservation> conservation_;
  double last_duration_ = 0;
  double time_ = 0;  ///< for messages
};

/// Lends the implementation to one call, on its instance.
template <class Call>
auto MeshMover::call(const char* label, const Call& call) const {
  if (!implementation_) throw InputError("this mover has been moved from");
  keep_kokkos_running();
  const OnInstance queue = implementation_->queue();
  const Profiled region(label);
  return call(*implementation_);
}

MeshMover::MeshMover(const Inputs& mesh, const MoverOptions& options, const Execution& execution) {
  const std::shared_ptr<Ranks> ranks = api::ranks_in(options);
  const OnInstance queue(api::checked_instance(execution, ranks.get()));
  implementation_ = std::make_unique<Implementation>(mesh, options, execution, ranks);
}

MeshMover::MeshMover(MeshMover&& other) noexcept = default;

MeshMover& MeshMover::operator=(MeshMover&& other) noexcept {
  std::swap(implementation_, other.implementation_);
  return *this;
}

MeshMover::~MeshMover() {
  // Kokkos aborts if memory is given back after it has stopped.
  if (!kokkos_is_running()) static_cast<void>(implementation_.release());
}

void MeshMover::step(double duration, const Inputs& values) {
  call("MeshMover::step", [&](Implementation& mover) { mover.step(duration, values); });
}

void MeshMover::adapt(const Inputs& values, const std::function<bool()>& proceed) {
  call("MeshMover::adapt", [&](Implementation& mover) { mover.adapt(values, proceed); });
}

void MeshMover::nodes(const Outputs& coordinates) const {
  call("MeshMover::nodes", [&](const Implementation& mover) { mover.nodes(coordinates); });
}

void MeshMover::velocities(const Outputs& components) const {
  call("MeshMover::velocities", [&](const Implementation& mover) { mover.velocities(components); });
}

void MeshMover::remap(const Outputs& fields, bool conservative) const {
  call("MeshMover::remap", [&](Implementation& mover) { mover.remap(fields, conservative); });
}

MeshQuality MeshMover::quality() const {
  return call("MeshMover::quality", [](const Implementation& mover) { return mover.quality(); });
}

}  // namespace kinemesh
