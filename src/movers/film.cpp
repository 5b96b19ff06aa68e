// Keeps the cells of a thin film from slanting.
#include <utility>

#include "grid/resampler.hpp"
#include "kernels/core/algebra.hpp"
#include "kernels/halo/halo.hpp"
#include "movers/mover.hpp"

namespace kinemesh {
namespace {

class Straightener {
 public:
  Straightener(const Domain& domain, int axis)
      : axis_(axis),
        halo_(domain.halo()),
        mean_across_(domain.nodes, domain.nodes, 1,
                     [&](int direction, int node) {
                       if (direction == axis) return std::map<int, double>{{node, 1}};
                       std::map<int, double> weights;
                       for (int n = 0; n < domain.nodes.distinct(direction); ++n) weights[n] = 1;
                       return weights;
                     }),
        mesh_(uniform_mesh(domain)) {}

  ConstField mesh() const { return mesh_; }

  ConstField operator()(ConstField slanted) const {
    kernels::copy(slanted, mesh_);
    mean_across_.apply(slanted.slice(axis_), mesh_.slice(axis_));
    halo_.fill(mesh_);
    return mesh_;
  }

 private:
  int axis_;
  Halo halo_;
  Resampler mean_across_;
  Array<> mesh_;
};

class FilmMover : public Mover {
 public:
  FilmMover(const Domain& domain, int axis, std::unique_ptr<Mover> free)
      : domain_(domain),
        axis_(axis),
        free_(std::move(free)),
        present_(domain, axis),
        proposed_(domain, axis) {}

  ConstField mesh() const override { return present_.mesh(); }

  Adaptation adapt(const Target& target) override {
    const auto monitor_for = [&](Extent nodes) -> MonitorFunction {
      return [evaluate = target.monitor_for(nodes),
              straighten = std::make_shared<Straightener>(domain_.with(nodes), axis_)](
                 ConstField mesh, Field monitor) { evaluate((*straighten)(mesh), monitor); };
    };
    const Adaptation result = free_->adapt({monitor_for, target.proceed});
    present_(free_->mesh());
    return result;
  }

  void foresee(const Outlook& outlook) override { free_->foresee({outlook.time, {}, outlook.tau}); }

  ConstField propose(ConstField monitor, double step) override {
    return proposed_(free_->propose(monitor, step));
  }

  void accept() override {
    free_->accept();
    std::swap(present_, proposed_);
  }

  void keep(Checkpoint& checkpoint) override {
    checkpoint.keep(*free_);
    if (checkpoint.restores()) present_(free_->mesh());
  }

 private:
  Domain domain_;
  int axis_;
  std::unique_ptr<Mover> free_;
  Straightener present_;
  Straightener proposed_;
};

}  // namespace

std::unique_ptr<Mover> make_film_mover(const Domain& domain, int axis,
                                       std::unique_ptr<Mover> free) {
  return std::make_unique<FilmMover>(domain, axis, std::move(free));
}

}  // namespace kinemesh
