// The movers that give the nodes a velocity, under which the cells keep equal shares.
#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <utility>

#include "movers/velocity/reference.hpp"
#include "movers/velocity/velocity_step.hpp"

namespace kinemesh {
namespace {

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace {
  Workspace(const MoverRequest& request, const VelocityLaw& law)
      : step(request, law),
        reference(request, law.unwinds),
        proposal("velocity::proposal", request.domain.nodes, request.domain.dimensions()),
        spare("velocity::spare", request.domain.nodes, tensor_entries(request.domain.nodes)) {}

  VelocityStep step;
  Reference reference;
  Array<> proposal;
  Array<> spare;  ///< a foreseen monitor, and then the mesh that is moved on from
};

class VelocityMover : public BoxMover {
 public:
  VelocityMover(const MoverRequest& request, const VelocityLaw& law)
      : BoxMover(request), law_(law) {}

  Adaptation adapt(const Target& target) override {
    return settle_by_velocity(request_, law_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    constexpr int most_moves = 50;
    if (!work_) work_.emplace(request_, law_);
    Workspace& work = *work_;
    work.step.weigh(mesh_, monitor);
    work.step.keep_drift(std::exp(-step / tau()));
    look_ahead(mesh_);
    double part = move(mesh_, work.reference.over(mesh_, outlook_.time, step, tau()));
    if (part == 1 || !outlook_.monitor_at_end) return work.proposal;

    for (int moves = 1; part < 1; ++moves) {
      if (moves == most_moves) throw too_skewed();
      look_ahead(work.proposal);
      const Field start = work.spare.slice(0, mesh_.components());
      kernels::copy_mesh(work.proposal, start);
      part = move(start, {});
    }
    if (retreat(mesh_, work.proposal) == 0) throw too_skewed();
    return work.proposal;
  }

  void accept() override { std::swap(mesh_, work_->proposal); }

  /// The adaptation may have widened the smoothing.
  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(mesh_, request_.smoothing.passes);
    if (!law_.has_memory) return;
    if (!work_) work_.emplace(request_, law_);
    checkpoint.keep(work_->step);
  }

 private:
  /// Takes the shares of the monitor at the end of the step, if that is known.
  void look_ahead(ConstField mesh) {
    if (!outlook_.monitor_at_end) return;
    outlook_.monitor_at_end(mesh, work_->spare);
    work_->step.weigh(mesh, work_->spare);
  }

  /// Returns the part of the way that the proposal has come.
  double move(ConstField start, ConstField reference) {
    constexpr double tolerance = 3e-3;
    constexpr double least_safe = 1.0 / 16;  // with less the mesh would fall behind unnoticed
    work_->step.solve(start, 1, reference, tolerance);
    const VelocityStep::Move move = work_->step.move(start, work_->proposal);
    if (move.safe < least_safe) throw too_skewed();
    return move.part;
  }

  Failure too_skewed() const {
    return {"stalled",
            fmt::format("at t = {:.6g} the cells have become too skewed to move on, since \"{}\" "
                        "controls only their sizes; try more monitor.smoothing, or a monitor with "
                        "less contrast, or the method \"variational\"",
                        outlook_.time, request_.settings.method)};
  }

  VelocityLaw law_;
  std::optional<Workspace> work_;
};

}  // namespace

std::unique_ptr<Mover> make_velocity_mover(const MoverRequest& request, const VelocityLaw& law) {
  return std::make_unique<VelocityMover>(request, law);
}

}  // namespace kinemesh
