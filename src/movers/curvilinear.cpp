// Moves the nodes of a curvilinear grid by moving their parameters.
#include <utility>

#include "curvilinear/chart.hpp"
#include "kernels/geometry/chart.hpp"
#include "movers/mover.hpp"

namespace kinemesh {
namespace {

/// A mesh in the grid's box, and the same in space.
struct Placed {
  explicit Placed(const Domain& box)
      : parameters(uniform_mesh(box)), mesh("curvilinear::mesh", box.nodes, box.dimensions()) {}

  Array<> parameters;
  Array<> mesh;
};

class CurvilinearMover : public Mover {
 public:
  CurvilinearMover(const Grid& grid, std::unique_ptr<Mover> in_box)
      : chart_(grid), in_box_(std::move(in_box)), present_(grid.box()), proposal_(grid.box()) {
    chart_.place(present_.parameters, present_.mesh);
  }

  ConstField mesh() const override { return present_.mesh; }
  ConstField parameters() const override { return present_.parameters; }

  /// Cells that are valid in the box can fold in space, where it bends.
  Adaptation adapt(const Target& target) override {
    Adaptation result = in_box_->adapt(target);
    for (; result.reach > 0.01; result.reach *= 0.8) {
      go_towards(in_box_->mesh(), result.reach);
      if (!(kernels::smallest_jacobian_ratio(proposal_.mesh, chart_.nodes()) > 0)) continue;
      std::swap(present_, proposal_);
      return result;
    }
    return result.ended(Adaptation::End::stalled);
  }

  void foresee(const Outlook& outlook) override { in_box_->foresee(outlook); }

  ConstField propose(ConstField monitor, double step) override {
    const ConstField goal = in_box_->propose(monitor, step);
    const auto go = [&](double share) { go_towards(goal, share); };
    if (largest_safe_share(present_.mesh, proposal_.mesh, go) == 0) throw stall();
    return proposal_.mesh;
  }

  ConstField parameters_of(ConstField /*proposal*/) const override { return proposal_.parameters; }

  void accept() override {
    in_box_->accept();
    std::swap(present_, proposal_);
  }

  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(*in_box_, present_.parameters, present_.mesh);
  }

  bool moves() const override { return in_box_->moves(); }
  Sampling sampling() const override { return in_box_->sampling(); }

 private:
  void go_towards(ConstField goal, double share) {
    kernels::blend_meshes(present_.parameters, goal, share, proposal_.parameters);
    chart_.place(proposal_.parameters, proposal_.mesh);
  }

  Chart chart_;
  std::unique_ptr<Mover> in_box_;
  Placed present_;
  Placed proposal_;
};

}  // namespace

std::unique_ptr<Mover> make_curvilinear_mover(const Grid& grid, std::unique_ptr<Mover> in_box) {
  return std::make_unique<CurvilinearMover>(grid, std::move(in_box));
}

}  // namespace kinemesh
