// The stochastic domain decomposition of Bihlo, Haynes and Walsh.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kernels/monitor/monitor.hpp"
#include "kernels/movers/stochastic/generator.hpp"
#include "movers/relaxation.hpp"
#include "movers/stochastic/generator_step.hpp"

namespace kinemesh {
namespace {

/// How many substeps a path needs for a step of this reach. The bias is of first order in them.
double substeps_for(Vector reach, ConstField density) {
  constexpr double finest_reach = 0.21;    // below it, the error of the differences prevails
  constexpr double most_roughness = 0.05;  // of one substep
  constexpr double most_spread = 1e-3;     // its reach over the square of the cells between walls
  const double roughness = kernels::roughness(density, reach);
  if (!std::isfinite(roughness)) throw stall();
  const double spread =
      std::max(reach.x / std::pow(density.nx() - 1, 2), reach.y / std::pow(density.ny() - 1, 2));
  const double smooth = std::max(roughness / most_roughness, spread / most_spread);
  return std::max(1.0, std::ceil(std::min(std::max(reach.x, reach.y) / finest_reach, smooth)));
}

/// What steps in time need. An adaptation alone is spared its memory.
struct Workspace : Relaxation {
  explicit Workspace(const MoverRequest& request)
      : Relaxation(request, 1),
        generator(request.domain, request.settings.boundary, request.settings.sampling) {}

  GeneratorStep generator;
};

class StochasticMover : public BoxMover {
 public:
  using BoxMover::BoxMover;

  Adaptation adapt(const Target& target) override {
    return settle_generator(request_, target, mesh_);
  }

  ConstField propose(ConstField monitor, double step) override {
    if (!work_) work_.emplace(request_);
    Workspace& work = *work_;
    kernels::density_from_monitor(monitor, work.monitor);
    work.smooth(steps_ > 0 ? request_.smoothing.memory : 0);
    kernels::fill_ghosts(work.monitor);

    const std::pair<PathStep, int> parts = divide(step);
    PathStep part = parts.first;
    proposed_ = {};
    return work.advance(mesh_, parts.second,
                        [&](int n, ConstField start, Field density, Field moved) {
                          part.part = n;
                          if (n > 0) kernels::fill_ghosts(density);
                          proposed_.add(work.generator.advance(part, density, start, moved));
                          return retreat(start, moved) > 0;
                        });
  }

  void accept() override {
    work_->accept(mesh_);
    sampling_.add(proposed_);
    ++steps_;
  }

  void keep(Checkpoint& checkpoint) override {
    if (!work_) work_.emplace(request_);
    checkpoint.keep(mesh_, work_->last_monitor, steps_, sampling_);
  }

  Sampling sampling() const override { return sampling_; }

 private:
  /// The first of the equal parts of a step, and their number. Short paths scatter far less about
  /// their control variate, so several parts cost less than one.
  std::pair<PathStep, int> divide(double step) const {
    constexpr double substeps_of_part = 16;
    constexpr double most_parts = 64;
    const Domain& domain = request_.domain;
    // By then the slowest mode of a uniform density has fallen below a hundredth.
    const double relaxed = std::pow(std::max(domain.width(0), domain.width(1)), 2) / 2;
    const Vector reach = reach_of(std::min(step / request_.settings.tau, relaxed), domain);
    const double substeps = substeps_for(reach, work_->monitor);
    const double parts = std::min(std::ceil(substeps / substeps_of_part), most_parts);
    const PathStep first{(1 / parts) * reach, static_cast<int>(std::ceil(substeps / parts)), steps_,
                         0};
    return {first, static_cast<int>(parts)};
  }

  std::optional<Workspace> work_;
  int steps_ = 0;  ///< accepted ones; a step that is tried again draws the same numbers
  Sampling proposed_;
  Sampling sampling_;
};

}  // namespace

std::unique_ptr<Mover> make_stochastic_mover(const MoverRequest& request) {
  return std::make_unique<StochasticMover>(request);
}

}  // namespace kinemesh
