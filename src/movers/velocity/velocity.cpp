// The methods that give the nodes a velocity: gcl and levelset of Soheili and Ameri (2009), and
// deformation of Zegeling (2005).
#include <fmt/format.h>

#include <cmath>
#include <optional>
#include <utility>

#include "formula/evaluator.hpp"
#include "kernels/halo/halo.hpp"
#include "movers/mover.hpp"
#include "movers/velocity/velocity_step.hpp"

namespace kinemesh {
namespace {

/// The user's reference velocity, as the nodes' displacement in a step.
class Reference {
 public:
  explicit Reference(const MoverRequest& request) : formulas_(request.settings.reference) {
    if (formulas_.empty()) return;
    std::vector<Expression> expressions;
    expressions.reserve(formulas_.size());
    for (const Formula& formula : formulas_) expressions.push_back(formula.expression);
    evaluator_.emplace(expressions, std::vector<std::string>{}, request.domain.nodes);
    values_ = Array<>("velocity::reference", request.domain.nodes, request.domain.dimensions());
  }

  /// Empty if there is none.
  ConstField over(ConstField mesh, double start, double step) const {
    if (!evaluator_) return {};
    const State state{start + step / 2, mesh};
    evaluator_->evaluate(state, values_);
    for (int c = 0; c < values_.components(); ++c)
      require(Allowed::finite, formulas_[c].origin, state, values_.slice(c), values_.nodes());
    kernels::scale(step, values_, values_);
    kernels::join_seams(values_);
    return values_;
  }

 private:
  std::vector<Formula> formulas_;
  std::optional<Evaluator> evaluator_;
  Array<> values_;
};

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace {
  Workspace(const MoverRequest& request, VelocityMethod method)
      : step(request, method),
        reference(request),
        proposal("velocity::proposal", request.domain.nodes, request.domain.dimensions()),
        spare("velocity::spare", request.domain.nodes, tensor_components) {}

  VelocityStep step;
  Reference reference;
  Array<> proposal;
  Array<> spare;  ///< a foreseen monitor, and then the mesh that is moved on from
};

class VelocityMover : public BoxMover {
 public:
  VelocityMover(const MoverRequest& request, VelocityMethod method)
      : BoxMover(request), method_(method) {}

  Adaptation adapt(const Target& target) override {
    return settle_by_velocity(request_, method_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    constexpr int most_moves = 50;
    if (!work_) work_.emplace(request_, method_);
    Workspace& work = *work_;
    work.step.weigh(mesh_, monitor);
    work.step.keep_drift(std::exp(-step / tau()));
    look_ahead(mesh_);
    double part = move(mesh_, work.reference.over(mesh_, outlook_.time, step));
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
  void keep(Checkpoint& checkpoint) override { checkpoint.keep(mesh_, request_.smoothing.passes); }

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
                        "less contrast{}",
                        outlook_.time, request_.settings.method,
                        mesh_.is_solid() ? "" : ", or the method \"mmpde\"")};
  }

  VelocityMethod method_;
  std::optional<Workspace> work_;
};

}  // namespace

std::unique_ptr<Mover> make_gcl_mover(const MoverRequest& request) {
  return std::make_unique<VelocityMover>(request, VelocityMethod::gcl);
}

std::unique_ptr<Mover> make_levelset_mover(const MoverRequest& request) {
  return std::make_unique<VelocityMover>(request, VelocityMethod::levelset);
}

std::unique_ptr<Mover> make_deformation_mover(const MoverRequest& request) {
  return std::make_unique<VelocityMover>(request, VelocityMethod::deformation);
}

}  // namespace kinemesh
