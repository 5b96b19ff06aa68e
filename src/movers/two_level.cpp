// The two-level strategy of Huang (2001), section 6, for any coarsening factor.
#include <utility>

#include "grid/resampler.hpp"
#include "grid/spline.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/geometry/meshes.hpp"
#include "kernels/halo/halo.hpp"
#include "kernels/monitor/monitor.hpp"
#include "movers/mover.hpp"

namespace kinemesh {
namespace {

/// Carries meshes up to the fine grid and monitors down from it.
class Levels {
 public:
  Levels(const Domain& fine, Extent coarse)
      : halo_(fine.halo()),
        up_(coarse, fine.nodes, 2, Filter::tent),
        down_(fine.nodes, coarse, tensor_components + 1, Filter::box),
        fine_sums_("two_level::fine_sums", fine.nodes, tensor_components + 1),
        coarse_sums_("two_level::coarse_sums", coarse, tensor_components + 1) {}

  void refine(ConstField coarse_mesh, Field fine_mesh) const {
    up_.apply(coarse_mesh, fine_mesh);
    halo_.fill(fine_mesh);
  }

  /// By area, over the four coarse cells round each coarse node.
  void average(ConstField fine_mesh, ConstField fine_monitor, Field coarse_monitor) const {
    kernels::weigh_by_area(fine_mesh, fine_monitor, fine_sums_);
    down_.apply(fine_sums_, coarse_sums_);
    kernels::divide(coarse_sums_, coarse_sums_.slice(tensor_components), coarse_monitor);
  }

 private:
  Halo halo_;
  Resampler up_;
  Resampler down_;
  Array<> fine_sums_;
  Array<> coarse_sums_;
};

/// Refines a mesh along the splines through its nodes. They take its way from the
/// even mesh, which repeats across a seam.
class Splines {
 public:
  Splines(const Domain& fine, Extent coarse)
      : halo_(fine.halo()),
        up_(coarse, fine.nodes, 2,
            [&](int axis, int node) {
              return spline_weights(coarse.axis(axis),
                                    node * (coarse[axis] - 1.0) / (fine.nodes[axis] - 1));
            }),
        even_coarse_(uniform_mesh(fine.with(coarse))),
        even_fine_(uniform_mesh(fine)),
        way_("two_level::way", coarse, 2) {}

  /// False if a cell folds, as it may where the coarse cells differ much.
  bool refine(ConstField coarse_mesh, Field fine_mesh) const {
    kernels::combine(1, coarse_mesh, -1, even_coarse_, way_);
    kernels::fill_ghosts(way_);
    up_.apply(way_, fine_mesh);
    kernels::combine(1, even_fine_, 1, fine_mesh, fine_mesh);
    halo_.fill(fine_mesh);
    return kernels::smallest_jacobian(fine_mesh) > 0;
  }

 private:
  Halo halo_;
  Resampler up_;
  Array<> even_coarse_;
  Array<> even_fine_;
  Array<> way_;
};

class TwoLevelMover : public Mover {
 public:
  TwoLevelMover(const Domain& domain, std::unique_ptr<Mover> coarse, bool is_smooth)
      : domain_(domain),
        coarse_(std::move(coarse)),
        levels_(domain, coarse_->mesh().extent()),
        mesh_(uniform_mesh(domain)),
        proposal_("two_level::proposal", domain.nodes, 2),
        coarse_monitor_("two_level::monitor", coarse_->mesh().extent(), tensor_components) {
    if (is_smooth) splines_.emplace(domain, coarse_->mesh().extent());
  }

  ConstField mesh() const override { return mesh_; }

  Adaptation adapt(const Target& target) override {
    const MonitorFunction evaluate = target.monitor_for(mesh_.extent());
    const Array<> fine_monitor("two_level::fine_monitor", mesh_.extent(), tensor_components);
    const auto monitor_for = [&](Extent nodes) -> MonitorFunction {
      return
          [&, levels = std::make_shared<Levels>(domain_, nodes)](ConstField mesh, Field monitor) {
            levels->refine(mesh, proposal_);
            evaluate(proposal_, fine_monitor);
            levels->average(proposal_, fine_monitor, monitor);
          };
    };
    const Adaptation result = coarse_->adapt({monitor_for, target.proceed});
    refine(coarse_->mesh());
    // Only a fine cell that straddles coarse ones can fold.
    if (!(kernels::smallest_jacobian(proposal_) > 0)) return result.ended(Adaptation::End::stalled);
    std::swap(mesh_, proposal_);
    return result;
  }

  void foresee(const Outlook& outlook) override {
    coarse_->foresee({outlook.time, {}, outlook.tau});
  }

  ConstField propose(ConstField monitor, double step) override {
    levels_.average(mesh_, monitor, coarse_monitor_);
    refine(coarse_->propose(coarse_monitor_, step));
    if (retreat(mesh_, proposal_) == 0) throw stall();
    return proposal_;
  }

  void accept() override {
    coarse_->accept();
    std::swap(mesh_, proposal_);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(*coarse_, mesh_); }

  Sampling sampling() const override { return coarse_->sampling(); }

 private:
  void refine(ConstField coarse_mesh) const {
    if (!splines_ || !splines_->refine(coarse_mesh, proposal_))
      levels_.refine(coarse_mesh, proposal_);
  }

  Domain domain_;
  std::unique_ptr<Mover> coarse_;
  Levels levels_;
  std::optional<Splines> splines_;
  Array<> mesh_;
  Array<> proposal_;
  Array<> coarse_monitor_;
};

}  // namespace

std::unique_ptr<Mover> make_two_level_mover(const MoverRequest& request,
                                            std::unique_ptr<Mover> coarse) {
  return std::make_unique<TwoLevelMover>(request.domain, std::move(coarse),
                                         request.settings.serves_high_order);
}

}  // namespace kinemesh
