// The mesh of least energy in a metric; see docs/variational.md.
#include <cmath>
#include <optional>

#include "kernels/geometry/shift.hpp"
#include "movers/relaxation.hpp"
#include "movers/variational/descent.hpp"

namespace kinemesh {
namespace {

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace : Relaxation {
  explicit Workspace(const MoverRequest& request)
      : Relaxation(request, tensor_entries(request.domain.nodes)),
        descent(request),
        velocity("variational::velocity", request.domain.nodes, request.domain.dimensions()),
        coasted("variational::coasted", request.domain.nodes, request.domain.dimensions()) {}

  Descent descent;
  Array<> velocity;
  Array<> coasted;    ///< where that takes the nodes
  double memory = 0;  ///< none before the first step
};

/// A mesh that only relaxed would trail a front by the way that the front goes in the time tau,
/// which may be many times its width. So the nodes coast on, and what they then have to correct
/// also changes their velocity: an alpha-beta filter.
class VariationalMover : public BoxMover {
 public:
  using BoxMover::BoxMover;

  Adaptation adapt(const Target& target) override {
    return settle_by_descent(request_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    if (!work_) work_.emplace(request_);
    Workspace& work = *work_;
    coast(step);
    if (outlook_.monitor_at_end) {
      outlook_.monitor_at_end(work.coasted, work.monitor);
    } else {
      kernels::copy(monitor, work.monitor);
    }
    form_metric(request_.monitor, work.monitor);
    work.smooth(work.memory);
    finish_metric(request_, work.coasted, work.monitor);

    descend(step);
    if (request_.settings.serves_high_order) smooth_kinks();
    if (retreat(mesh_, work.proposal) == 0) throw stall();
    // Less than would damp it critically, since the correction itself lags by a step.
    gain_ = -std::expm1(-step / tau()) / (6 * step);
    return work.proposal;
  }

  void accept() override {
    Workspace& work = *work_;
    const Field correction = work.coasted;
    kernels::combine(1, work.proposal, -1, work.coasted, correction);
    kernels::combine(kept_, work.velocity, gain_, correction, work.velocity);
    work.accept(mesh_);
    work.memory = request_.smoothing.memory;
    last_time_ = outlook_.time;
  }

  void keep(Checkpoint& checkpoint) override {
    if (!work_) work_.emplace(request_);
    checkpoint.keep(mesh_, work_->last_monitor, work_->memory, work_->velocity, last_time_);
  }

 private:
  /// The steps towards a steady state take no time, and need no velocity.
  void coast(double step) {
    const double duration = outlook_.time > last_time_ ? step : 0;
    kernels::combine(1, mesh_, duration, work_->velocity, work_->coasted);
    request_.domain.halo().fill(work_->coasted);
    kept_ = duration > 0 ? retreat(mesh_, work_->coasted) : 0;
  }

  /// From where the nodes have coasted to. A shift of a small part of a cell needs no substeps.
  void descend(double step) {
    Workspace& work = *work_;
    const double cells = std::pow(mesh_.extent().cell_count(), 1.0 / mesh_.components());
    work.descent.refresh();
    kernels::copy_mesh(work.coasted, work.proposal);
    for (int left = request_.settings.substeps; left > 0; --left) {
      const Field shift = work.descent.solve(work.proposal, work.monitor);
      if (left > 1 && cells * kernels::bounds(shift).magnitude() < 0.4) left = 1;
      const double part = step / left;
      const double share = work.descent.move(work.proposal, -std::expm1(-part / tau()), work.spare);
      if (share == 0) throw stall();
      std::swap(work.proposal, work.spare);
      step -= part;
      if (left == 1) return;
      // The metric stays where it is in space while the nodes move through it.
      kernels::carry_monitor(work.monitor, shift, share, work.carried);
      std::swap(work.monitor, work.carried);
    }
  }

  /// Nodes that coast into a wall or a corner leave kinks, faster than the descent takes them out.
  void smooth_kinks() {
    constexpr int most_passes = 8;
    Workspace& work = *work_;
    for (int pass = 0; pass < most_passes && work.descent.find_kinks(work.proposal, work.carried);
         ++pass) {
      work.descent.move(work.proposal, 1, work.spare);
      std::swap(work.proposal, work.spare);
    }
  }

  std::optional<Workspace> work_;
  double last_time_ = HUGE_VAL;  ///< at the start of the last step
  double kept_ = 0;              ///< of the velocity, by the last proposal
  double gain_ = 0;              ///< in velocity, from each length of its correction
};

}  // namespace

std::unique_ptr<Mover> make_variational_mover(const MoverRequest& request) {
  return std::make_unique<VariationalMover>(request);
}

}  // namespace kinemesh
