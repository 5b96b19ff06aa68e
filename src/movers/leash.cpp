// Pins for a mover that knows of none.
#include <algorithm>
#include <cmath>
#include <utility>

#include "grid/resampler.hpp"
#include "kernels/core/mirror.hpp"
#include "kernels/movers/restraints.hpp"
#include "movers/restraints.hpp"

namespace kinemesh {
namespace {

/// From each node of the uniform mesh to the nearest pin, but at most `reach`.
std::vector<double> squared_distances(const Domain& domain, const std::vector<bool>& pins,
                                      double reach) {
  std::vector<double> nearest(pins.size());
  for (std::size_t n = 0; n < pins.size(); ++n) nearest[n] = pins[n] ? 0 : reach * reach;
  std::ptrdiff_t stride = 1;
  for (int a = 0; a < domain.dimensions(); stride *= domain.nodes[a++]) {
    const Axis& axis = domain.nodes.axis(a);
    const std::vector<double> before = nearest;
    for (std::ptrdiff_t n = 0; n < static_cast<std::ptrdiff_t>(pins.size()); ++n) {
      const auto index = static_cast<int>(n / stride % axis.count);
      for (int steps = 1; steps < axis.count; ++steps) {
        const double way = std::pow(steps * domain.spacing(a), 2);
        if (way >= nearest[n]) break;
        for (const int other : {axis.image(index - steps), axis.image(index + steps)})
          nearest[n] = std::min(nearest[n], way + before[n + (other - index) * stride]);
      }
    }
  }
  return nearest;
}

/// The share of its way that each node may go. It rises smoothly from 0 at the pins to 1.
Array<> slack_round(const Domain& domain, const std::vector<bool>& pins) {
  const double reach = domain.length() / 2;
  std::vector<double> slack = squared_distances(domain, pins, reach);
  for (double& value : slack) value = std::sin(M_PI / 2 * std::sqrt(value) / reach);
  return upload("leash::slack", domain.nodes, held_part(slack, domain.nodes));
}

/// Takes the nodes of a free mesh back towards their even places.
class Leash {
 public:
  Leash(const Domain& domain, ConstField slack)
      : halo_(domain.halo()),
        slack_("leash::own_slack", domain.nodes),
        even_(uniform_mesh(domain)) {
    Resampler(slack.extent(), domain.nodes, 1, Filter::tent).apply(slack, slack_);
  }

  void pull(ConstField free, double reach, Field result) const {
    kernels::go_part_way(even_, free, reach, slack_, result);
    halo_.fill(result);
  }

  /// Returns the reach, which is as long as leaves no cell folded.
  double pull_safely(ConstField free, Field result) const {
    for (double reach = 1;; reach *= 0.8) {
      pull(free, reach, result);
      if (kernels::smallest_jacobian(result) > 0) return reach;
    }
  }

 private:
  Halo halo_;
  Array<> slack_;
  Array<> even_;
};

class LeashedMover : public Mover {
 public:
  LeashedMover(const MoverRequest& request, std::unique_ptr<Mover> free)
      : domain_(request.domain),
        free_(std::move(free)),
        slack_(slack_round(domain_, request.settings.pins)),
        leash_(domain_, slack_),
        mesh_(uniform_mesh(domain_)),
        proposal_(uniform_mesh(domain_)) {}

  ConstField mesh() const override { return mesh_; }

  /// The free mover gets the monitor where its nodes will really be.
  Adaptation adapt(const Target& target) override {
    const auto monitor_for = [&](Extent nodes) -> MonitorFunction {
      return [evaluate = target.monitor_for(nodes),
              leash = std::make_shared<Leash>(domain_.with(nodes), slack_),
              held = std::make_shared<Array<>>(uniform_mesh(domain_.with(nodes)))](ConstField mesh,
                                                                                   Field monitor) {
        leash->pull_safely(mesh, *held);
        evaluate(*held, monitor);
      };
    };
    Adaptation result = free_->adapt({monitor_for, target.proceed});
    result.reach = reach_ = leash_.pull_safely(free_->mesh(), mesh_);
    return result;
  }

  void foresee(const Outlook& outlook) override { free_->foresee({outlook.time, {}, outlook.tau}); }

  ConstField propose(ConstField monitor, double step) override {
    leash_.pull(free_->propose(monitor, step), reach_, proposal_);
    if (retreat(mesh_, proposal_) == 0) throw stall();
    return proposal_;
  }

  void accept() override {
    free_->accept();
    std::swap(mesh_, proposal_);
  }

  void keep(Checkpoint& checkpoint) override { checkpoint.keep(*free_, mesh_, reach_); }

 private:
  Domain domain_;
  std::unique_ptr<Mover> free_;
  Array<> slack_;
  Leash leash_;
  Array<> mesh_;
  Array<> proposal_;
  double reach_ = 1;
};

}  // namespace

std::unique_ptr<Mover> make_leashed_mover(const MoverRequest& request,
                                          const std::function<MoverFactory>& make) {
  if (request.settings.pins.empty()) return make(request);
  MoverRequest free = request;
  free.settings.pins.clear();
  return std::make_unique<LeashedMover>(request, make(free));
}

}  // namespace kinemesh
